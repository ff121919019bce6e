using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Powertrains;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Model.Scenarios.Configuring;

/// <summary>The stops of a scale car, whose sensors err and whose motor obeys the guard after its dead time.</summary>
internal sealed class ScaleCarStops(Scenario scenario, CarSpec car, ScaleCarSpec scale) : CarStops(scenario, car)
{
    /// <summary>The least margin covers a wheel that is this far off its size.</summary>
    private const double UsualWheelError = 0.02;

    /// <summary>Counts coarser than this are followed more slowly, so a stop may end while the car still rolls.</summary>
    private const double FineCountM = 0.005;

    /// <summary>Under this share of its full voltage, a battery is not counted on at all.</summary>
    private const double FlatBattery = 0.75;

    public override Stopping SwitchedOff => Unpowered(Sound with { MarginM = 0, ReactionS = ActingS }, ActingS + HeldS);

    public override bool MayLosePower => base.MayLosePower || Stalls.AreLong(Scenario, Car.Id)
        || Faults.Any(fault => fault.Kind == FaultKind.StopButton || (fault.Kind == FaultKind.BatteryLow && fault.Size < FlatBattery * scale.BatteryV));

    /// <summary>
    /// The car is asked for little more braking than its tyres give. Any more would only wind up its observer, which would then misjudge
    /// the motor once the tyres grip again.
    /// </summary>
    public override double FullBrakingMps2 => Math.Min(base.FullBrakingMps2, 1.1 * Car.HardestBrakingMps2() / DeliveredShare());

    public override double SampleS => Math.Max(Scenario.TickS, scale.RangePeriodS(Scenario.TickS));

    /// <summary>Blind is so many lost, false or repeated samples in a row that chance gives it less than once in ten million.</summary>
    public override double RangeTimeoutS =>
        Math.Min(8, SampleS * Math.Ceiling(Math.Log(1e-7) / Math.Log(Math.Min(0.9, scale.RangeDropout + scale.RangeFalseEchoes + 0.04))));

    /// <summary>A sample may be a period old, and the tracker's lag already holds half of that. It may also have lain in the sensor, unasked for.</summary>
    protected override double SeeingS => TrackerLagS + (SampleS / 2) + (SampleS > 1 / scale.RangeRateHz ? SampleS - Scenario.TickS : 0) + ActingS;

    protected override double BlindS => RangeTimeoutS + ActingS;

    /// <summary>The wheel may slip, or not be of the stated size.</summary>
    protected override double SpeedDoubt => (1 + Math.Max(0, scale.WheelError - UsualWheelError)) / (1 - scale.WheelSlip);

    protected override Stopping WithFaults
    {
        get
        {
            // At a crawl a stuck encoder looks like a car at rest, which is not braked. A small jump in range passes for the truth.
            double crawlMps = (Units.FromQ16(WheelObserver.StallSpeedQ16) + MotorDoubt.Of(scale, Scenario.ClimbMps2()).IdleMps) * (1 + scale.Mismatch);
            double crawlM = Faults.Any(fault => fault.Kind == FaultKind.EncoderStuck) ? RollM(crawlMps) : 0;
            double lieM = Faults.Where(fault => fault.Kind == FaultKind.RangeJump && Math.Abs(fault.Size) < 3 * RangeGateM(scale))
                .Sum(fault => Math.Max(0, fault.Size));
            Stopping stop = base.WithFaults;
            return stop with
            {
                MarginM = Math.Max(stop.MarginM, crawlM) + lieM,
                ReactionS = Faults.Any(fault => fault.IsOfSensor) ? (TrackerLagS + BlindS + HeldS) * SpeedDoubt : stop.ReactionS,
            };
        }
    }

    /// <summary>How long the wheel observer takes to find the motor's error: three over its bandwidth.</summary>
    private static double ObserverLagS => 3 / Units.FromQ16(WheelObserver.BandwidthQ16);

