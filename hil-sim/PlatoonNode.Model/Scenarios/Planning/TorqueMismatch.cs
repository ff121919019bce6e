namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>
/// What the torque law's wrong estimates leave of the nonlinear car: τ·ȧ + a = b·ũ + w, with the true τ.
/// The disturbance w is the drag and rolling resistance that the law fails to cancel. Any other car has b = 1 and w = 0.
/// </summary>
/// <param name="DriveGain">b.</param>
internal readonly record struct TorqueMismatch(double DriveGain, double RollingMps2, double DragPerM, double DragLagSPerM)
{
    public static TorqueMismatch Of(CarSpec car)
    {
        if (car.Torque is not var (real, trueTauS, believed))
        {
            return new(1, 0, 0, 0);
        }

        // The force at the wheels over the force that the law meant.
        double ratio = real.Efficiency / real.WheelRadiusM * believed.WheelRadiusM / believed.Efficiency;
        double gain = ratio * believed.MassKg / real.MassKg;
        return new(
            gain,
            TorqueSpec.GravityMps2 * ((gain * believed.RollingResistance) - real.RollingResistance),
            ((ratio * believed.DragKgPerM) - real.DragKgPerM) / real.MassKg,
            2 * ((ratio * believed.DragKgPerM * car.TauS) - (real.DragKgPerM * trueTauS)) / real.MassKg);
    }

    /// <summary>The u that holds a car at an acceleration: that acceleration, but for the mismatch that the sliding term cannot absorb.</summary>
    public static double SteadyCommandMps2(CarSpec car, double speedMps, double accelMps2)
    {
        var mismatch = Of(car);
        double neededMps2 = (accelMps2 - mismatch.SurplusMps2(speedMps, accelMps2)) / mismatch.DriveGain;
        return neededMps2 - Math.Clamp(neededMps2 - accelMps2, -car.SlidingGainMps2, car.SlidingGainMps2);
    }

    /// <summary>w.</summary>
    public double SurplusMps2(double speedMps, double accelMps2) => RollingMps2 + (speedMps * ((DragPerM * speedMps) + (DragLagSPerM * accelMps2)));
}
