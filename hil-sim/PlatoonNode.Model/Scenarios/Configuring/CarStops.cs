using PlatoonNode.Core.Control;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Model.Scenarios.Configuring;

/// <summary>Works out one car's <see cref="Stopping"/> from its vehicle, its sensors, the road and the scenario's faults.</summary>
internal sealed class CarStops(Scenario scenario, int id)
{
    /// <summary>For a car with no stated limit: a road car on a dry road.</summary>
    private const double UsualBrakingMps2 = 6;

    /// <summary>How long the gap tracker takes to show that the car ahead has begun to brake: two over its bandwidth.</summary>
    private const double TrackerLagS = 2.0 / 12;

    /// <summary>The same for the wheel observer's estimate of the motor's error: three over its bandwidth.</summary>
    private const double ObserverLagS = 3.0 / 12;

    /// <summary>The share of its voltage that a battery loses in a long drive.</summary>
    private const double Discharge = 0.07;

    private const double LeastMarginM = 0.1;

    /// <summary>The least margin covers a wheel that is this far off its size.</summary>
    private const double UsualWheelError = 0.02;

    /// <summary>Counts coarser than this are followed more slowly, so a stop may end while the car still rolls.</summary>
    private const double FineCountM = 0.005;

    /// <summary>Under this share of its full voltage, a battery is not counted on at all.</summary>
    private const double FlatBattery = 0.75;

    private readonly CarSpec _car = scenario.Cars[id];

    /// <summary>With nothing wrong but a sensor that falls silent.</summary>
    public Stopping Sound => Braking(heldS: 0);

    /// <summary>With each of the car's faults striking at the worst moment: just as it was about to brake.</summary>
    public Stopping Planned
    {
        get
        {
            Stopping stop = Braking(HeldS);
            if (_car.ScaleCar is { } scale)
            {
                // At a crawl a stuck encoder looks like a car at rest, which is not braked. A small jump in range passes for the truth.
                double crawlM = Faults.Any(fault => fault.Kind == FaultKind.EncoderStuck)
                    ? RollM(scale, (Units.FromQ16(WheelObserver.StallSpeedQ16) + Doubt(scale).IdleMps) * (1 + scale.Mismatch)) : 0;
                double lieM = Faults.Where(fault => fault.Kind == FaultKind.RangeJump && Math.Abs(fault.Size) < 3 * RangeGateM(scale))
                    .Sum(fault => Math.Max(0, fault.Size));
                stop = stop with
                {
                    MarginM = Math.Max(stop.MarginM, crawlM) + lieM,
                    ReactionS = Faults.Any(fault => fault.IsOfSensor) ? (TrackerLagS + BlindS + HeldS) * SpeedDoubt : stop.ReactionS,
                };
            }

            return MayLosePower ? Unpowered(stop, (SeeingS + HeldS) * SpeedDoubt) : stop;
        }
    }

    /// <summary>Every scale car has a stop button. This is its stop with the power lost before the car ahead brakes.</summary>
    public Stopping? SwitchedOff => _car.ScaleCar is null ? null : Unpowered(Sound with { MarginM = 0, ReactionS = ActingS }, ActingS + HeldS);

    public bool MayLosePower => _car.ScaleCar is { } scale
        ? Stalls.AreLong(scenario, id) || Faults.Any(fault =>
            fault.Kind is FaultKind.Reboot or FaultKind.StopButton || (fault.Kind == FaultKind.BatteryLow && fault.Size < FlatBattery * scale.BatteryV))
        : Faults.Any(fault => fault.Kind == FaultKind.Reboot);

    /// <summary>The faults that strike this car before the run ends.</summary>
    public IEnumerable<FaultSpec> Faults => scenario.Faults.Where(fault => (fault.Vehicle ?? id) == id && fault.AtS <= scenario.DurationS);

    /// <summary>The command of a full stop. Cars with no stated limit all take the same one, so that none brakes harder than the next expects.</summary>
    public double FullBrakingMps2 => Math.Min(
        _car.MaxBrakingMps2 ?? Math.Max(UsualBrakingMps2, scenario.Profile.PeakBrakingMps2), MostToAskMps2);

    /// <summary>The highest speed for which a road car's braking is worked out: its limit, or ample to catch up with.</summary>
    public double FastestMps => _car.MaxSpeedMps ?? ((1.25 * TopMps) + 5);

    public double SampleS => _car.ScaleCar is { } scale ? Math.Max(scenario.TickS, 1 / scale.RangeRateHz) : scenario.TickS;

    /// <summary>Blind is so many lost, false or repeated samples in a row that chance gives it less than once in ten million.</summary>
    public double RangeTimeoutS => _car.ScaleCar is { } scale
        ? Math.Min(8, SampleS * Math.Ceiling(Math.Log(1e-7) / Math.Log(Math.Min(0.9, scale.RangeDropout + scale.RangeFalseEchoes + 0.04))))
        : 6 * SampleS;