    private double ActingS => Scenario.LongestDeadTimeS(Car);

    private double MotorLagS => scale.MotorLagS * (1 + scale.Mismatch);

    /// <summary>A sample further than this from the track is not believed at once.</summary>
    public static double RangeGateM(ScaleCarSpec scale) => 0.06 + (6 * scale.RangeNoiseM);

    /// <summary>The firmware's limit rests on a model of the motor, so only the tyres and the motor itself bound the most.</summary>
    protected override (double Least, double Most) FullStopMps2()
    {
        double hardestMps2 = Car.HardestBrakingMps2();
        double weakestMps2 = MotorDoubt.LoadedBattery * scale.TopSpeedMps * (1 - scale.Mismatch) / MotorLagS;
        double strongestMps2 = 2 * scale.TopSpeedMps * (1 + scale.Mismatch) / (scale.MotorLagS * (1 - scale.Mismatch));
        return (Math.Min(Math.Min(FullBrakingMps2 * DeliveredShare(), weakestMps2), hardestMps2), Math.Min(strongestMps2, hardestMps2));
    }

    protected override double MarginM(double reactionS, double brakingMps2) => SensingM() + CornerM() + RunawayM();

    protected override Stopping Unpowered(Stopping stop, double beforeS)
    {
        if (scale.Freewheels)
        {
            return base.Unpowered(stop, beforeS);
        }

        // A shorted motor brakes at v/T, and so rolls v·T. Above the speed at which that passes the grip, it skids first.
        double gripMps2 = Math.Max(Stopping.LeastBrakingMps2, Car.HardestBrakingMps2() - DownhillMps2);
        double skidMps = TopMps - (gripMps2 * MotorLagS);
        double skidS = skidMps > 0 ? skidMps * skidMps / (2 * gripMps2 * TopMps) : 0;
        return stop with { RollS = beforeS + ((MotorLagS + skidS) * SpeedDoubt) };
    }

    /// <summary>
    /// The least share of its command that a motor gives. One with a wrong gain needs a correction that changes with the speed.
    /// The observer's comes late, and the shorter the motor's lag, the more that costs.
    /// </summary>
    private double DeliveredShare()
    {
        double lateS = ObserverLagS * Math.Max(1, (scale.MetresPerCount + (2 * FineCountM)) / (3 * FineCountM));
        return Math.Min(1 - Math.Min(0.5, scale.Mismatch), 1 / (1 + ((scale.Mismatch + ScaleCarSpec.Discharge) * lateS / scale.MotorLagS)));
    }

    /// <summary>Four deviations of noise, four coarse counts, and the roll after a car with a one-channel encoder has ended its reverse duty.</summary>
    private double SensingM() => Math.Max(LeastMarginM, 0.06 + (4 * scale.RangeNoiseM))
        + (4 * Math.Max(0, scale.MetresPerCount - FineCountM))
        + (scale.EncoderChannels == 1 ? RollM(Math.Min(TopMps, Units.FromQ16(MotorLaw.OneChannelReverseQ16))) : 0);

    /// <summary>At a crawl a car gives little reverse duty, so downhill it runs on for about its motor's lag before the observer has found the slope.</summary>
    private double RunawayM() => DownhillMps2 * MotorLagS * MotorLagS / 2;

    /// <summary>In a curve two cars stand at an angle, so their inner corners meet while there is still a gap along the line.</summary>
    private double CornerM() =>
        Scenario.Track is { } track ? scale.Steering.WidthM / 2 * Scenario.Cars[Car.Id == 0 ? ^1 : Car.Id - 1].LengthM / track.TightestRadiusM : 0;

    private double RollM(double speedMps) =>
        scale.Freewheels ? speedMps * speedMps / (2 * Math.Max(Stopping.LeastBrakingMps2, Car.CoastingMps2 - DownhillMps2)) : speedMps * MotorLagS;
}
