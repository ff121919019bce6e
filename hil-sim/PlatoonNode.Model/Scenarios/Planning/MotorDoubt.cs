using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>What a scale car's `mismatch` leaves open about its motor. A drive is given as the speed that it would reach on the level.</summary>
/// <param name="DeadBandMps">How far the true dead band may be off, beyond what the wheel observer takes in its stride. The node learns this part.</param>
/// <param name="ClimbMps">The least drive that is sure to hold the weakest such motor on the slope. It is 0 on the level and downhill.</param>
internal readonly record struct MotorDoubt(double DeadBandMps, double ClimbMps)
{
    /// <summary>The share of its full voltage that a battery keeps under load, late in a drive.</summary>
    public const double LoadedBattery = 1 - (ScaleCarSpec.LoadSag + ScaleCarSpec.Discharge);

    /// <summary>To hold a car on a battery that is flatter than this, its least drive would be too coarse for a full one.</summary>
    public const double FlattestBattery = 0.5;

    /// <summary>What the wheel observer takes in its stride.</summary>
    public const double UsualDeadBandMps = (double)WheelObserver.UsualBandQ16 / Q16.One;

    /// <summary>The least share of its full voltage on which the car goes on driving.</summary>
    public static double WeakestBattery(CarSpec car) => Math.Min(LoadedBattery, car.Tuning.GetValueOrDefault("battery_low_v") / car.ScaleCar!.BatteryV);

    public static MotorDoubt Of(CarSpec car, double climbMps2)
    {
        ScaleCarSpec scale = car.ScaleCar!;
        double bandMps = scale.DeadBandErrorMps();
        double usualMps = Math.Min(bandMps, UsualDeadBandMps);
        double holdMps = climbMps2 * scale.MotorLagS * (1 + scale.Mismatch) / (Math.Max(FlattestBattery, WeakestBattery(car)) * (1 - scale.Mismatch));
        return new(bandMps - usualMps, climbMps2 > 0 ? usualMps + holdMps : 0);
    }
}
