using PlatoonNode.Core.Estimation;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>Works out one car's <see cref="GuardLimits"/> from its vehicle, its sensors and the road. It never looks at the scenario's faults.</summary>
internal abstract class CarLimits(Scenario scenario, CarSpec car)
{
    /// <summary>For a car with no stated limit: a road car on a dry road.</summary>
    private const double UsualBrakingMps2 = 6;

    private const double UsualAccelMps2 = 4;

    /// <summary>Enough for any one fault, at the worst moment.</summary>
    public abstract GuardLimits Promised { get; }

    /// <summary>Enough while nothing fails.</summary>
    public abstract GuardLimits Sound { get; }

    /// <summary>The command of a full stop. Cars with no stated limit all take the same one, so that none brakes harder than the next expects.</summary>
    public virtual double FullBrakingMps2 => Car.MaxBrakingMps2 ?? Math.Max(UsualBrakingMps2, Scenario.Profile.PeakBrakingMps2);

    /// <summary>The most that a guarded car asks for. More than its tyres give would wind up its powertrain, and its braking would come late.</summary>
    public double MostAccelMps2 => Math.Min(Car.MaxAccelMps2 ?? Math.Max(UsualAccelMps2, Scenario.Profile.PeakAccelMps2), GrippingMps2 ?? GuardLimits.HardestMps2);

    /// <summary>The highest speed for which a car's braking is worked out: its limit, or ample to catch up with.</summary>
    public double FastestMps => Math.Max(Car.MaxSpeedMps ?? ((1.25 * TopMps) + 5), Scenario.StartSpeedMps(Car));

    /// <summary>From one range sample to the next.</summary>
    public abstract double SampleS { get; }

    /// <summary>With no believable range for this long, the car is blind.</summary>
    public abstract double RangeTimeoutS { get; }

    /// <summary>The tracker's speed is a mean of the true speeds of the past, which are on average two over its bandwidth old.</summary>
    public double TrackerLagS => (2 / Units.FromQ16(GapTracker.BandwidthQ16)) + SampleS;

    protected Scenario Scenario { get; } = scenario;

    protected CarSpec Car { get; } = car;

    /// <summary>The command that takes all of the grip, or null for a car with no such limit.</summary>
    protected abstract double? GrippingMps2 { get; }

    /// <summary>On a track, the car ahead of the leader is the last one.</summary>
    protected CarSpec Ahead => Scenario.Cars[Car.Id > 0 || Scenario.Track is null ? Math.Max(0, Car.Id - 1) : ^1];

    protected double HoldS => Stalls.LongestHoldS(Scenario);

    protected double DownhillMps2 => Math.Max(0, -Scenario.ClimbMps2());

    protected double TopMps => Scenario.Profile.TopSpeedMps;

    /// <summary>The braking that the car can count on while it has power.</summary>
    protected double BrakingMps2 => FullStopMps2().Least - DownhillMps2;

    /// <summary>A car that brakes the harder comes nearest before it has stopped, and taking the two as equal covers that.</summary>
    protected double AheadBrakingMps2 => Math.Max(BrakingMps2, Of(Scenario, Ahead.Id).FullStopMps2().Most + Math.Max(0, Scenario.ClimbMps2()));

    public static CarLimits Of(Scenario scenario, int id) =>
        scenario.Cars[id] is { ScaleCar: { } scale } car ? new ScaleCarLimits(scenario, car, scale) : new RoadCarLimits(scenario, scenario.Cars[id]);

    /// <summary>The least that a full stop gives on a level road, and the most that the car can ever brake there.</summary>
    protected abstract (double Least, double Most) FullStopMps2();
}
