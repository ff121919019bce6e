using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Powertrains;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>The limits of a scale car, whose sensors err and whose motor obeys the guard after its dead time.</summary>
internal sealed class ScaleCarLimits(Scenario scenario, CarSpec car, ScaleCarSpec scale) : CarLimits(scenario, car)
{
    private const double Deviations = SensorNoise.Deviations;

    /// <summary>Enough to move off.</summary>
    private const double PullAwayMps2 = 0.125;

    /// <summary>
    /// One fault is either a range that reads too far, after which the car brakes, or a loss of power, after which it rolls. A shorted
    /// motor rolls v·T, and b·T²/2 + v²/2b is at least that for any b. So one stop covers both, and b is chosen to waste the least.
    /// If the fault is a stall or a flat battery of the car ahead, the same reserve must hold the way that it may back.
    /// The car ahead counts as a wall: a noisy range shows its braking too late for its own stop to be worth more than a few centimetres.
    /// </summary>
    public override GuardLimits Promised
    {
        get
        {
            var ahead = new ScaleCarLimits(Scenario, Ahead, Ahead.ScaleCar!);
            double lieM = UsualLeapM + Math.Max(HiddenM, UnseenM(ahead) - CornerM) + TailM;
            double leastM = Math.Max(Math.Max(lieM, SurgeM), Math.Max(ahead.BackingM(HoldS), ahead.RollingBackM));

            // The guard reckons in metres of the wheel, which its trim may have made a tenth smaller. Tyres and friction act in true ones.
            double physicalMps2 = Math.Min(BrakingMps2, scale.Freewheels ? Car.CoastingMps2 - DownhillMps2 : BrakingMps2)
                / Stretch * (1 - (1.0 / OdometryCorrector.TrimParts));
            double brakingMps2 = scale.Freewheels ? physicalMps2 : Math.Min(physicalMps2, Math.Max(TopMps, 2 * leastM / LagS) / LagS);
            double reserveM = Math.Max(leastM, scale.Freewheels ? 0 : brakingMps2 * LagS * LagS / 2);
            return Limits(reserveM, brakingMps2) with { LeapM = UsualLeapM + reserveM - lieM, AheadBrakingMps2 = GuardLimits.HardestMps2 };
        }
    }

    public override GuardLimits Sound => Limits(TailM, BrakingMps2);

    /// <summary>
    /// The car is asked for little more braking than its tyres give. Any more would only wind up its observer, which would then misjudge
    /// the motor once the tyres grip again.
    /// </summary>
    public override double FullBrakingMps2 => Math.Min(base.FullBrakingMps2, 1.1 * Car.HardestBrakingMps2() / DeliveredShare);

    public override double SampleS => Math.Max(Scenario.TickS, scale.RangePeriodS(Scenario.TickS));

    /// <summary>Blind is so many lost, false or repeated samples in a row that chance gives it less than once in a thousand million.</summary>
    public override double RangeTimeoutS => Math.Min(NodeConfig.MaxTimeoutS, SampleS * InARow(MissedShare + 0.04, 1e-9));

    /// <summary>The most by which a car that brakes fully can be slower than it expects to be. Below that it gives no reverse duty.</summary>
    public double SlowestReverseMps
    {
        get
        {
            double unforeseenMps = Math.Max(0, KeenestMps2 - FullBrakingMps2) / BandwidthPerS;
            double lateMps = KeenestMps2 * ((Car.ActuatorDelayS * scale.Mismatch) + (Scenario.TickS / 2));
            double oneChannelMps = scale.EncoderChannels == 1 ? FromQ16(MotorLaw.OneChannelReverseQ16) : 0;

            // Reverse duty with no voltage behind it would let the car creep downhill for good.
            double creepMps = DownhillMps2 * LagS;

            // A speed controller's brake cannot reverse a car, and on a steep slope only reverse duty can stop one.
            return Math.Max(oneChannelMps, scale.Freewheels || DownhillMps2 > Car.CoastingMps2 ? 0
                : Math.Min(scale.TopSpeedMps, SpeedErrorMps + Math.Max(unforeseenMps + lateMps, creepMps)));
        }
    }

    /// <summary>The most braking that a full stop can give.</summary>
    public double KeenestMps2 => Math.Min((Keenness * FullBrakingMps2) + (scale.DeadBandErrorMps() / scale.MotorLagS), Car.HardestBrakingMps2());

    /// <summary>The most acceleration that the car can have.</summary>
    public double BriskestMps2 => Math.Min((Keenness * MostAccelMps2) + (scale.DeadBandErrorMps() / scale.MotorLagS), Car.GripMps2 ?? double.MaxValue);

    /// <summary>The most metres of the line for each that the rear wheels roll, since they cut a curve.</summary>
    public double CurveStretch => 1 / Math.Sqrt(1 - Math.Pow(Math.Min(0.9, scale.Steering.NoseM(Car.LengthM) / RadiusM), 2));

