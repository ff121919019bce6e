using System.Text.RegularExpressions;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Tables;

namespace PlatoonNode.Sim.Studies.Identifying;

internal enum MotionKind
{
    Count,
    Distance,
    Speed,
}

/// <summary>Which columns of a table hold the duty and the motion: those that the user chose, or else those whose names say so.</summary>
internal sealed partial record StepColumns(int Duty, int Motion, MotionKind Kind)
{
    public static StepColumns Of(TextTable table, StepTableOptions options)
    {
        int[] duties = options.DutyColumn is { } dutyName ? [table.Find(dutyName, "--duty-column")]
            : table.Where(name => DutyWords().IsMatch(Words(name)) && !name.IsSpeed && !SteeringWords().IsMatch(Words(name)));
        if (duties is not [int duty])
        {
            throw Unclear(table, "the duty", "--duty-column", duties);
        }

        var (kind, found) = Chosen(table, options) ?? Named(table, options, duty);
        if (found is not [int motion])
        {
            throw Unclear(table, "the motion", "--speed-column, --count-column or --distance-column", found);
        }

        return motion != duty
            ? new StepColumns(duty, motion, kind)
            : throw table.Refuse(0, $"column {table.Describe(duty)} cannot be both the duty and the motion.");
    }

    /// <summary>"encoderCount", "encoder_count" and "Encoder (count)" all become " encoder count ".</summary>
    public static string Words(ColumnName name) =>
        $" {string.Join(' ', Word().Matches(name.Label.Length > 200 ? "" : name.Label).Select(word => word.Value.ToLowerInvariant()))} ";

    private static (MotionKind, int[])? Chosen(TextTable table, StepTableOptions options)
    {
        (MotionKind Kind, string? Name, string Flag)[] flags =
        [
            (MotionKind.Count, options.CountColumn, "--count-column"),
            (MotionKind.Distance, options.DistanceColumn, "--distance-column"),
            (MotionKind.Speed, options.Table.SpeedColumn, "--speed-column"),
        ];
        return Array.FindAll(flags, flag => flag.Name is not null) switch
        {
            [] => null,
            [var only] => (only.Kind, [table.Find(only.Name!, only.Flag)]),
            var several => throw table.Refuse(0, $"give {several[0].Flag} or {several[1].Flag}, not both."),
        };
    }

    /// <summary>Counts come first where their size is known, since a logged speed has often been through a filter with a lag of its own.</summary>
    private static (MotionKind, int[]) Named(TextTable table, StepTableOptions options, int duty)
    {
        int[] Fitting(Regex words) =>
            [.. table.Where(name => !name.IsSpeed && !name.IsWheelRate && !name.IsTime && words.IsMatch(Words(name))).Except([duty])];
        int[] distances = Fitting(DistanceWords());
        int[] counts = [.. Fitting(CountWords()).Except(distances.Where(column => StepTable.LengthUnit(table.Columns[column]) is not null))];
        distances = [.. distances.Except(counts)];

        // A wheel's rate of turning needs a radius, so it is the last resort.
        bool mayTurn = options.Table.WheelRadiusM is not null || distances.Length + counts.Length == 0;
        int[] speeds = mayTurn ? SpeedColumns.Speeds(table) : table.Where(name => name.IsSpeed);
        return options.MetresPerCount is not null ? (MotionKind.Count, counts)
            : options.DistanceUnit is not null ? (MotionKind.Distance, distances)
            : speeds.Length > 0 ? (MotionKind.Speed, speeds)
            : distances.Length > 0 ? (MotionKind.Distance, distances)
            : (MotionKind.Count, counts);
    }

    private static InputException Unclear(TextTable table, string role, string flags, int[] found) => table.Refuse(0,
        $"it is unclear which column holds {role}. Set {flags} to the name or number of one: "
        + $"{table.Describe(found.Length > 0 ? found : table.Where(_ => true))}.");

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|[0-9]+|%")]
    private static partial Regex Word();

    [GeneratedRegex("^ u | (duty|dutycycle|throttle|thr|pwm|drive|gas) ")]
    private static partial Regex DutyWords();

    [GeneratedRegex(" (steer|steering|servo) ")]
    private static partial Regex SteeringWords();

    [GeneratedRegex(" (encoder|enc|counts?|ticks|pulses|tacho) ")]
    private static partial Regex CountWords();

    [GeneratedRegex(" (distance|dist|position|pos|odometer|odometry|odo|odom|travel) ")]
    private static partial Regex DistanceWords();
}
