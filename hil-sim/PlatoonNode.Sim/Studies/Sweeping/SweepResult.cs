using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Studies.Sweeping;

/// <summary>A sweep's rows, in order, and its verdict.</summary>
internal sealed class SweepResult
{
    public SweepResult(SweepPlan plan, IReadOnlyCollection<RunRow> rows)
    {
        (Plan, Rows, Planned) = (plan, rows, plan.Runs.Count());

        // A point that check refuses is not one that it calls safe, so --only-safe leaves those out too.
        Judged = [.. rows.Where(row => row.Safe || !plan.Definition.OnlySafe)];
        Finished = new("finished", rows.Count == Planned, $"{rows.Count:N0} of {Planned:N0} runs are done.");

        // A shard may rightly have no safe point. A whole sweep with none has shown nothing.
        Whole = Finished.Passed && Judged.Count == 0 && plan.Definition.Shard == Shard.Whole
            ? [Finished, new("any_safe", false, "No point is safe, so nothing was run.")]
            : [Finished];
    }

    public SweepPlan Plan { get; }

    public IReadOnlyCollection<RunRow> Rows { get; }

    public int Planned { get; }

    /// <summary>The rows that count for the verdict.</summary>
    public IReadOnlyList<RunRow> Judged { get; }

    public Criterion Finished { get; }

    /// <summary>What the sweep must achieve, apart from its runs.</summary>
    public IReadOnlyList<Criterion> Whole { get; }

    public bool Ok => Whole.All(criterion => criterion.Passed) && Judged.All(row => row.Status == RunStatus.Passed);

    public string Headline => Ok ? "Passed" : Finished.Passed ? "Failed" : "Interrupted";

    /// <summary>Crashes, then contact, then the other bad verdicts, then the closest calls. A failure that check did not foresee leads its kind.</summary>
    public IEnumerable<RunRow> Worst => Rows.Where(row => row.Verb == "run")
        .OrderBy(row => row.Status != RunStatus.Crashed)
        .ThenBy(row => row.Figures?.Contact != true)
        .ThenBy(row => row.Status)
        .ThenByDescending(row => row.Safe && row.Status != RunStatus.Passed)
        .ThenBy(row => row.Figures?.MinGapM);

    /// <summary>The verdict in sentences.</summary>
    public IEnumerable<string> Sentences()
    {
        foreach (Criterion criterion in Whole.Where(criterion => !criterion.Passed))
        {
            yield return criterion.Detail;
        }

        if (Judged.Count > 0)
        {
            yield return $"Of {Judged.Count:N0} point{(Judged.Count == 1 ? "" : "s")}: {Tally(Judged)}.";
        }

        if (Judged.Count < Rows.Count)
        {
            yield return $"Left out by --only-safe: {Tally(Rows.Where(row => !row.Safe))}.";
        }

        RunRow[] touched = [.. Rows.Where(row => row.Figures?.Contact == true)];
        if (Rows.Any(row => row.Figures is not null))
        {
            yield return touched.Length == 0
                ? "No cars touched."
                : $"Cars touched in {touched.Length:N0}, of which check calls {touched.Count(row => row.Safe):N0} safe.";
        }
    }

    /// <summary>One for each run that counts, with the command that repeats a bad one.</summary>
    public Criterion[] Criteria() =>
    [
        .. Whole,
        .. Judged.Select(row => new Criterion(
            $"run {row.Run}: {string.Join(' ', Plan.Assignments(row.Run))}",
            row.Status == RunStatus.Passed,
            row.Status == RunStatus.Passed ? Brief(row) : $"{row.Reason} To repeat it: {Plan.Command(row)}")),
    ];

    /// <summary>Why a run did not pass, or else how close it came.</summary>
    public static string Brief(RunRow row) => row is { Status: RunStatus.Passed, Figures: { } figures }
        ? $"Least gap {Figures.Number(figures.MinGapM)} m, peak position error {Figures.Number(figures.PeakPositionErrorM)} m."
            + (figures.FirstLatchedStop is { } stop ? $" Latched stops: {figures.LatchedStops:N0}, from {stop}." : "")
        : row.Reason;

    private static string Tally(IEnumerable<RunRow> rows) =>
        UserText.List(rows.CountBy(row => row.Status).OrderBy(one => one.Key).Select(one => $"{one.Value:N0} {Names.Of(one.Key)}"), "and");
}
