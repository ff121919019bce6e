using PlatoonNode.Core.Configuration;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>Gives a car's guard the table of the promise. Where the scenario insists on a gap too small for that, it gives smaller numbers.</summary>
internal static class GuardSettings
{
    /// <summary>Noise and tracking error need the last tenth of the range sensor's reach.</summary>
    public const double UsableReach = 0.9;

    /// <summary>A guard that takes this share of the gap leaves the law room for its ordinary swings.</summary>
    private const double ShareOfGap = 7.0 / 8;

    /// <summary>The default gap is a whole number of these.</summary>
    private const double StepsPerM = 20;

    /// <summary>The least gap_m at which the car's guard keeps the promise, to the millimetre. Infinite for a car that cannot stop.</summary>
    public static double SafeGapM(Scenario scenario, CarSpec car) => CarLimits.Of(scenario, car.Id).Promised is { Fits: true } promised
        ? Math.Ceiling(1000 * promised.GapM(scenario.Profile.TopSpeedMps, HeadwayS(scenario, car))) / 1000
        : double.PositiveInfinity;

    /// <summary>The widest of the followers' safe gaps.</summary>
    public static double SafeGapM(Scenario scenario) => scenario.Cars.Skip(1).Select(car => SafeGapM(scenario, car)).DefaultIfEmpty().Max();

    /// <summary>For scale cars whose scenario gives no gap: one that is safe for each of them, and in which the guard seldom acts.</summary>
    public static double DefaultGapM(Scenario scenario)
    {
        CarSpec[] cars = [.. scenario.Cars.Skip(1).Where(car => car.OwnGapM is null)];
        double safeM = cars.Select(car => SafeGapM(scenario, car)).DefaultIfEmpty().Max();
        double roomyM = Math.Ceiling(StepsPerM * safeM / ShareOfGap) / StepsPerM;
        double SeenM(CarSpec car, double gapM) => UsableSightM(scenario with { GapM = gapM }, car)!.Value - scenario.WidestGapM(car, atRestM: 0);

        // Where the sensor sees too little for that, the gap is as wide as it sees, but never under the safe gap.
        double gapM = Math.Min(roomyM, NodeConfig.MaxGapM);
        double seenM = Math.Floor(100 * cars.Select(car => SeenM(car, gapM)).DefaultIfEmpty(gapM).Min()) / 100;
        return double.IsFinite(safeM) ? Math.Min(gapM, Math.Max(safeM, seenM)) : Math.Max(1 / StepsPerM, seenM);
    }

    /// <summary>How far the car ahead may be, and still be seen at all times. Null for a road car.</summary>
    public static double? UsableSightM(Scenario scenario, CarSpec car) => UsableReach * LapPlan.ReachM(scenario, car);

    /// <summary>
    /// The car ahead trims its speed to those before it, so any of their wheels can be the one that this scale car's is held against.
    /// On a track a car takes half of the sum for its own wheel's error, so the other half is at least as large.
    /// </summary>
    public static double OdometryError(Scenario scenario, CarSpec car)
    {
        ScaleCarSpec[] before = [.. scenario.Cars.Take(Math.Max(1, car.Id)).Select(other => other.ScaleCar!)];
        double others = Math.Max(before.Max(other => other.WheelError), scenario.Track is null ? 0 : car.ScaleCar!.WheelError);
        return car.ScaleCar!.WheelError + others + (before.Append(car.ScaleCar).Max(other => other.WheelSlip) / 4);
    }

    /// <summary>The least gap that the car is given. For a track's leader it is what the platoon leaves of the lap, as far as it sees.</summary>
    public static double LeastGapM(Scenario scenario, CarSpec car) => car.Id > 0 ? scenario.GapsOf(car).LeastM
        : Math.Min(LapPlan.ReachM(scenario, car)!.Value, scenario.Track!.LengthM - Math.Max(scenario.LongestPlatoonM(), scenario.FirstPlatoonM()));

