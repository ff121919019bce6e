using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>What a motor was given and how the car moved. A row's duty holds from its time until the next row's.</summary>
/// <param name="Source">The file's name, fit to print.</param>
/// <param name="Origin">Which columns or readings these are.</param>
/// <param name="Motion">Metres travelled if <paramref name="IsDistance"/>, else m/s.</param>
internal sealed record StepLog(string Source, string Origin, double[] TimesS, double[] Duties, double[] Motion, bool IsDistance)
{
    public const int LeastRows = 20;
    public const int MostRows = 200_000;
    public const double LongestS = 1800;

    /// <summary>A distance becomes a speed over this long. One 3.5 mm count in a tick of 20 ms would be 0.18 m/s.</summary>
    private const double WindowS = 0.1;

    /// <summary>A sentence for each kind of row that was left out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public double DurationS => TimesS[^1] - TimesS[0];

    public double PeriodS => DurationS / (TimesS.Length - 1);

    /// <summary>How many rows apart the two distances of one speed are. 0 for a log of speeds.</summary>
    public int WindowRows => IsDistance ? RowsInWindow : 0;

    private int RowsInWindow => Math.Clamp((int)Math.Round(WindowS / PeriodS), 1, TimesS.Length / 4);

    /// <summary>Speeds from this log's motion or from a model's, so that both pass through the same window.</summary>
    public double[] Speeds(double[] motion)
    {
        int window = WindowRows;
        if (window == 0)
        {
            return motion;
        }

        var speeds = new double[motion.Length - window];
        for (int row = 0; row < speeds.Length; row++)
        {
            speeds[row] = (motion[row + window] - motion[row]) / (TimesS[row + window] - TimesS[row]);
        }

        return speeds;
    }

    /// <summary>The slopes of what <see cref="Speeds"/> gave, over a window or more.</summary>
    public double[] Accelerations(double[] speeds)
    {
        int apart = RowsInWindow;
        return [.. Enumerable.Range(0, speeds.Length - apart).Select(row => (speeds[row + apart] - speeds[row]) / (TimesS[row + apart] - TimesS[row]))];
    }

    /// <summary>The rows from one time to another, with the car driving forwards. Refuses those that no model could be fitted to.</summary>
    public StepLog Usable(double fromS, double toS)
    {
        int[] rows = [.. Enumerable.Range(0, TimesS.Length).Where(row => TimesS[row] >= fromS && TimesS[row] <= toS)];
        if (rows.Length < LeastRows)
        {
            string where = rows.Length < TimesS.Length ? $" between --from and --to, of a log that lasts {DurationS:0.###} s" : "";
            throw Refuse($"there are {rows.Length} rows with a time, a duty and a speed{where}, and a fit needs at least {LeastRows}.");
        }

        Range kept = rows[0]..(rows[^1] + 1);
        StepLog log = this with { TimesS = TimesS[kept], Duties = Duties[kept], Motion = Motion[kept] };
        if (rows.Length > MostRows || log.DurationS > LongestS)
        {
            throw Refuse($"{rows.Length:N0} rows over {log.DurationS:N0} s are past the limit of {MostRows:N0} rows or {LongestS:N0} s. "
                + "Choose a part with --from and --to, or check --time-unit.");
        }

        if (!log.Duties.Any(duty => duty > 0))
        {
            throw Refuse($"the duty is never above zero ({Origin}). The model is of a car that drives forwards.");
        }

        double[] speeds = log.Speeds(log.Motion);
        double peakMps = speeds.Max(Math.Abs);
        return peakMps switch
        {
            0 => throw Refuse($"the car never moves ({Origin})."),
            not (>= 0.02 and <= 100) => throw Refuse($"the speed reaches {peakMps:G3} m/s ({Origin}), which is no scale car's. "
                + "Check the units, or leave out a jump with --from and --to."),
            _ when speeds.Sum() < 0 => log with { Motion = Array.ConvertAll(log.Motion, value => -value), Origin = Origin + ", with its sign reversed" },
            _ => log,
        };
    }

    /// <summary>Whole microseconds from the first row.</summary>
    public long[] TimesUs() => Array.ConvertAll(TimesS, timeS => Units.ToUs(timeS - TimesS[0]));

    private InputException Refuse(string cause) => new($"{Source}: {cause}");
}
