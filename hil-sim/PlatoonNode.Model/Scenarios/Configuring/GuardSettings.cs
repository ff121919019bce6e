using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Safety;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Model.Scenarios.Configuring;

/// <summary>Gives a car's guard the <see cref="Stopping"/> from which the safe gap is computed.</summary>
internal static class GuardSettings
{
    /// <summary>The guard's room must fit in this share of gap_m, or it would fight the law in every small swing.</summary>
    public const double ShareOfGap = Guard.YieldsToEighths / 8.0;

    private const double UsualAccelMps2 = 4;
    private const double PullAwayMps2 = 0.125;
    private const double HardestMps2 = NodeConfig.MaxGain;
    private const double LongestS = 128;
    private const double RoundingM = 1e-6;

    public static void Configure(NodeConfig config, Scenario scenario, CarSpec car)
    {
        bool Fits(Stopping stop) => stop.GapM(scenario.Profile.TopSpeedMps, scenario.HeadwayOf(car)) / ShareOfGap <= scenario.GapsOf(car).LeastM + RoundingM;

        // In a gap that is too small for the scenario's faults, the guard keeps the room that a sound car needs, or as much of it as fits.
        var stops = CarStops.Of(scenario, car.Id);
        Stopping stop = scenario.Guard && stops.Planned is { CanStop: true } planned && (car.Id == 0 || Fits(planned)) ? planned : stops.Sound;
        config.Guard = scenario.Guard;
        config.GuardYields = !(scenario.Guard && Fits(stop));
        config.GuardMarginQ16 = ToQ16(Math.Min(stop.MarginM, NodeConfig.MaxGapM));
        config.GuardReactionQ16 = ToQ16(Math.Min(stop.ReactionS, LongestS));
        config.GuardRollQ16 = ToQ16(Math.Min(stop.RollS, LongestS));
        config.AheadBrakingQ16 = BrakingQ16(stop.AheadBrakingMps2);
        config.RangeTimeoutUs = (int)ToUs(stops.RangeTimeoutS);

        // The car behind counts on a limit to this one's braking, so a guarded car always has one. With none, the firmware stops by the guard's figure.
        bool limited = scenario.Guard || car.MaxBrakingMps2 is not null;
        config.GuardBrakingQ16 = BrakingQ16(limited ? stop.BrakingMps2 : stops.FullBrakingMps2);
        if (limited)
        {
            config.MaxBrakingQ16 = ToQ16(Math.Min(stops.FullBrakingMps2, HardestMps2));
        }

        // With no limit, a car far behind could gain any speed within its reaction time.
        if (scenario.Guard && car.MaxAccelMps2 is null)
        {
            config.MaxAccelQ16 = ToQ16(Math.Min(Math.Max(UsualAccelMps2, scenario.Profile.PeakAccelMps2), HardestMps2));
        }

        // Asking for more than the tyres give would wind up a scale car's observer, and its braking would then come late.
        if (car is { ScaleCar: not null, MaxAccelMps2: { } accelMps2, GripMps2: { } gripMps2 })
        {
            config.MaxAccelQ16 = ToQ16(Math.Min(accelMps2, Math.Max(PullAwayMps2, gripMps2 - Math.Max(0, scenario.ClimbMps2()))));
        }

        // A torque law that makes up for more drag than there is loses braking with speed, and in the end runs away.
        if (scenario.Guard && car.Id > 0 && car.MaxSpeedMps is null && TorqueMismatch.Of(car).DragPerM > 0)
        {
            config.MaxSpeedQ16 = ToQ16(stops.FastestMps);
        }
    }

    private static int BrakingQ16(double brakingMps2) => ToQ16(Math.Clamp(brakingMps2, Stopping.LeastBrakingMps2, HardestMps2));
}