    /// <summary>The most by which two cars' clocks differ. Each car sets its own by a neighbour's, and takes that link for as fast each way.</summary>
    public double SkewS => Scenario.Network is { Links.Count: > 0 } network
        ? Scenario.Cars.Skip(1).Sum(car => car.Hears.Append(car.Id - 1)
            .Max(other => Math.Abs(network.Between(other, car.Id).DelayS - network.Between(car.Id, other).DelayS) / 2))
        : 0;

    protected override double? GrippingMps2 => Car.GripMps2 is { } gripMps2 ? Math.Max(PullAwayMps2, gripMps2 - Math.Max(0, Scenario.ClimbMps2())) : null;

    /// <summary>The longest lag that the motor may have.</summary>
    private double LagS => scale.MotorLagS * (1 + scale.Mismatch);

    /// <summary>The longest dead time, from the readings on. A board's work takes up to half of its tick.</summary>
    private double DeadTimeS => (Car.ActuatorDelayS * (1 + scale.Mismatch)) + (Scenario.TickS / 2);

    /// <summary>The most that the motor gives, over what its model does. A wider dead band leaves a steeper rise to the top speed.</summary>
    private double Keenness =>
        (1 + scale.Mismatch) / (1 - scale.Mismatch) * (1 - scale.DeadBand) / Math.Max(0.01, 1 - (scale.DeadBand * (1 + scale.Mismatch)));

    private double BandwidthPerS => FromQ16(WheelObserver.BandwidthForQ16(ToQ16(scale.MetresPerCount)));

    /// <summary>The wheel observer passes on half a count, and is one over its bandwidth late for an acceleration that its model lacks.</summary>
    private double SpeedErrorMps => (BandwidthPerS * scale.MetresPerCount / 2) + (((scale.Mismatch * MostAccelMps2) + DownhillMps2) / BandwidthPerS);

    /// <summary>The least share of its command that a motor gives. A wrong gain needs a correction that changes with the speed, and that comes late.</summary>
    private double DeliveredShare =>
        Math.Min(1 - Math.Min(0.5, scale.Mismatch), 1 / (1 + ((scale.Mismatch + ScaleCarSpec.Discharge) * 3 / BandwidthPerS / scale.MotorLagS)));

    /// <summary>The end of a stop, in which only the shorted motor brakes.</summary>
    private double TailM => SlowestReverseMps * LagS;

    private double RadiusM => Scenario.Track?.TightestRadiusM ?? double.PositiveInfinity;

    /// <summary>The most true metres for each that is counted. The wheel may slip or be larger than stated, and the rear wheels cut a curve.</summary>
    private double Stretch => (1 + scale.WheelError) / (1 - scale.WheelSlip) * CurveStretch;

    private double MissedShare => scale.RangeDropout + scale.RangeFalseEchoes;

    /// <summary>How far the car ahead seems to move between two samples, in all but one case in ten thousand. The radio bears out the rest.</summary>
    private double UsualLeapM => (TopMps * SampleS * InARow(MissedShare, 1e-4)) + (Deviations * scale.RangeNoiseM) + scale.MetresPerCount;

    /// <summary>What a leap can hide in: the noise and the age of the sample that it is measured from, and the error in a beacon's age.</summary>
    private double HiddenM => (Deviations * Math.Sqrt(2) * scale.RangeNoiseM) + (FastestMps / scale.RangeRateHz) + (Of(Scenario, Ahead.Id).FastestMps * SkewS);

    /// <summary>In a curve two cars stand at an angle, so their inner corners meet while there is still a gap along the line.</summary>
    private double CornerM => scale.Steering.WidthM / 2 * Ahead.LengthM / RadiusM;

    /// <summary>The drive makes up for a battery that has sagged by less than a dip. If that comes back at once, the car gains speed until its observer knows.</summary>
    private double SurgeM
    {
        get
        {
            double driveMps = Math.Min(scale.TopSpeedMps, FastestMps + (LagS * MostAccelMps2)) / (Motion.DipParts - 1);

            // A drive w too much, for a time t, takes a car w·t farther in all.
            return driveMps * (DeadTimeS + (3 / BandwidthPerS));
        }
    }

    /// <summary>On a climb, any duty frees the wheels. So a car whose battery is flat rolls back until its node gives up or the voltage returns, and its tyres stop it.</summary>
    private double RollingBackM
    {
        get
        {
            double climbMps2 = Math.Max(0, Scenario.ClimbMps2()), speedMps = climbMps2 * LagS;
            double holdingMps2 = Math.Min(scale.Freewheels ? Car.CoastingMps2 : double.PositiveInfinity, Car.HardestBrakingMps2());
            double stoppingM = speedMps * speedMps / (2 * Math.Max(GuardLimits.LeastBrakingMps2, holdingMps2 - climbMps2));
            return (speedMps * (ToSeconds(BatteryMonitor.PatienceUs) + Scenario.TickS + DeadTimeS)) + stoppingM;
        }
    }

