using System.Runtime.CompilerServices;
using PlatoonNode.Core;
using PlatoonNode.Core.Control;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Vehicles;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>
/// Holds what scale cars' guards count on against the simulator's truth, in every tick. A bound that is wrong ends in contact only if
/// the law, the car ahead and a fault all do their worst just then. Here it shows at once.
/// </summary>
internal sealed class Audit : IRunObserver
{
    private readonly SimulatedCar[] _cars;
    private readonly double[] _reservesM;
    private readonly double[] _gapsM;
    private readonly double[] _faultsAtS;
    private readonly double _tickS;
    private double _timeS = double.NaN;

    public Audit(Scenario scenario, Simulation simulation)
    {
        _cars = CarsOf(simulation);
        _reservesM = [.. scenario.Cars.Select(car => ReserveM(scenario, car))];
        _gapsM = new double[_cars.Length];
        _tickS = scenario.TickS;
        _faultsAtS = Array.ConvertAll(_cars, car => scenario.Faults
            .Where(fault => fault.Kind == FaultKind.Obstacle
                || (fault.Kind is not (FaultKind.RadioDeaf or FaultKind.RadioSilent) && (fault.Vehicle ?? car.Id) - car.Id is 0 or -1))
            .Select(fault => fault.AtS).DefaultIfEmpty(double.PositiveInfinity).Min());
    }

    /// <summary>The most by which a bound on the gap passed the truth, as a share of what the guard's margin has in reserve for that.</summary>
    public Worst ReserveUsed { get; private set; } = Worst.None;

    /// <summary>The most by which a witness had the car ahead farther than it was, while neither car had had a fault other than the radio's.</summary>
    public Worst WitnessBeyondM { get; private set; } = Worst.None;

    /// <summary>Likewise, the most by which the car ahead was farther than the witness allowed.</summary>
    public Worst WitnessShortM { get; private set; } = Worst.None;

    public static Audit Of(Scenario scenario)
    {
        var simulation = new Simulation(scenario);
        var audit = new Audit(scenario, simulation);
        simulation.Run([audit]);
        return audit;
    }

    public void Observe(double timeS, ReadOnlySpan<CarSample> cars)
    {
        for (int id = 1; id < cars.Length; id++)
        {
            // Each car ticks on its own clock, somewhere between two samples.
            SimulatedCar car = _cars[id];
            double share = (ToSeconds(car.NextTickUs) - _tickS - _timeS) / (timeS - _timeS);
            if (share is >= 0 and <= 1 && car is { Powered: true, Stalled: false, Outputs.Mode: < Mode.ControlledStop })
            {
                Judge(NodeOf((LocalNode)car.Node)!, id, timeS, double.Lerp(_gapsM[id], cars[id].GapM, share));
            }

            _gapsM[id] = cars[id].GapM;
        }

        _timeS = timeS;
    }

    /// <summary>All of the margin that a sound car does not need, and what it has for a sample's noise and age.</summary>
    private static double ReserveM(Scenario scenario, CarSpec car)
    {
        var limits = CarLimits.Of(scenario, car.Id);
        ScaleCarSpec scale = car.ScaleCar!;
        return limits.Promised.MarginM - limits.Sound.MarginM + (SensorNoise.Deviations * scale.RangeNoiseM) + scale.MetresPerCount
            + (limits.FastestMps / scale.RangeRateHz);
    }

    private void Judge(Node node, int id, double timeS, double gapM)
    {
        // The guard reckons in metres of its wheel, as that has been trimmed.
        double perWheelM = TrueSizeOf(SensorsOf(_cars[id])!) / FromQ16(((WheelObserver)OwnOf(node)).MetresPerCountQ32) * Q16.One;
        ReserveUsed = ReserveUsed.Or((FromQ16(BoundsOf(node).GapQ16) - (gapM / perWheelM)) / _reservesM[id], id, timeS);
        Witness witness = WitnessOf(MonitorOf((Follower)ControllerOf(node)));
        if (timeS < _faultsAtS[id] && ReadUsOf(witness) == ScheduleOf(node).NowUs)
        {
            WitnessBeyondM = WitnessBeyondM.Or(FromQ16(witness.NearestQ16) - gapM, id, timeS);
            WitnessShortM = WitnessShortM.Or(gapM - FromQ16(witness.FarthestQ16), id, timeS);
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_cars")]
    private static extern ref SimulatedCar[] CarsOf(Simulation simulation);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_sensors")]
    private static extern ref ScaleCarSensors? SensorsOf(SimulatedCar car);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_metresPerCount")]
    private static extern ref double TrueSizeOf(ScaleCarSensors sensors);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_node")]
    private static extern ref Node? NodeOf(LocalNode port);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_schedule")]
    private static extern ref Schedule ScheduleOf(Node node);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_own")]
    private static extern ref Motion OwnOf(Node node);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_bounds")]
    private static extern ref Bounds BoundsOf(Node node);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_controller")]
    private static extern ref Controller ControllerOf(Node node);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_monitor")]
    private static extern ref RangeMonitor MonitorOf(Follower follower);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_witness")]
    private static extern ref Witness WitnessOf(RangeMonitor monitor);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_readUs")]
    private static extern ref long ReadUsOf(Witness witness);
}

/// <summary>The largest value so far, and where it was.</summary>
internal readonly record struct Worst(double Value, int Car, double TimeS)
{
    public static Worst None => new(double.NegativeInfinity, 0, 0);

    public Worst Or(double value, int car, double timeS) => value > Value ? new(value, car, timeS) : this;
}
