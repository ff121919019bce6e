using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>The paper's nonlinear model: m·dv/dt = η·T/r − C_A·v² − m·g·f, and τ·dT/dt + T = T_des. Drag and rolling resistance oppose the motion.</summary>
internal sealed class TorqueVehicle : Vehicle
{
    private const double LongestStepS = 0.01;

    private readonly double _tauS;
    private readonly double _accelPerNm;
    private readonly double _dragPerM;
    private readonly double _rollingMps2;
    private readonly Road _road;
    private double _torqueNm;

    public TorqueVehicle(TorqueSpec spec, double startM, double startMps, long delayUs, Road road)
        : base(startM, startMps, delayUs)
    {
        Powertrain car = spec.True;
        _road = road;
        _tauS = spec.TrueTauS;
        _accelPerNm = car.Efficiency / (car.WheelRadiusM * car.MassKg);
        _dragPerM = car.DragKgPerM / car.MassKg;
        _rollingMps2 = TorqueSpec.GravityMps2 * car.RollingResistance;

        // It starts at the torque that holds its speed.
        _torqueNm = (startMps > 0 ? -Accel(0, startMps) : road.ClimbMps2) / _accelPerNm;
        Input = _torqueNm;
    }

    protected override void Integrate(long spanUs)
    {
        int steps = (int)Math.Ceiling(Units.ToSeconds(spanUs) / LongestStepS);
        double h = Units.ToSeconds(spanUs) / steps;
        double halfDecay = Math.Exp(-h / 2 / _tauS);
        for (int step = 0; step < steps; step++)
        {
            // The torque is exact. The motion is a classical Runge-Kutta step while the car rolls forwards within its grip.
            double midNm = Input + ((_torqueNm - Input) * halfDecay);
            double endNm = Input + ((midNm - Input) * halfDecay);
            double k1 = Accel(_torqueNm, SpeedMps);
            double k2 = Accel(midNm, SpeedMps + (k1 * h / 2));
            double k3 = Accel(midNm, SpeedMps + (k2 * h / 2));
            double k4 = Accel(endNm, SpeedMps + (k3 * h));
            double endMps = SpeedMps + (h * (k1 + (2 * (k2 + k3)) + k4) / 6);
            if (SpeedMps > 0 && endMps > 0 && _road.Passes(_torqueNm * _accelPerNm) && _road.Passes(endNm * _accelPerNm))
            {
                PositionM += h * (SpeedMps + (h * (k1 + k2 + k3) / 6));
                SpeedMps = endMps;
                AccelMps2 = Accel(endNm, endMps);
            }
            else
            {
                Move(_road, midNm * _accelPerNm, _rollingMps2 + (_dragPerM * SpeedMps * SpeedMps), h);
            }

            _torqueNm = endNm;
        }
    }

    /// <summary>Of a car that rolls forwards.</summary>
    private double Accel(double torqueNm, double speedMps) => (torqueNm * _accelPerNm) - (_dragPerM * speedMps * speedMps) - _rollingMps2 - _road.ClimbMps2;
}
