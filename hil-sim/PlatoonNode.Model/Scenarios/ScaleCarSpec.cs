namespace PlatoonNode.Model.Scenarios;

/// <summary>
/// A scale car as its node believes it to be. The simulated car differs from this by seeded draws
/// within <see cref="Mismatch"/>, <see cref="WheelError"/> and <see cref="ClockErrorPpm"/>.
/// </summary>
internal sealed record ScaleCarSpec
{
    /// <summary>
    /// The law sums over neighbours, so on the preset's gains a car with only one would be half as stiff as the rest. It gets this much more.
    /// </summary>
    public const double LoneNeighbourGain = 1.5;

    /// <summary>The share of its full voltage that a battery loses at the motor's stall current.</summary>
    public const double LoadSag = 0.08;

    /// <summary>The share that it loses in a long drive.</summary>
    public const double Discharge = 0.07;

    /// <summary>The speed that full duty reaches on a battery at <see cref="BatteryV"/>.</summary>
    public double TopSpeedMps { get; init; }

    /// <summary>The time constant from duty to speed.</summary>
    public double MotorLagS { get; init; }

    /// <summary>The duty below which the motor does nothing.</summary>
    public double DeadBand { get; init; }

    /// <summary>
    /// With no drive the motor is open, not shorted, and the car slows only by <see cref="CarSpec.CoastingMps2"/>. Only reverse duty brakes it, and
    /// never drives it backwards.
    /// </summary>
    public bool Freewheels { get; init; }

    /// <summary>At the limit of grip the wheel turns faster or slower than the road by this fraction, and below it in proportion.</summary>
    public double WheelSlip { get; init; }

    /// <summary>The mean, since the counts are not evenly spaced.</summary>
    public double MetresPerCount { get; init; }

    public int EncoderChannels { get; init; }

    /// <summary>The true distance per count is off by up to this fraction.</summary>
    public double WheelError { get; init; }

    /// <summary>The true top speed, lag, dead band and dead time are each off by up to this fraction.</summary>
    public double Mismatch { get; init; }

    /// <summary>This and the next three stand in place of the draws, where the scenario gives them.</summary>
    public double? TrueTopSpeedMps { get; init; }

    public double? TrueMotorLagS { get; init; }

    public double? TrueDeadBand { get; init; }

    public double? TrueDelayS { get; init; }

    public double ClockErrorPpm { get; init; }

    public double RangeRateHz { get; init; }

    /// <summary>One standard deviation.</summary>
    public double RangeNoiseM { get; init; }

    /// <summary>As the scenario gives it, or else as <see cref="Behind"/> works it out.</summary>
    public double RangeReachM { get; init; }

    public RangeOptics Optics { get; init; } = new();

    /// <summary>On this car's own tail.</summary>
    public Card Card { get; init; } = new();

    /// <summary>The fraction of range samples that are lost.</summary>
    public double RangeDropout { get; init; }

    /// <summary>The fraction of range samples that show something at a random nearer distance.</summary>
    public double RangeFalseEchoes { get; init; }

    public double BatteryV { get; init; }

    /// <summary>It has an effect only on a track.</summary>
    public SteeringSpec Steering { get; init; } = new();

    /// <summary>The drive by which the true dead band may be off, as the speed that it would reach.</summary>
    public double DeadBandErrorMps() => TopSpeedMps * DeadBand * Mismatch / (1 - DeadBand);

    /// <summary>What the floor's echo does to a range: the least shortfall at the reach that covers all nearer ones by the square law, and the most that it adds.</summary>
    public (double ShortM, double LongM) FloorEchoM()
    {
        const int RangesTried = 16;
        double brightness = 1 / Optics.Echoes(RangeReachM).Card;
        var (shortM, longM) = (0.0, 0.0);
        for (int step = 1; step <= RangesTried; step++)
        {
            double cardM = RangeReachM * step / RangesTried;
            double errorM = Optics.ErrorM(cardM, brightness);
            (shortM, longM) = (Math.Max(shortM, -errorM * Math.Pow(RangeReachM / (cardM + errorM), 2)), Math.Max(longM, errorM));
        }

        return (shortM, longM);
    }

    /// <summary>This car with its sensor on the card of that one.</summary>
    public ScaleCarSpec Behind(ScaleCarSpec ahead)
    {
        RangeOptics optics = Optics with { Target = ahead.Card };
        return this with { Optics = optics, RangeReachM = RangeReachM > 0 ? RangeReachM : optics.ReachM() };
    }

    /// <summary>
    /// From one range sample that the car uses to the next. Asking the sensor takes time, so after a sample the car waits for the whole
    /// number of ticks that is nearest to the sensor's own period, and then takes the newest.
    /// </summary>
    public double RangePeriodS(double tickS) => Math.Max(1 / RangeRateHz, tickS * Math.Floor((1 / RangeRateHz / tickS) + 0.501));

    /// <summary>The default speed limit leaves a car this much above the leader's top speed to close a gap with.</summary>
    public static double DefaultSpeedLimitMps(double leaderTopSpeedMps) => leaderTopSpeedMps + 0.5;
}
