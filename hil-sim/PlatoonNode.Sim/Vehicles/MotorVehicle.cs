using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>
/// A scale car: a DC motor whose duty, past a dead band and a dead time, sets the speed that it tends to.
/// Its battery sags with load and with time. Reverse duty or a slope may roll it backwards.
/// </summary>
internal sealed class MotorVehicle : Vehicle
{
    private const long LongestStepUs = 5000;

    /// <summary>The time constant with which the battery runs down.</summary>
    private const double DischargeS = 900;

    private readonly double _fullV;
    private readonly double _topSpeedMps;
    private readonly double _lagS;
    private readonly double _deadBand;
    private readonly Road _road;
    private readonly bool _freewheels;
    private readonly double _coastingMps2;
    private readonly double _slipPerMps2;
    private double _charge = 1;
    private double _load;

    private MotorVehicle(CarSpec car, ScaleCarSpec spec, double startM, double startMps, Road road, ref SeededRandom random)
        : base(startM, startMps, Units.ToUs(TrueOf(car.ActuatorDelayS, spec.TrueDelayS, spec, ref random)))
    {
        _fullV = spec.BatteryV;
        _topSpeedMps = TrueOf(spec.TopSpeedMps, spec.TrueTopSpeedMps, spec, ref random);
        _lagS = TrueOf(spec.MotorLagS, spec.TrueMotorLagS, spec, ref random);
        _deadBand = Math.Min(0.99, TrueOf(spec.DeadBand, spec.TrueDeadBand, spec, ref random));
        _road = road;
        _freewheels = spec.Freewheels;
        _coastingMps2 = car.CoastingMps2;
        _slipPerMps2 = spec.WheelSlip / road.DrivingMps2;
        Input = startMps > 0 ? Math.Min(1, _deadBand + ((1 - _deadBand) * startMps / _topSpeedMps)) : 0;
    }

    /// <summary>A failing battery's voltage at rest, in place of the healthy one's.</summary>
    public double? FailingV { get; set; }

    /// <summary>How much further the wheel has turned than the car has gone.</summary>
    public double SlipM { get; private set; }

    public double BatteryV => (FailingV ?? (_fullV * _charge)) * (1 - (ScaleCarSpec.LoadSag * _load));

    /// <summary>A car whose true parameters are drawn around those that its node believes. With no road given, it is on a level one.</summary>
    public static MotorVehicle Draw(CarSpec car, ScaleCarSpec spec, double startM, double startMps, long seed, Road? road = null)
    {
        var random = new SeededRandom(seed, RandomUse.Vehicle, car.Id);
        return new MotorVehicle(car, spec, startM, startMps, road ?? Road.Level(car), ref random);
    }

    protected override void Integrate(long spanUs)
    {
        long steps = (spanUs + LongestStepUs - 1) / LongestStepUs;
        double h = Units.ToSeconds(spanUs) / steps;
        double drive = Math.CopySign(Math.Clamp((Math.Abs(Input) - _deadBand) / (1 - _deadBand), 0, 1), Input);
        for (long step = 0; step < steps; step++)
        {
            // T·dv/dt = w − v, by the trapezoid rule.
            double pullMps = (drive * _topSpeedMps * BatteryV / _fullV) - SpeedMps;
            var (pushMps2, frictionMps2) = Forces(drive, pullMps / (_lagS + (h / 2)));
            double tractionMps2 = _road.Limit(pushMps2 - Math.CopySign(frictionMps2, SpeedMps));
            SlipM += Math.Abs(Move(_road, pushMps2, frictionMps2, h)) * _slipPerMps2 * tractionMps2;
            _load = Math.Clamp(drive * pullMps / _topSpeedMps, 0, 1);
        }

        _charge -= (_charge - (1 - ScaleCarSpec.Discharge)) * Units.ToSeconds(spanUs) / DischargeS;
    }

    /// <summary>A value that is given takes its draw all the same, so that the car's other values stay as they were.</summary>
    private static double TrueOf(double stated, double? given, ScaleCarSpec spec, ref SeededRandom random)
    {
        double drawn = stated * (1 + random.NextWithin(spec.Mismatch));
        return given ?? drawn;
    }

    /// <summary>Splits what the motor would do into a push, which can start a car, and friction, which can only stop one.</summary>
    private (double PushMps2, double FrictionMps2) Forces(double drive, double motorMps2)
    {
        if (!_freewheels)
        {
            // On the level the motor's lag stands for all its losses. On a slope, the friction among them holds a parked car as far as it can.
            return (motorMps2, drive == 0 ? Math.Min(_coastingMps2, Math.Abs(_road.ClimbMps2)) : 0);
        }

        // A speed controller's throttle cannot brake, and its brake cannot drive.
        return drive > 0 ? (Math.Max(motorMps2, -_coastingMps2), 0)
            : (0, Math.Max(_coastingMps2, drive < 0 ? Math.Min(Math.Abs(motorMps2), _road.BrakingMps2) : 0));
    }
}
