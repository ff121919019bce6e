using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>What became of one run. It keeps the dice and not the scenario, so that a campaign can hold all of its trials.</summary>
/// <param name="Family">The model, the guard and the kinds of fault, in words.</param>
/// <param name="Failed">Cars touched, or one hit an obstacle or ran away.</param>
/// <param name="GapLeft">The least gap as a share of the gap that was set, which compares cars of any size.</param>
/// <param name="NeedlessStop">Why a car first stopped, in a run that has no fault. In any other run, why one latched a stop that no fault explains.</param>
internal sealed record Trial(Dice Dice, VehicleModel Model, string Family, bool Failed, double MinGapM, double GapLeft, Cause? NeedlessStop)
{
    /// <summary>Its law is stable, and `check` expects it to keep driving. Only then can a stop be needless.</summary>
    public required bool ShouldDrive { get; init; }

    public required bool Hostile { get; init; }

    public required int Cars { get; init; }

    public required int Faults { get; init; }

    public required bool Unusual { get; init; }

    public required bool Laps { get; init; }

    public required double DurationS { get; init; }

    /// <summary>The guard cut some car's command.</summary>
    public required bool Guarded { get; init; }

    /// <summary>Some car stopped, and had to be armed again.</summary>
    public required bool Latched { get; init; }

    /// <summary>A bit for each cause that any car's mode had, and one for a car that fell a whole gap behind.</summary>
    public required long Behaviour { get; init; }

    /// <summary>These two are the <see cref="Audit"/>'s. Road cars have none, and so have minus infinity.</summary>
    public required double ReserveUsed { get; init; }

    public required double WitnessBeyondM { get; init; }

    /// <summary>A guard counted on something that was not so, whether or not cars touched.</summary>
    public bool Misled => ReserveUsed > 1 || WitnessBeyondM > 0;

    public static Trial Of(Draw draw)
    {
        Scenario scenario = draw.Scenario;
        var recorder = new SummaryRecorder(scenario);
        var simulation = new Simulation(scenario);
        Audit? audit = scenario.Model == VehicleModel.ScaleCar ? new Audit(scenario, simulation) : null;
        simulation.Run(audit is null ? [recorder] : [recorder, audit]);
        RunSummary run = recorder.Finish();

        // A car that starts close has not come close.
        double gapLeft = run.Followers.Min(car => car.MinGapM / Math.Min(scenario.GapsOf(scenario.Cars[car.Id]).LeastM, scenario.Cars[car.Id].InitialGapM ?? double.MaxValue));
        Cause? stop = run.LatchedStops.FirstOrDefault(latch => !latch.Explained)?.Cause;
        stop ??= scenario.Faults.Count > 0 ? null : run.ModeChanges.GroupBy(change => change.Vehicle).Select(UnorderedStop).FirstOrDefault(cause => cause is not null);
        bool shouldDrive = scenario.OwnLaw is null && PlatoonCheck.BesideRun(scenario) is { Ok: true, KeepsDriving: true };
        return new(draw.Dice, scenario.Model, FamilyOf(scenario), run.Contact || run.Divergence is not null, run.MinGapM, gapLeft, shouldDrive ? stop : null)
        {
            ShouldDrive = shouldDrive,
            ReserveUsed = (audit?.ReserveUsed ?? Worst.None).Value,
            WitnessBeyondM = (audit?.WitnessBeyondM ?? Worst.None).Value,
            Hostile = scenario.OwnLaw is not null,
            Cars = scenario.Cars.Count,
            Faults = scenario.Faults.Count,
            Unusual = draw.Unusual,
            Laps = scenario.Track is not null,
            DurationS = scenario.DurationS,
            Guarded = run.Cars.Any(car => car.GuardInterventions > 0),
            Latched = run.LatchedStops.Count > 0,
            Behaviour = run.ModeChanges.Aggregate(run.PeakGapErrorM > scenario.GapM ? 1L : 0, (bits, change) => bits | (2L << (int)change.Cause)),
        };
    }

    /// <summary>The cause of a car's first stop that is no part of an ordered `leave`. Such a stop has another cause until the beacon tells of it, and as it ends.</summary>
    private static Cause? UnorderedStop(IEnumerable<ModeChange> changes)
    {
        ModeChange[] rest = [.. changes.SkipWhile(change => change.Mode < Mode.ControlledStop)];
        ModeChange[] stop = [.. rest.TakeWhile(change => change.Mode >= Mode.ControlledStop)];
        return stop.Length == 0 ? null : Array.Exists(stop, change => change.Cause == Cause.Left) ? UnorderedStop(rest[stop.Length..]) : stop[0].Cause;
    }

    private static string FamilyOf(Scenario scenario) => string.Join(", ",
    [
        Keys.Model.Choices[(int)scenario.Model],
        .. scenario.Track is null ? [] : (string[])["track"],
        scenario.Guard ? "guard" : "no guard",
        .. scenario.OwnLaw is null ? [] : (string[])["hostile"],
        .. scenario.Events.Take(1).Select(_ => "events"),
        .. scenario.Faults.Select(fault => Keys.FaultKind.Choices[(int)fault.Kind]).Distinct().Order(StringComparer.Ordinal).DefaultIfEmpty("no fault"),
    ]);
}