    /// <summary>From a reading to the powertrain's answer. A motor obeys the guard at once, and any other powertrain after its lag.</summary>
    private double ActingS => _car.ScaleCar is not null
        ? scenario.LongestDeadTimeS(_car)
        : scenario.TickS + (_car.ActuatorDelayS + Math.Max(_car.TauS, _car.Torque?.TrueTauS ?? 0));

    /// <summary>A real sensor's sample may be a period old, and the tracker's lag already holds half of that.</summary>
    private double SeeingS => TrackerLagS + (_car.ScaleCar is null ? 0 : SampleS / 2) + ActingS;

    private double BlindS => _car.ScaleCar is null ? 0 : RangeTimeoutS + ActingS;

    /// <summary>For how long a stall holds the outputs.</summary>
    private double HeldS => Math.Min(Stalls.LongestS(scenario, id), Stalls.LongestHoldS(scenario));

    /// <summary>The true speed over the measured one, where the wheel slips or is not of the stated size.</summary>
    private double SpeedDoubt => _car.ScaleCar is { } scale ? (1 + Math.Max(0, scale.WheelError - UsualWheelError)) / (1 - scale.WheelSlip) : 1;

    private double DownhillMps2 => Math.Max(0, -scenario.ClimbMps2());

    private double TopMps => scenario.Profile.TopSpeedMps;

    /// <summary>
    /// A scale car is asked for little more braking than its tyres give. Any more would only wind up its observer, which would then misjudge
    /// the motor once the tyres grip again.
    /// </summary>
    private double MostToAskMps2 => _car.ScaleCar is { } scale ? 1.1 * _car.HardestBrakingMps2() / DeliveredShare(scale) : double.PositiveInfinity;

    /// <summary>A sample further than this from the track is not believed at once.</summary>
    public static double RangeGateM(ScaleCarSpec scale) => 0.06 + (6 * scale.RangeNoiseM);

    private static double MotorLagS(ScaleCarSpec scale) => scale.MotorLagS * (1 + scale.Mismatch);

    /// <summary>
    /// The least share of its command that a motor gives. One with a wrong gain needs a correction that changes with the speed.
    /// The observer's comes late, and the shorter the motor's lag, the more that costs.
    /// </summary>
    private static double DeliveredShare(ScaleCarSpec scale)
    {
        double lateS = ObserverLagS * Math.Max(1, (scale.MetresPerCount + (2 * FineCountM)) / (3 * FineCountM));
        return Math.Min(1 - Math.Min(0.5, scale.Mismatch), 1 / (1 + ((scale.Mismatch + Discharge) * lateS / scale.MotorLagS)));
    }

    private MotorDoubt Doubt(ScaleCarSpec scale) => MotorDoubt.Of(scale, scenario.ClimbMps2());

    private Stopping Braking(double heldS)
    {
        var ahead = new CarStops(scenario, Math.Max(0, id - 1));
        double reactionS = (Math.Max(SeeingS, BlindS) + heldS) * SpeedDoubt;
        double brakingMps2 = (FullStopMps2().Least / (SpeedDoubt * SpeedDoubt)) - DownhillMps2;
        double marginM = _car.ScaleCar is { } scale ? ScaleMarginM(scale) + CornerM(scale) + RunawayM(scale)
            : RoadMarginM(reactionS) + LurchM(reactionS, brakingMps2) + (id > 0 ? ahead.BackingM() : 0);
        return new(marginM, reactionS, brakingMps2, 0, ahead.FullStopMps2().Most + Math.Max(0, scenario.ClimbMps2()));
    }

    /// <summary>The least that a full stop gives on a level road, and the most that the car can ever brake there.</summary>
    private (double Least, double Most) FullStopMps2()
    {
        double hardestMps2 = _car.HardestBrakingMps2();
        if (_car.ScaleCar is { } scale)
        {
            // The firmware's limit rests on a model of the motor, so only the tyres and the motor itself bound the most.
            double weakestMps2 = MotorDoubt.LoadedBattery * scale.TopSpeedMps * (1 - scale.Mismatch) / MotorLagS(scale);
            double strongestMps2 = 2 * scale.TopSpeedMps * (1 + scale.Mismatch) / (scale.MotorLagS * (1 - scale.Mismatch));
            return (Math.Min(Math.Min(FullBrakingMps2 * DeliveredShare(scale), weakestMps2), hardestMps2), Math.Min(strongestMps2, hardestMps2));
        }

        var mismatch = TorqueMismatch.Of(_car);
        double At(double speedMps) => (mismatch.DriveGain * FullBrakingMps2) - mismatch.SurplusMps2(speedMps, 0);

        // A guarded car may catch up at any speed up to its limit. Drag and rolling resistance brake it on top of all that the tyres give.
        double fastMps = scenario.Guard ? Math.Max(TopMps, FastestMps) : TopMps;
        double resistanceMps2 = _car.Torque is { True: var real }
            ? (TorqueSpec.GravityMps2 * real.RollingResistance) + (real.DragKgPerM * fastMps * fastMps / real.MassKg) : 0;
        double least = Math.Min(hardestMps2, Math.Min(At(0), At(fastMps)));
        double most = Math.Min(hardestMps2 + resistanceMps2, Math.Max(At(0), At(fastMps)));

        // The paper's leader follows its profile whatever its limits.
        return (least, id == 0 ? Math.Max(most, scenario.Profile.PeakBrakingMps2) : most);
    }

