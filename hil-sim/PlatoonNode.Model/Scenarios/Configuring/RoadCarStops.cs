using PlatoonNode.Core.Powertrains;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Model.Scenarios.Configuring;

/// <summary>The stops of the paper's cars, whose sensors are exact and whose powertrain answers after its lag.</summary>
internal sealed class RoadCarStops(Scenario scenario, CarSpec car) : CarStops(scenario, car)
{
    public override double SampleS => Scenario.TickS;

    public override double RangeTimeoutS => 6 * SampleS;

    /// <summary>The time constant with which the guard eases off the braking.</summary>
    public double EasingS => FromQ16(RoadPowertrain.EasingQ16((int)ToUs(Car.ActuatorDelayS), (int)ToUs(Scenario.TickS)));

    protected override double SeeingS => TrackerLagS + ActingS;

    /// <summary>From a reading to the powertrain's answer.</summary>
    private double ActingS => Scenario.TickS + (Car.ActuatorDelayS + Math.Max(Car.TauS, Car.Torque?.TrueTauS ?? 0));

    protected override (double Least, double Most) FullStopMps2()
    {
        double hardestMps2 = Car.HardestBrakingMps2();
        var mismatch = TorqueMismatch.Of(Car);
        double At(double speedMps) => (mismatch.DriveGain * FullBrakingMps2) - mismatch.SurplusMps2(speedMps, 0);

        // A guarded car may catch up at any speed up to its limit. Drag and rolling resistance brake it on top of all that the tyres give.
        double fastMps = Scenario.Guard ? Math.Max(TopMps, FastestMps) : TopMps;
        double resistanceMps2 = Car.Torque is { True: var real }
            ? (TorqueSpec.GravityMps2 * real.RollingResistance) + (real.DragKgPerM * fastMps * fastMps / real.MassKg) : 0;
        double least = Math.Min(hardestMps2, Math.Min(At(0), At(fastMps)));
        double most = Math.Min(hardestMps2 + resistanceMps2, Math.Max(At(0), At(fastMps)));

        // The paper's leader follows its profile whatever its limits.
        return (least, Car.Id == 0 ? Math.Max(most, Scenario.Profile.PeakBrakingMps2) : most);
    }

    /// <summary>A reserve that grows with the speed, what the guard gives way to gravity, and the easing off that keeps the car from reversing.</summary>
    protected override double MarginM(double reactionS, double brakingMps2)
    {
        double easedM = Scenario.NoReverse ? 0 : FullBrakingMps2 * EasingS * EasingS / 2;
        double aheadBacksM = Car.Id > 0 ? new RoadCarStops(Scenario, Scenario.Cars[Car.Id - 1]).BackingM() : 0;
        return LeastMarginM + (0.05 * TopMps) + (DownhillMps2 * reactionS / 4) + easedM + LurchM(reactionS, brakingMps2) + aheadBacksM;
    }

    /// <summary>
    /// A slope, or a torque law that overrates the rolling resistance, pushes a car unasked for a reaction time. Then that speed must be braked
    /// away.
    /// </summary>
    private double LurchM(double reactionS, double brakingMps2)
    {
        double gainedMps = Math.Max(0, TorqueMismatch.Of(Car).RollingMps2 + DownhillMps2) * reactionS;
        return gainedMps * (reactionS + (gainedMps / (2 * Math.Max(Stopping.LeastBrakingMps2, brakingMps2))));
    }

    /// <summary>A road car that eases off too late, for a stall or a lag that is longer than it believes, backs by this much.</summary>
    private double BackingM()
    {
        double lateS = HeldS + Math.Max(0, (Car.Torque?.TrueTauS ?? 0) - Car.TauS);
        return Scenario.NoReverse ? 0 : Math.Clamp(FullStopMps2().Most * lateS, 0, TopMps) * (ActingS + EasingS);
    }
}
