using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Studies.Identifying;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Sim.Studies.Tests.Identifying;

/// <summary>A simulated car with known values, given each duty for two seconds and read through its encoder at 50 Hz.</summary>
internal sealed record SteppedCar(double TopSpeedMps = 4.5, double LagS = 0.46, double DeadBand = 0.08, double DeadTimeS = 0.04)
{
    public const double MetresPerCount = 0.0035;

    public static readonly double[] Staircase = [0, 0.25, 0.4, 0.2, 0.7, 0.55, 0, 0.35, 0.5, 0.3, 0.45, 0];

    public double? MaxAccelMps2 { get; init; }

    public double? MaxBrakingMps2 { get; init; }

    public (double TimeS, double Duty, int Count, double SpeedMps)[] Drive(params double[] duties)
    {
        ScaleCarSpec spec = CarSettings.OneTenth.ScaleCar! with
        {
            TopSpeedMps = TopSpeedMps,
            MotorLagS = LagS,
            DeadBand = DeadBand,
            MetresPerCount = MetresPerCount,
            Mismatch = 0,
            WheelError = 0,
        };
        CarSpec car = CarSettings.OneTenth with { ActuatorDelayS = DeadTimeS };
        var road = new Road(MaxAccelMps2 ?? double.PositiveInfinity, MaxBrakingMps2 ?? double.PositiveInfinity, NoReverse: true);
        var vehicle = MotorVehicle.Draw(car, spec, startM: 0, startMps: 0, seed: 1, road);
        var sensors = new ScaleCarSensors(spec, vehicle, seed: 1, id: 0);
        var readings = new Readings();
        return [.. Enumerable.Range(0, duties.Length * 100).Select(tick =>
        {
            vehicle.AdvanceTo(tick * 20_000L);
            sensors.Read(readings, tick * 20_000L, double.PositiveInfinity, 0, ActiveFaults.None);
            vehicle.Apply(duties[tick / 100]);
            return (tick / 50.0, duties[tick / 100], readings.EncoderCount, vehicle.SpeedMps);
        })];
    }

    public StepLog Log(params double[] duties)
    {
        var rows = Drive(duties);
        return new StepLog(
            "car", "counts", [.. rows.Select(row => row.TimeS)], [.. rows.Select(row => row.Duty)],
            [.. rows.Select(row => (row.Count - rows[0].Count) * MetresPerCount)], IsDistance: true);
    }
}
