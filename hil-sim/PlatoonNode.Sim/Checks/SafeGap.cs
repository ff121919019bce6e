using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;

namespace PlatoonNode.Sim.Checks;

/// <summary>The smallest gap at which a car still stops in time when the one ahead brakes fully: see <see cref="Stopping"/>.</summary>
internal static class SafeGap
{
    /// <summary>The value for gap_m, so without what the headway adds, at any speed up to the leader's highest. Infinite for a car that cannot stop.</summary>
    public static double SmallestM(Scenario scenario, int id) => NeededM(scenario, id, scenario.Profile.TopSpeedMps, scenario.HeadwayOf(scenario.Cars[id]));

    /// <summary>Bumper to bumper, at any speed up to <paramref name="speedMps"/>, less what a headway gives.</summary>
    public static double NeededM(Scenario scenario, int id, double speedMps, double headwayS) => Math.Round(UnroundedM(scenario, id, speedMps, headwayS), 9);

    private static double UnroundedM(Scenario scenario, int id, double speedMps, double headwayS)
    {
        var stops = CarStops.Of(scenario, id);
        if (scenario.Guard)
        {
            return Math.Max(stops.Planned.GapM(speedMps, headwayS), stops.SwitchedOff?.GapM(speedMps, headwayS) ?? 0) / GuardSettings.ShareOfGap;
        }

        // Without the guard, a car learns of a silent car's braking only when the radio times out.
        CarSpec car = scenario.Cars[id];
        Stopping stop = stops.Sound;
        return (stop with { MarginM = 0, ReactionS = Math.Max(stop.ReactionS, scenario.TimeoutS + car.ActuatorDelayS + car.TauS) }).GapM(speedMps, headwayS);
    }
}
