using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>The places in a vector of the model's values.</summary>
internal enum Parameter
{
    TopSpeed,
    Lag,
    DeadBand,
    DeadTime,
    MaxAccel,
    MaxBraking,

    /// <summary>Fitted with the others, but no property of the car.</summary>
    StartSpeed,
}

/// <summary>Drives the simulator's own <see cref="MotorVehicle"/> with a log's duties, so that what is fitted is what a scenario will simulate.</summary>
internal sealed class MotorModel(StepLog log)
{
    private readonly long[] _timesUs = log.TimesUs();

    public StepLog Log => log;

    public double[] LoggedMps { get; } = log.Speeds(log.Motion);

    /// <summary>The speed that a duty settles at.</summary>
    public static double SteadyMps(double[] values, double duty) =>
        values[(int)Parameter.TopSpeed] * Math.Max(0, duty - values[(int)Parameter.DeadBand]) / (1 - values[(int)Parameter.DeadBand]);

    /// <summary>One for each of <see cref="LoggedMps"/>. The model sees the duties alone, never the logged motion.</summary>
    public double[] SpeedsMps(double[] values)
    {
        ScaleCarSpec spec = CarSettings.OneTenth.ScaleCar! with
        {
            TopSpeedMps = values[(int)Parameter.TopSpeed],
            MotorLagS = values[(int)Parameter.Lag],
            DeadBand = values[(int)Parameter.DeadBand],
            Mismatch = 0,
        };

        // A step log is of a car that drives forwards, and in it reverse duty only brakes.
        var road = new Road(values[(int)Parameter.MaxAccel], values[(int)Parameter.MaxBraking], NoReverse: true);
        var vehicle = MotorVehicle.Draw(CarSettings.OneTenth with { ActuatorDelayS = 0 }, spec, startM: 0, values[(int)Parameter.StartSpeed], seed: 0, road);
        vehicle.AdvanceTo(0);
        vehicle.Apply(log.Duties[0]);

        // The dead time is applied here, where it may be negative: a logger can notice a step after the wheels have.
        long deadUs = Units.ToUs(values[(int)Parameter.DeadTime]);
        var motion = new double[_timesUs.Length];
        for (int row = 0, next = 1; row < motion.Length; row++)
        {
            for (; next < motion.Length && _timesUs[next] + deadUs <= _timesUs[row]; next++)
            {
                if (log.Duties[next] != log.Duties[next - 1])
                {
                    vehicle.AdvanceTo(Math.Max(0, _timesUs[next] + deadUs));
                    vehicle.Apply(log.Duties[next]);
                }
            }

            vehicle.AdvanceTo(_timesUs[row]);
            motion[row] = log.IsDistance ? vehicle.PositionM : vehicle.SpeedMps;
        }

        return log.Speeds(motion);
    }

    public double[] ErrorsMps(double[] values)
    {
        double[] errors = SpeedsMps(values);
        for (int row = 0; row < errors.Length; row++)
        {
            errors[row] -= LoggedMps[row];
        }

        return errors;
    }
}
