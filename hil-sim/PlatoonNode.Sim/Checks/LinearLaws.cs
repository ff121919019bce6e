using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Model.Design;
using PlatoonNode.Model.Design.Strings;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Model.Scenarios.Planning;

namespace PlatoonNode.Sim.Checks;

/// <summary>The linear model of a scenario's built-in law, with the firmware's own constants.</summary>
internal static class LinearLaws
{
    public static ILinearLaw Of(Scenario scenario, CarSpec car, CarLoop loop) => scenario.Law.Kind switch
    {
        LawKind.Path => new RelayLaw(loop, car.Hears.Count, scenario.Law.PathC, scenario.Law.PathLeaderKv(), scenario.HeadwayBetween(car.Id - 1, 0)),
        LawKind.Ploeg => new RelayLaw(loop, links: 1),
        LawKind.Acc => Ranged(loop, CarLimits.Of(scenario, car.Id).SampleS, prompt: car.ScaleCar is null),
        LawKind.DagWithCommands => new PlannedLaw(loop, scenario.BeaconLagS(car.Id),
            [.. car.Hears.Select(id => scenario.ReadsJerks(car) ? scenario.BeaconLagS(id) : 0)],
            Math.Max(scenario.TickS, scenario.BeaconLagS(car.Id) / CommandLaw.LagsPerHeadway), CommandLaw.ThirdsOfJerk / 3.0),
        _ => new PaperLaw(loop, scenario.FeedsForward),
    };

    public static Func<Frequency, BeaconPhasor> LeaderOf(Scenario scenario) => scenario.LeaderTauS > 0
        ? frequency => BeaconPhasor.ByExactLeader(frequency, scenario.LeaderTauS, scenario.BeaconTicks)
        : frequency => BeaconPhasor.BySmoothLeader(frequency, scenario.BeaconLagS(0), aheadS: scenario.LagS(0) - scenario.BeaconLagS(0));

    private static RangedLaw Ranged(CarLoop loop, double periodS, bool prompt)
    {
        long thetaQ16 = Time.DecayQ16(prompt ? GapTracker.RadarBandwidthQ16 : GapTracker.BandwidthQ16, (long)Math.Round(periodS * 1e6));
        return new(loop, periodS, Units.FromQ16((int)thetaQ16), prompt);
    }
}
