using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.BringUp;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Hardware.Floor;

/// <summary>A pair of wires, or a part, that a virtual car has the wrong way round.</summary>
internal enum Swap
{
    Motor,
    Encoder,
    LineSensor,
}

/// <summary>The simulator's scale car on a stand, with a hand that does what the bring-up asks. Two threads may share it.</summary>
internal sealed class StandCar : IFloorBody
{
    /// <summary>As on a real car, no servo is quite as the defaults say, and the range sensor is behind the bumper.</summary>
    public const int StraightUs = 1530;
    public const int SteeringTravelUs = -170;
    public const int AheadUs = 1460;
    public const int AimTravelUs = 110;
    public const int SetbackMm = 40;

    private const int StraightSlackUs = 5;

    // With the floor out of their reach, the eyes get no light back.
    private const byte Lifted = 0xFF;

    private readonly Lock _lock = new();
    private readonly IClock _clock;
    private readonly MotorVehicle _vehicle;
    private readonly ScaleCarSensors _onFloor;
    private readonly bool _motorSwapped;
    private readonly bool _barSwapped;
    private readonly int _countSign;
    private ScaleCarSensors _sensors;
    private double _aheadM = double.PositiveInfinity;
    private bool _pressed;
    private byte _dark = Lifted;

    public StandCar(Scenario scenario, int id, IReadOnlyCollection<Swap> swaps, IClock clock)
    {
        CarSpec spec = scenario.Cars[id];
        _clock = clock;
        _vehicle = MotorVehicle.Draw(spec, spec.ScaleCar!, startM: 0, startMps: 0, scenario.Seed, Road.Level(spec) with { NoReverse = true });
        _vehicle.AdvanceTo(clock.NowUs);

        // It sees as far as its optics give, whatever range_reach_m claims. From the stand it does not see the floor.
        RangeOptics optics = spec.ScaleCar!.Optics;
        ScaleCarSpec real = spec.ScaleCar with { RangeReachM = optics.ReachM() };
        _onFloor = new ScaleCarSensors(real, _vehicle, scenario.Seed, id, scenario.TickS);
        _sensors = new ScaleCarSensors(real with { Optics = optics with { FloorReflectance = 0 } }, _vehicle, scenario.Seed, id, scenario.TickS);

        // The model turns one way only. A swapped motor makes that way backwards, and each swap turns the count round.
        _motorSwapped = swaps.Contains(Swap.Motor);
        _countSign = spec.ScaleCar!.EncoderChannels == 2 && _motorSwapped != swaps.Contains(Swap.Encoder) ? -1 : 1;
        _barSwapped = swaps.Contains(Swap.LineSensor);
    }

    public ServoLinkage Wheels { get; } = new(StraightUs, SteeringTravelUs);

    public ServoLinkage Aim { get; } = new(AheadUs, AimTravelUs);

    public void Sample(Readings readings)
    {
        lock (_lock)
        {
            long nowUs = _clock.NowUs;
            _vehicle.AdvanceTo(nowUs);
            _sensors.Read(readings, nowUs, _aheadM, openingMps: 0, ActiveFaults.None);
            readings.EncoderCount *= _countSign;
            readings.StopButton = _pressed;
            readings.LineBits = _dark;
        }
    }

    public void Actuate(Outputs outputs)
    {
        lock (_lock)
        {
            _vehicle.Apply(Units.FromQ16(outputs.DriveQ16));
        }
    }

    /// <summary>Does what a question asks for, and tells what a person beside the car would see.</summary>
    public string? Follow(Cue cue, int cardMm = 0)
    {
        lock (_lock)
        {
            _pressed = cue == Cue.PressButton;
            _sensors = cue == Cue.PutOnFloor ? _onFloor : _sensors;
            _aheadM = cue == Cue.PlaceCard ? (cardMm + SetbackMm) / 1000.0 : double.PositiveInfinity;
            _dark = cue switch
            {
                Cue.PlaceFloor => 0,
                Cue.TapeLeft or Cue.TapeRight => (byte)(cue == Cue.TapeLeft != _barSwapped ? 0xC0 : 0x03),
                _ => Lifted,
            };
            return cue switch
            {
                Cue.PressButton => "the button is down",
                Cue.ReleaseButton => "the button is up",
                Cue.ReadMeter => $"the meter shows {_vehicle.BatteryV:F2}",
                Cue.PlaceCard => "the card is in place",
                Cue.RemoveCard => "the card is gone",
                Cue.WatchWheels => _vehicle.PositionM == 0 ? "the wheels did not turn" : $"the wheels turned {(_motorSwapped ? "backwards" : "forwards")}",
                Cue.WatchSteering => $"the wheels point {Side(Wheels)}",
                Cue.WatchAim => $"the sensor points {Side(Aim)}",
                Cue.MeasureSteering => Protractor(Wheels),
                Cue.MeasureAim => Protractor(Aim),
                Cue.PlaceFloor => "the floor is in place",
                Cue.TapeLeft or Cue.TapeRight => "the tape is in place",
                Cue.PutOnFloor => "the car is on the floor",
                _ => null,
            };
        }
    }

    private static string Side(ServoLinkage servo) => Math.Abs(servo.OffCentreUs) <= StraightSlackUs ? "straight" : servo.LeftRad > 0 ? "left" : "right";

    private static string Protractor(ServoLinkage servo) => $"the protractor shows {Math.Abs(double.RadiansToDegrees(servo.LeftRad)):F0} {Side(servo)}";
}
