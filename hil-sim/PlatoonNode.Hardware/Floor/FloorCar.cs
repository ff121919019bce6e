using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Hardware.Floor;

/// <summary>The simulator's scale car as a board's sensors, servos and motor. It starts at rest on its mark, and moves in real time.</summary>
internal sealed class FloorCar : IFloorBody
{
    private readonly Func<long> _sharedUs;
    private readonly long _startUs;
    private readonly double _lengthM;
    private readonly ScaleCarSensors _sensors;
    private readonly TruthChannel _truth;
    private readonly FloorLap? _lap;

    /// <param name="sharedUs">A clock that reads the same in every car's process.</param>
    /// <param name="built">Its servos are as these settings say, but for the scenario's errors.</param>
    public FloorCar(Scenario scenario, int id, BoardSettings built, IUdpNetwork network, AddressPlan plan, Func<long> sharedUs)
    {
        CarSpec spec = scenario.Cars[id];
        double GapM(int car) => scenario.Cars[car].InitialGapM ?? scenario.GapOf(scenario.Cars[car]);
        double MarkM(int of) => -Enumerable.Range(1, of).Sum(car => scenario.Cars[car - 1].LengthM + GapM(car));
        Vehicle = MotorVehicle.Draw(spec, spec.ScaleCar!, MarkM(id), startMps: 0, scenario.Seed, Road.Of(scenario, spec));
        Vehicle.AdvanceTo(0);
        (Wheels, Aim) = (new ServoLinkage(built.SteeringUs, built.SteeringTravelUs), new ServoLinkage(built.AimUs, built.AimTravelUs));
        _sharedUs = sharedUs;
        _startUs = sharedUs();
        _lengthM = spec.LengthM;
        _sensors = new ScaleCarSensors(spec.ScaleCar!, Vehicle, scenario.Seed, id, scenario.TickS);
        _lap = scenario.Track is { } track ? new FloorLap(scenario, track, id, Vehicle) : null;
        CarSpec ahead = id == 0 ? scenario.Cars[^1] : scenario.Cars[id - 1];
        _truth = new TruthChannel(scenario, id, network, plan, id == 0 && _lap is null ? double.PositiveInfinity : MarkM(ahead.Id) - ahead.LengthM);
    }

    public MotorVehicle Vehicle { get; }

    /// <summary>Null without a track.</summary>
    public Chassis? Chassis => _lap?.Chassis;

    /// <summary>Of the front bumper. On a track it is along the line.</summary>
    public double PositionM => Chassis?.PositionM ?? Vehicle.PositionM;

    public ServoLinkage Wheels { get; }

    public ServoLinkage Aim { get; }

    public ActiveFaults Faults { get; set; } = ActiveFaults.None;

    public void Sample(Readings readings)
    {
        long nowUs = _sharedUs();
        Chassis?.AdvanceTo(nowUs - _startUs);
        Vehicle.AdvanceTo(nowUs - _startUs);
        _truth.Tell(nowUs, PositionM - _lengthM, Chassis?.SpeedMps ?? Vehicle.SpeedMps);
        var (rearM, aheadMps) = _truth.Ahead(nowUs);
        readings.StopButton = Faults.StopButton;
        readings.LineBits = _lap?.Eyes.Read(Faults) ?? 0;
        var (rangeM, openingMps) = _lap?.Look(rearM, aheadMps) ?? (rearM - PositionM, aheadMps - Vehicle.SpeedMps);
        _sensors.Read(readings, nowUs - _startUs, rangeM, openingMps, Faults);
    }

    public void Actuate(Outputs outputs)
    {
        Vehicle.Apply(Units.FromQ16(outputs.DriveQ16));
        Chassis?.Command(Wheels.LeftRad, Aim.LeftRad);
    }
}
