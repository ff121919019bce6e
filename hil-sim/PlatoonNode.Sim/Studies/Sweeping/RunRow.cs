using System.Text.Json.Serialization;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Studies.Sweeping;

/// <summary>From the worst to the best, then those that were not run.</summary>
internal enum RunStatus
{
    /// <summary>The simulator itself failed.</summary>
    Crashed,
    Failed,

    /// <summary>Run only where allow_unstable is set.</summary>
    Unstable,
    Passed,

    /// <summary>These values make no valid scenario.</summary>
    Refused,

    /// <summary>Stable, but left out by --only-safe.</summary>
    Unsafe,
}

/// <summary>What one point of a sweep came to.</summary>
/// <param name="Safe">Whether `platoon check` calls the point safe.</param>
/// <param name="Reason">Why it did not pass; empty if it did.</param>
/// <param name="Figures">Null where there was no run.</param>
internal sealed record RunRow(int Run, RunStatus Status, bool Safe, string Reason, RunFigures? Figures)
{
    /// <summary>The command that shows more of this point.</summary>
    [JsonIgnore]
    public string Verb => Figures is null && Status != RunStatus.Crashed ? "check" : "run";
}

/// <summary>Each is that of the worst car.</summary>
internal sealed record RunFigures(
    bool Contact, double MinGapM, double PeakPositionErrorM, double PeakGapErrorM, double RmsGapErrorM, double? SettlingTimeS, long ModeChanges, int GuardInterventions)
{
    /// <summary>Null in a journal from before they were counted.</summary>
    public int? LatchedStops { get; init; }

    /// <summary>In words.</summary>
    public string? FirstLatchedStop { get; init; }

    /// <summary>Null without a track.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Lapping? Lapping { get; init; }

    public static RunFigures Of(RunSummary run) => new(
        run.Contact, run.MinGapM, run.PeakPositionErrorM, run.PeakGapErrorM, run.Cars.Max(car => car.RmsGapErrorM),
        run.SettlingTimeS, run.ModeChangeCount, run.Cars.Sum(car => car.GuardInterventions))
    {
        LatchedStops = run.LatchedStops.Count,
        Lapping = run.Lapping,
        FirstLatchedStop = run.LatchedStops is [var first, ..] ? first.Describe() : null,
    };
}