    /// <summary>Four deviations of noise, four coarse counts, and the roll after a car with a one-channel encoder has ended its reverse duty.</summary>
    private double ScaleMarginM(ScaleCarSpec scale) => Math.Max(LeastMarginM, 0.06 + (4 * scale.RangeNoiseM))
        + (4 * Math.Max(0, scale.MetresPerCount - FineCountM))
        + (scale.EncoderChannels == 1 ? RollM(scale, Math.Min(TopMps, Units.FromQ16(MotorLaw.OneChannelReverseQ16))) : 0);

    /// <summary>At a crawl a car gives little reverse duty, so downhill it runs on for about its motor's lag before the observer has found the slope.</summary>
    private double RunawayM(ScaleCarSpec scale) => DownhillMps2 * MotorLagS(scale) * MotorLagS(scale) / 2;

    /// <summary>In a curve two cars stand at an angle, so their inner corners meet while there is still a gap along the line.</summary>
    private double CornerM(ScaleCarSpec scale) =>
        scenario.Track is { } track ? scale.Steering.WidthM / 2 * scenario.Cars[id == 0 ? ^1 : id - 1].LengthM / track.TightestRadiusM : 0;

    /// <summary>A reserve that grows with the speed, what the guard gives way to gravity, and the easing off that keeps the car from reversing.</summary>
    private double RoadMarginM(double reactionS)
    {
        double easedM = scenario.NoReverse ? 0 : FullBrakingMps2 * EasingS() * EasingS() / 2;
        return LeastMarginM + (0.05 * TopMps) + (DownhillMps2 * reactionS / 4) + easedM;
    }

    /// <summary>A slope, or a torque law that overrates the rolling resistance, pushes a car unasked for a reaction time. Then that speed must be braked away.</summary>
    private double LurchM(double reactionS, double brakingMps2)
    {
        double gainedMps = Math.Max(0, TorqueMismatch.Of(_car).RollingMps2 + DownhillMps2) * reactionS;
        return gainedMps * (reactionS + (gainedMps / (2 * Math.Max(Stopping.LeastBrakingMps2, brakingMps2))));
    }

    /// <summary>The time constant with which the guard eases off a road car's braking.</summary>
    public double EasingS() => Math.Max(0.25, 3 * (_car.ActuatorDelayS + (scenario.TickS / 2)));

    /// <summary>A road car that eases off too late, for a stall or a lag that is longer than it believes, backs by this much.</summary>
    private double BackingM()
    {
        double lateS = HeldS + Math.Max(0, (_car.Torque?.TrueTauS ?? 0) - _car.TauS);
        return scenario.NoReverse ? 0 : Math.Min(TopMps, FullStopMps2().Most * lateS) * (ActingS + EasingS());
    }

    private double RollM(ScaleCarSpec scale, double speedMps) =>
        scale.Freewheels ? speedMps * speedMps / (2 * Math.Max(Stopping.LeastBrakingMps2, _car.CoastingMps2 - DownhillMps2)) : speedMps * MotorLagS(scale);

    /// <summary>The same stop by a car that has no power from <paramref name="beforeS"/> on.</summary>
    private Stopping Unpowered(Stopping stop, double beforeS)
    {
        if (_car.ScaleCar is not { Freewheels: false } scale)
        {
            double coastingMps2 = _car.Torque is { } torque ? TorqueSpec.GravityMps2 * torque.True.RollingResistance : _car.CoastingMps2;
            return stop with { BrakingMps2 = Math.Min(stop.BrakingMps2, (coastingMps2 / (SpeedDoubt * SpeedDoubt)) - DownhillMps2) };
        }

        // A shorted motor brakes at v/T, and so rolls v·T. Above the speed at which that passes the grip, it skids first.
        double gripMps2 = Math.Max(Stopping.LeastBrakingMps2, _car.HardestBrakingMps2() - DownhillMps2);
        double skidMps = TopMps - (gripMps2 * MotorLagS(scale));
        double skidS = skidMps > 0 ? skidMps * skidMps / (2 * gripMps2 * TopMps) : 0;
        return stop with { RollS = beforeS + ((MotorLagS(scale) + skidS) * SpeedDoubt) };
    }
}
