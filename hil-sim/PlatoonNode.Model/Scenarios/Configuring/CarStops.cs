using PlatoonNode.Core.Estimation;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Model.Scenarios.Configuring;

/// <summary>Works out one car's <see cref="Stopping"/> from its vehicle, its sensors, the road and the scenario's faults.</summary>
internal abstract class CarStops(Scenario scenario, CarSpec car)
{
    protected const double LeastMarginM = 0.1;

    /// <summary>For a car with no stated limit: a road car on a dry road.</summary>
    private const double UsualBrakingMps2 = 6;

    /// <summary>With nothing wrong but a sensor that falls silent.</summary>
    public Stopping Sound => Braking(heldS: 0);

    /// <summary>With each of the car's faults striking at the worst moment: just as it was about to brake.</summary>
    public Stopping Planned => MayLosePower ? Unpowered(WithFaults, (SeeingS + HeldS) * SpeedDoubt) : WithFaults;

    /// <summary>The stop with the power lost before the car ahead brakes, or null for a car that has no stop button.</summary>
    public virtual Stopping? SwitchedOff => null;

    public virtual bool MayLosePower => Faults.Any(fault => fault.Kind == FaultKind.Reboot);

    /// <summary>The faults that strike this car before the run ends.</summary>
    public IEnumerable<FaultSpec> Faults => Scenario.Faults.Where(fault => (fault.Vehicle ?? Car.Id) == Car.Id && fault.AtS <= Scenario.DurationS);

    /// <summary>The command of a full stop. Cars with no stated limit all take the same one, so that none brakes harder than the next expects.</summary>
    public virtual double FullBrakingMps2 => Car.MaxBrakingMps2 ?? Math.Max(UsualBrakingMps2, Scenario.Profile.PeakBrakingMps2);

    /// <summary>The highest speed for which a road car's braking is worked out: its limit, or ample to catch up with.</summary>
    public double FastestMps => Car.MaxSpeedMps ?? ((1.25 * TopMps) + 5);

    /// <summary>From one range sample to the next.</summary>
    public abstract double SampleS { get; }

    /// <summary>With no believable range for this long, the car is blind.</summary>
    public abstract double RangeTimeoutS { get; }

    /// <summary>How long the gap tracker takes to show that the car ahead has begun to brake: two over its bandwidth.</summary>
    protected static double TrackerLagS => 2 / Units.FromQ16(GapTracker.BandwidthQ16);

    protected Scenario Scenario { get; } = scenario;

    protected CarSpec Car { get; } = car;

    /// <summary>From the car ahead braking to this one braking, while its sensor works.</summary>
    protected abstract double SeeingS { get; }

    /// <summary>The same if the sensor falls silent just then.</summary>
    protected virtual double BlindS => 0;

    /// <summary>The true speed over the measured one.</summary>
    protected virtual double SpeedDoubt => 1;

    /// <summary>With every fault but a loss of power.</summary>
    protected virtual Stopping WithFaults => Braking(HeldS);

    /// <summary>For how long a stall holds the outputs.</summary>
    protected double HeldS => Math.Min(Stalls.LongestS(Scenario, Car.Id), Stalls.LongestHoldS(Scenario));

    protected double DownhillMps2 => Math.Max(0, -Scenario.ClimbMps2());

    protected double TopMps => Scenario.Profile.TopSpeedMps;

    public static CarStops Of(Scenario scenario, int id) =>
        scenario.Cars[id] is { ScaleCar: { } scale } car ? new ScaleCarStops(scenario, car, scale) : new RoadCarStops(scenario, scenario.Cars[id]);

    /// <summary>The least that a full stop gives on a level road, and the most that the car can ever brake there.</summary>
    protected abstract (double Least, double Most) FullStopMps2();

    /// <summary>The gap to keep at rest.</summary>
    protected abstract double MarginM(double reactionS, double brakingMps2);

    /// <summary>The same stop by a car that has no power from <paramref name="beforeS"/> on, and so coasts.</summary>
    protected virtual Stopping Unpowered(Stopping stop, double beforeS)
    {
        double coastingMps2 = Car.Torque is { } torque ? TorqueSpec.GravityMps2 * torque.True.RollingResistance : Car.CoastingMps2;
        return stop with { BrakingMps2 = Math.Min(stop.BrakingMps2, (coastingMps2 / (SpeedDoubt * SpeedDoubt)) - DownhillMps2) };
    }

    private Stopping Braking(double heldS)
    {
        CarStops ahead = Of(Scenario, Math.Max(0, Car.Id - 1));
        double reactionS = (Math.Max(SeeingS, BlindS) + heldS) * SpeedDoubt;
        double brakingMps2 = (FullStopMps2().Least / (SpeedDoubt * SpeedDoubt)) - DownhillMps2;
        return new(MarginM(reactionS, brakingMps2), reactionS, brakingMps2, 0, ahead.FullStopMps2().Most + Math.Max(0, Scenario.ClimbMps2()));
    }
}