    /// <summary>The table that the car is given.</summary>
    public static GuardLimits LimitsOf(Scenario scenario, CarSpec car)
    {
        var limits = CarLimits.Of(scenario, car.Id);
        if (car.Id == 0 && scenario.Track is null)
        {
            return limits.Sound;
        }

        double gapM = Math.Max(0, LeastGapM(scenario, car));
        var (mostM, headwayS) = (ShareOfGap * gapM, HeadwayS(scenario, car));
        GuardLimits? promised = scenario.Guard ? limits.Promised : null;
        return promised is not null && SafeGapM(scenario, car) <= gapM ? promised
            : Trusting(Shrunk(limits.Sound, promised, mostM, scenario.Profile.TopSpeedMps, headwayS), mostM, limits.FastestMps, headwayS);
    }

    /// <summary>Whether a stored scale car has the table of the promise, which is the only one that takes the car ahead for a wall.</summary>
    public static bool KeepsThePromise(NodeConfig config) =>
        config.Guard && (config is { Id: 0, LapQ16: 0 } || config.AheadBrakingQ16 == ToQ16(GuardLimits.HardestMps2));

    public static void Configure(NodeConfig config, Scenario scenario, CarSpec car)
    {
        var limits = CarLimits.Of(scenario, car.Id);
        LimitsOf(scenario, car).Write(config);
        config.Guard = scenario.Guard;
        config.RangeTimeoutUs = (int)ToUs(limits.RangeTimeoutS);
        config.SlowestReverseQ16 = ToQ16((limits as ScaleCarLimits)?.SlowestReverseMps ?? 0);

        if (car.ScaleCar is not null && (car.Id > 0 || scenario.Track is not null))
        {
            WitnessSettings.Configure(config, scenario, car);
        }

        // The car behind counts on a limit to this one's braking, so a guarded car always has one. With none, the firmware stops by the guard's figure.
        int fullBrakingQ16 = ToQ16(Math.Min(limits.FullBrakingMps2, GuardLimits.HardestMps2));
        if (scenario.Guard || car.MaxBrakingMps2 is not null)
        {
            config.MaxBrakingQ16 = fullBrakingQ16;
        }
        else
        {
            config.GuardBrakingQ16 = fullBrakingQ16;
        }

        if (scenario.Guard || car.ScaleCar is not null)
        {
            config.MaxAccelQ16 = Math.Max(1, ToQ16(Math.Min(limits.MostAccelMps2, GuardLimits.HardestMps2)));
        }

        // A torque car's braking changes with its speed, so the table holds only up to a limit.
        if (scenario.Guard && car is { Id: > 0, Torque: not null, MaxSpeedMps: null })
        {
            config.MaxSpeedQ16 = ToQ16(limits.FastestMps);
        }
    }

    private static double HeadwayS(Scenario scenario, CarSpec car) => car.Id > 0 ? scenario.HeadwaysOf(car).ShortestS : 0;

    /// <summary>As much of the promise as fits, but a sound car's braking at least. A third of the gap is kept at rest, so that a late stop ends clear.</summary>
    private static GuardLimits Shrunk(GuardLimits sound, GuardLimits? promised, double mostM, double topMps, double headwayS)
    {
        sound = sound with
        {
            MarginM = Math.Min(Math.Max(sound.MarginM, Math.Min(promised?.MarginM ?? 0, mostM / 3)), ShareOfGap * mostM / sound.Stretch),
            BrakingMps2 = Math.Max(sound.BrakingMps2, GuardLimits.LeastBrakingMps2),
        };
        return promised is { CanStop: true, Fits: true } && sound.GapM(topMps, headwayS) is var soundM && soundM < mostM
            ? sound.Towards(promised, (mostM - soundM) / (promised.GapM(topMps, headwayS) - soundM))
            : sound;
    }

    /// <summary>
    /// Takes the car ahead to keep its speed for as long as makes the table fit, at any speed that the car may catch up at.
    /// That gives up nothing before a car that stands.
    /// </summary>
    private static GuardLimits Trusting(GuardLimits limits, double mostM, double fastestMps, double headwayS)
    {
        // The stop of the car ahead, v·δ + v²/2b_a, has to make up what is missing.
        double missingM = (limits.NeededM(fastestMps, aheadMps: 0) - (headwayS * fastestMps) - mostM) / limits.Stretch;
        return limits with { AheadDelayS = Math.Max(limits.AheadDelayS, (missingM / fastestMps) - (fastestMps / (2 * limits.AheadBrakingMps2))) };
    }
}
