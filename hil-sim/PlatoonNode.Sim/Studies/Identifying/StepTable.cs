using System.Text.RegularExpressions;
using PlatoonNode.Model.Files.Tables;

namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>Reads a step log from a user's table, into SI units and a duty from −1 to 1. Whatever is unclear is refused.</summary>
internal sealed partial class StepTable
{
    public static readonly Unit[] Lengths = [new("m", 1), new("cm", 0.01), new("mm", 0.001), new("in", 0.0254), new("ft", 0.3048)];

    private readonly TextTable _table;
    private readonly StepTableOptions _options;
    private readonly StepColumns _columns;
    private readonly SpeedLog _rows;

    private StepTable(TextTable table, StepTableOptions options)
    {
        (_table, _options, _columns) = (table, options, StepColumns.Of(table, options));
        RefuseIdleFlags();

        // "Throttle (us)" has a unit of time, but is not the time.
        int[] times = [.. table.Where(name => name.IsTime).Except([_columns.Duty])];
        string? time = options.Table.TimeColumn ?? (table.Columns[_columns.Duty].IsTime && times is [int only] ? $"{only + 1}" : null);

        SpeedLogOptions reading = options.Table with
        {
            TimeColumn = time,
            SpeedColumn = $"{_columns.Motion + 1}",
            Quantity = _columns.Kind == MotionKind.Speed ? Quantity.Speed : options.Increments ? Quantity.Increment : Quantity.Total,
            NeedsFastRows = true,
        };
        _rows = SpeedLog.Read(table, reading, _columns.Duty);
    }

    public static StepLog Read(string path, StepTableOptions options)
    {
        Sheet sheet = TableFile.Read(path).Choose(options.Table);

        // A spreadsheet saves a cell that is formatted as a percentage with its sign.
        return new StepTable((sheet with { Text = PercentSign().Replace(sheet.Text, "") }).ToTable(), options).ToLog();
    }

    /// <summary>The unit that a name ends with, as "distance (mm)" and "pos_m" do.</summary>
    public static Unit? LengthUnit(ColumnName name) =>
        Array.Find(Lengths, unit => StepColumns.Words(name).EndsWith($" {unit.Name} ", StringComparison.Ordinal));

    private StepLog ToLog()
    {
        string kind = _columns.Kind.ToString().ToLowerInvariant();
        bool isSpeed = _columns.Kind == MotionKind.Speed;
        double[] duties = Duties();
        string scale = isSpeed ? "" : $" in units of {MetresPerUnit()} m";
        string origin = $"time from {_rows.TimeOrigin}, duty from column {_table.Describe(_columns.Duty)}, {kind} from {_rows.SpeedOrigin}{scale}";
        return new StepLog(_table.Source, origin, _rows.TimesS, duties, isSpeed ? _rows.SpeedsMps : Distances(), IsDistance: !isSpeed) { Notes = _rows.Notes };
    }

    private void RefuseIdleFlags()
    {
        MotionKind kind = _columns.Kind;
        string? idle = _options.MetresPerCount is not null && kind != MotionKind.Count ? "--metres-per-count"
            : _options.DistanceUnit is not null && kind != MotionKind.Distance ? "--distance-unit"
            : _options.Table.SpeedUnit is not null && kind != MotionKind.Speed ? "--speed-unit"
            : _options.Table.WheelRadiusM is not null && kind != MotionKind.Speed ? "--wheel-radius"
            : _options.Increments && kind == MotionKind.Speed ? "--increments"
            : null;
        if (idle is not null)
        {
            throw _table.Refuse(
                0, $"{idle} has no effect, since column {_table.Describe(_columns.Motion)} is read as a {kind.ToString().ToLowerInvariant()}.");
        }
    }

    private double[] Duties()
    {
        double[] values = _rows.Others[0];
        bool percent = PercentWords().IsMatch(StepColumns.Words(_table.Columns[_columns.Duty]));
        double zero = _options.DutyZero ?? 0;
        double full = _options.DutyFull ?? (percent ? 100 : 1);
        string column = $"column {_table.Describe(_columns.Duty)}";
        if (_options.DutyFull is null && percent && values.Max() is > 0 and <= 1)
        {
            throw _table.Refuse(0, $"{column} says per cent, but never passes 1. Set --duty-full to 1 if it holds fractions, or else to 100.");
        }

        if (full == zero)
        {
            throw _table.Refuse(0, $"--duty-zero and --duty-full are both {full}. They must differ.");
        }

        double[] duties = Array.ConvertAll(values, value => (value - zero) / (full - zero));
        int beyond = Array.FindIndex(duties, duty => Math.Abs(duty) > 1.001);
        return beyond < 0 ? duties : throw _table.Refuse(_rows.Lines[beyond], $"{column} has {values[beyond]}, beyond a full duty of {full}. "
            + "Set --duty-full: 100 for per cent, 255 for 8-bit PWM, or 2000 with --duty-zero 1500 for a servo pulse.");
    }

    private double[] Distances()
    {
        double[] values = _rows.SpeedsMps;
        double metres = MetresPerUnit();

        // A counter of 16 or 32 bits wraps, signed or not.
        double span = values.Max() - values.Min();
        double modulus = _columns.Kind != MotionKind.Count ? double.PositiveInfinity : span < 65_536 ? 65_536 : 4_294_967_296;
        var distances = new double[values.Length];
        double wanderedM = 0;
        for (int row = 1; row < values.Length; row++)
        {
            double stepM = metres * (_options.Increments ? values[row] : Math.IEEERemainder(values[row] - values[row - 1], modulus));
            distances[row] = distances[row - 1] + stepM;
            wanderedM += Math.Abs(stepM);
        }

        return Math.Abs(distances[^1]) >= wanderedM / 4 ? distances : throw _table.Refuse(0,
            $"column {_table.Describe(_columns.Motion)} goes down about as much as up, so it is not the running total of a car that drives forwards. "
            + "If each row holds the travel since the row before, add --increments.");
    }

    private double MetresPerUnit()
    {
        int column = _columns.Motion;
        return _columns.Kind == MotionKind.Count
            ? _options.MetresPerCount ?? throw _table.Refuse(0,
                $"column {_table.Describe(column)} holds counts. Set --metres-per-count to the wheel's circumference over its counts in a turn.")
            : SpeedLog.Settle(_table, column, LengthUnit(_table.Columns[column]), _options.DistanceUnit, Lengths, "--distance-unit")?.ToSi
                ?? throw _table.Refuse(0, $"the file does not say the unit of the distances in column {_table.Describe(column)}. "
                    + "Set --distance-unit to \"m\", \"cm\" or \"mm\".");
    }

    [GeneratedRegex(" (%|percent|per cent|pct|prozent) ")]
    private static partial Regex PercentWords();

    [GeneratedRegex("""(?<=[0-9])[ \u00A0]?%(?=["']?([\s,;|]|$))""")]
    private static partial Regex PercentSign();
}