    /// <summary>A sample further than this from the track is not believed at once.</summary>
    public static double RangeGateM(ScaleCarSpec scale) => 0.06 + (6 * scale.RangeNoiseM);

    /// <summary>How far the car backs if the reverse duty of a full stop stands for that long.</summary>
    public double BackingM(double heldS)
    {
        // The firmware leaves a car the speed v for two ticks of its drive −w. From then on the car goes v·T − w·t in all.
        double twoTicksS = 2 * Scenario.TickS;
        double speedMps = FullBrakingMps2 * (scale.MotorLagS + DeadTimeS) * twoTicksS / (scale.MotorLagS + twoTicksS);
        double driveMps = ((1 + scale.Mismatch) * speedMps * scale.MotorLagS / twoTicksS) + scale.DeadBandErrorMps();
        double backM = (driveMps * Math.Min(heldS, HoldS)) - (speedMps * scale.MotorLagS * (1 - scale.Mismatch)) + (speedMps * speedMps / (2 * FullBrakingMps2));
        return scale.Freewheels || heldS <= twoTicksS ? 0 : Math.Max(0, backM);
    }

    /// <summary>The farthest that the car rolls from a stall or a loss of power at that speed.</summary>
    public double RollM(double speedMps)
    {
        // Above the speed at which a shorted motor's braking passes the grip, the car skids first.
        double slowingMps2 = Math.Max(GuardLimits.LeastBrakingMps2, (scale.Freewheels ? Car.CoastingMps2 : Car.HardestBrakingMps2()) - DownhillMps2);
        double lagS = scale.Freewheels ? 0 : LagS;
        return (speedMps * (DeadTimeS + HoldS + lagS)) + (Math.Pow(Math.Max(0, speedMps - (slowingMps2 * lagS)), 2) / (2 * slowingMps2));
    }

    /// <summary>The firmware's limit rests on a model of the motor, so only the tyres and the motor itself bound the most.</summary>
    protected override (double Least, double Most) FullStopMps2()
    {
        double hardestMps2 = Car.HardestBrakingMps2();
        double weakestMps2 = MotorDoubt.LoadedBattery * scale.TopSpeedMps * (1 - scale.Mismatch) / LagS;
        double strongestMps2 = 2 * scale.TopSpeedMps * Keenness / scale.MotorLagS;
        return (Math.Min(Math.Min(FullBrakingMps2 * DeliveredShare, weakestMps2), hardestMps2), Math.Min(strongestMps2, hardestMps2));
    }

    /// <summary>
    /// How much of a car that has lost power on a track, and has rolled off the line, may lie nearer than what the range sensor sees of it.
    /// The sensor may see only the far corner of its tail. After a long roll it may stand beside the line, and the sensor then sees along its side.
    /// </summary>
    private double UnseenM(ScaleCarLimits ahead)
    {
        double rollM = ahead.RollM(ahead.FastestMps), widthM = Ahead.ScaleCar!.Steering.WidthM;

        // A roll of s that turns a car by ψ takes it s·ψ/2 aside. Its side shows only while ψ is under the cone's half angle.
        bool showsItsSide = rollM > (widthM / scale.Optics.Chip.ConeRad) + (2 * (UsualLeapM + TailM));
        double turnRad = rollM * Math.Max(Scenario.Track?.CurvatureSpan ?? 0, 1 / RadiusM);
        return Scenario.Track is null ? 0 : showsItsSide ? Math.Max(Ahead.LengthM, widthM) : widthM * Math.Sin(Math.Min(Math.PI / 2, turnRad));
    }

    /// <summary>The shortest run of events with that share whose chance is under the given one.</summary>
    private static double InARow(double share, double chance) => Math.Max(1, Math.Ceiling(Math.Log(chance) / Math.Log(Math.Min(0.9, share))));

    private GuardLimits Limits(double reserveM, double brakingMps2)
    {
        double sensingM = (Deviations * scale.RangeNoiseM) + scale.MetresPerCount + (SpeedErrorMps * LagS);
        double gain = Keenness * (scale.MotorLagS + DeadTimeS) / scale.MotorLagS;
        double reactionS = (1 / scale.RangeRateHz) + DeadTimeS + HoldS;
        var limits = new GuardLimits(sensingM + CornerM + reserveM, reactionS, HoldS, brakingMps2, gain, AheadBrakingMps2, -TrackerLagS)
        {
            LeapM = UsualLeapM,
            Stretch = Stretch,
            StaleS = (SampleS - Scenario.TickS) / 2,
        };
        return limits.Pushed(DownhillMps2);
    }
}
