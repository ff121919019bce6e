using System.Globalization;
using System.Text;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Studies.Sweeping;

/// <summary>Writes runs.csv, with a row for each run, and followers.csv, with one for each follower of each run.</summary>
internal static class RunsTable
{
    public const string FileName = "runs.csv";
    public const string FollowersFileName = "followers.csv";

    private static readonly (string Name, Func<RunFigures, string> Cell)[] s_figures =
    [
        ("contact", figures => Flag(figures.Contact)),
        ("min_gap_m", figures => Number(figures.MinGapM)),
        ("peak_position_error_m", figures => Number(figures.PeakPositionErrorM)),
        ("peak_gap_error_m", figures => Number(figures.PeakGapErrorM)),
        ("rms_gap_error_m", figures => Number(figures.RmsGapErrorM)),
        ("settling_time_s", figures => Number(figures.SettlingTimeS ?? double.NaN)),
        ("mode_changes", figures => Number(figures.ModeChanges)),
        ("guard_interventions", figures => Number(figures.GuardInterventions)),
    ];

    private static readonly (string Name, Func<Lapping, double> Value)[] s_lapping =
    [
        ("laps", lapping => lapping.Laps),
        ("peak_line_error_m", lapping => lapping.PeakLineErrorM),
        ("rms_line_error_m", lapping => lapping.RmsLineErrorM),
    ];

    private static readonly (string Name, Func<RideFigures, double> Value)[] s_ride =
    [
        ("rms_command_mps2", ride => ride.RmsCommandMps2),
        ("peak_jerk_mps3", ride => ride.PeakJerkMps3),
        ("amplification", ride => ride.Amplification),
        ("leader_amplification", ride => ride.LeaderAmplification),
    ];

    public static OutputKind Kind { get; } = new("a sweep's table", "run,", ",status,safe,");

    public static OutputKind FollowersKind { get; } = new("a sweep's table of followers", "run,", ",vehicle,rms_command_mps2,");

    public static void Write(Stream stream, SweepResult result)
    {
        SweepPlan plan = result.Plan;
        var lapping = result.Rows.Any(row => row.Figures?.Lapping is not null) ? s_lapping : [];
        using var csv = Writer(stream);
        csv.WriteLine(string.Join(',',
        [
            "run", .. plan.Axes.Select(axis => axis.Key), "status", "safe", .. s_figures.Select(column => column.Name), "reason", "command",
            "latched_stops", "first_latched_stop", .. lapping.Select(column => column.Name), .. s_ride.Select(column => column.Name),
        ]));
        foreach (RunRow row in result.Rows)
        {
            csv.WriteLine(string.Join(',',
            [
                Number(row.Run), .. plan.Values(row.Run).Select(Text), JournalFormat.Statuses.Of(row.Status), Flag(row.Safe),
                .. s_figures.Select(column => row.Figures is null ? "" : column.Cell(row.Figures)), Text(row.Reason), Text(plan.Command(row)),
                Number(row.Figures?.LatchedStops ?? double.NaN), Text(row.Figures?.FirstLatchedStop ?? ""),
                .. lapping.Select(column => row.Figures?.Lapping is { } figures ? Number(column.Value(figures)) : ""), .. Cells(row.Figures?.Ride),
            ]));
        }
    }

    public static void WriteFollowers(Stream stream, SweepResult result)
    {
        SweepPlan plan = result.Plan;
        using var csv = Writer(stream);
        csv.WriteLine(string.Join(',', ["run", .. plan.Axes.Select(axis => axis.Key), "vehicle", .. s_ride.Select(column => column.Name)]));
        foreach (RunRow row in result.Rows)
        {
            string point = string.Join(',', [Number(row.Run), .. plan.Values(row.Run).Select(Text)]);
            foreach (var (index, ride) in (row.Figures?.Followers ?? []).Index())
            {
                csv.WriteLine(string.Join(',', [point, Number(index + 1), .. Cells(ride)]));
            }
        }
    }

    private static StreamWriter Writer(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };

    private static IEnumerable<string> Cells(RideFigures? ride) => s_ride.Select(column => ride is null ? "" : Number(column.Value(ride)));

    private static string Flag(bool value) => value ? "true" : "false";

    /// <summary>The digits of summary.json.</summary>
    private static string Number(double value)
    {
        Span<byte> digits = stackalloc byte[32];
        return Encoding.ASCII.GetString(digits[..Decimals.Format(value, digits)]);
    }

    /// <summary>An apostrophe keeps a spreadsheet from taking a user's text for a formula.</summary>
    private static string Text(string text)
    {
        text = UserText.Printable(text);
        bool formula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        text = formula ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
