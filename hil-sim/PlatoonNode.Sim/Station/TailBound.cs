using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Tracks;
using PlatoonNode.Sim.Radio;
using PlatoonNode.Sim.Vehicles;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Sim.Station;

/// <summary>The leader's position can reach <paramref name="AtQ16"/>, which wraps, without touching the last car. That is so far ahead of it.</summary>
internal readonly record struct Tail(int AtQ16, double FreeM);

/// <summary>
/// How far the track is free before the leader, by the followers' word alone. While each sees the car ahead, that is the lap less the
/// lengths and the gaps. Otherwise it grows only by the least that the last car can have driven.
/// </summary>
internal sealed class TailBound
{
    /// <summary>Beacons whose samples lie further apart than this are no picture of one moment.</summary>
    private const double MostSpreadS = 0.25;

    private const double NoiseSigmas = 3;

    /// <summary>A beacon's gap is cut to whole millimetres, also where it is the sensor's reach.</summary>
    private const double GapStepM = 0.001;

    private readonly IStationLink _link;
    private readonly Sensor[] _sensors;
    private readonly double _radiusM;
    private readonly double _roomM;
    private readonly double _stretch;
    private readonly double _swerveMps2;

    // The bound is the sum of these two, in the leader's metres.
    private double _drivenM;
    private int? _offsetQ16;

    private (long TimeUs, double SpeedMps) _last;

    public TailBound(Scenario scenario, Track track, IStationLink link)
    {
        _link = link;
        _radiusM = track.TightestRadiusM;
        _sensors = [.. scenario.Cars.Zip(NodeConfigs.For(scenario), (car, config) => new Sensor(scenario, car, config))];
        _stretch = scenario.Cars.Max(car => Stretch(car.ScaleCar!) * CurveStretch(car));
        _swerveMps2 = scenario.Cars.Max(car => Math.Min(car.HardestBrakingMps2(), car.ScaleCar!.TopSpeedMps / car.ScaleCar.MotorLagS));

        // In a curve two bumpers stand at an angle of L/R, and their inner corners meet first. A body is also a chord, shorter than its arc.
        double cornerM = scenario.Cars.Max(car => car.LengthM * ((car.ScaleCar!.Steering.WidthM / (2 * _radiusM)) + ((CurveStretch(car) - 1) / 3)));
        double noiseM = NoiseSigmas * Math.Sqrt(scenario.Cars.Skip(1).Sum(car => Math.Pow(car.ScaleCar!.RangeNoiseM, 2)));
        _roomM = track.LengthM - scenario.Cars.Sum(car => car.LengthM) - cornerM - noiseM - _sensors.Skip(1).Max(sensor => sensor.EchoM);
    }

    /// <summary>Null unless the leader drives, and the followers have all seen the car ahead at one moment since it was armed or ready.</summary>
    public Tail? Now { get; private set; }

    /// <summary>Takes in the newest beacons.</summary>
    public void Step(long nowUs)
    {
        Beacon? leader = _link.Newest(0);
        if (_link.Newest(_sensors.Length - 1) is { } last)
        {
            Follow(last);
        }

        for (int id = 1; id < _sensors.Length; id++)
        {
            _sensors[id].Watch(_link.Newest(id), nowUs);
        }

        if (FreeM(nowUs) is { } freeM)
        {
            _offsetQ16 = ToWrappedQ16(leader!.Value.PositionM + (freeM / _stretch) - _drivenM);
        }
        else if (leader is { Drives: false })
        {
            // It may have been carried, placed or rebooted. One that is only silent keeps its tail, since no order reaches it after a reboot.
            _offsetQ16 = null;
        }

        Now = _offsetQ16 + ToWrappedQ16(_drivenM) is not { } atQ16 || leader is { Drives: false } ? null
            : new Tail(atQ16, leader is { } heard ? FromQ16(atQ16 - ToWrappedQ16(heard.PositionM)) : double.PositiveInfinity);
    }

    /// <summary>The most that a car drives for each metre that it counts. A follower trims its wheel to the leader's, so one figure serves all.</summary>
    private static double Stretch(ScaleCarSpec car) => (1 + car.WheelError) / (1 - car.WheelSlip);

    /// <summary>With the nose d ahead of it, the rear axle runs on the radius √(R² − d²). A car that has lost its place does not make up for that.</summary>
    private double CurveStretch(CarSpec car) => 1 / Math.Cos(Math.Min(1, Math.Asin(Math.Min(1, car.ScaleCar!.Steering.NoseM(car.LengthM) / _radiusM))));

    /// <summary>Between two beacons t apart, a car drives at least (v + v')·t/2 − a·t²/4.</summary>
    private void Follow(Beacon last)
    {
        double spanS = ToSeconds(last.TimeUs - _last.TimeUs);
        if (spanS > 0)
        {
            _drivenM += Math.Max(0, ((_last.SpeedMps + last.SpeedMps) * spanS / 2) - (_swerveMps2 * spanS * spanS / 4)) / (_stretch * _stretch);
        }

        _last = (last.TimeUs, last.SpeedMps);
    }

    /// <summary>From the leader's nose to the last car's tail, each where it was at its own beacon. Null if some gap is not known.</summary>
    private double? FreeM(long nowUs)
    {
        if (_link.Newest(0) is not { FailedChecks: ArmingChecks.None } leader)
        {
            return null;
        }

        double freeM = _roomM, laterS = 0;
        Beacon ahead = leader;
        for (int id = 1; id < _sensors.Length; id++)
        {
            if (_link.Newest(id) is not { FailedChecks: ArmingChecks.None } car || !_sensors[id].SeesCarAhead(nowUs)
                || Math.Abs(laterS = ToSeconds(car.TimeUs - leader.TimeUs)) > MostSpreadS)
            {
                return null;
            }

            freeM -= WidestGapM(_sensors[id], car, ahead, Math.Abs(laterS));
            ahead = car;
        }

        return freeM + (ahead.SpeedMps * laterS);
    }

    /// <summary>The most that the gap can be, but for noise, so long before or after the car's beacon.</summary>
    private double WidestGapM(Sensor sensor, Beacon car, Beacon ahead, double apartS)
    {
        double gapM = car.GapM;
        double movedM = (Math.Abs(ahead.SpeedMps - car.SpeedMps) * (apartS + sensor.LagS)) + (_swerveMps2 * apartS * apartS);

        // A range across a curve is short of the gap by g·(e/R + g²/24R²), where its ends are e inside the line. The car's map makes up for
        // that at one gap, for cars on the line, with e up to half a width.
        double offLineM = gapM * (Math.Abs(car.LineErrorM) + Math.Abs(ahead.LineErrorM)) / (2 * _radiusM);
        double misfitM = Math.Abs(gapM - sensor.FittedGapM) * ((sensor.AheadWidthM / (2 * _radiusM)) + (gapM * gapM / (24 * _radiusM * _radiusM)));
        double floorM = Math.Max(0, gapM - sensor.Response.RangeM(gapM));
        return gapM + GapStepM + movedM + offLineM + misfitM + floorM;
    }

    /// <summary>What the station knows of one follower's range sensor.</summary>
    private sealed class Sensor(Scenario scenario, CarSpec car, NodeConfig config)
    {
        private double _gapM;
        private long _doubtedUntilUs = long.MinValue;

        public double FittedGapM { get; } = LapPlan.For(scenario, car.Id).FittedGapM;

        public double AheadWidthM { get; } = scenario.Cars[Math.Max(0, car.Id - 1)].ScaleCar!.Steering.WidthM;

        /// <summary>Of a beacon's gap: a range sample's age, the tracker's time constant, and the beacon that only repeats it.</summary>
        public double LagS { get; } = car.ScaleCar!.RangePeriodS(scenario.TickS) + (1 / FromQ16(GapTracker.BandwidthQ16)) + scenario.BeaconPeriodS;

        /// <summary>A false echo within the tracker's gate is taken for true.</summary>
        public double EchoM => car.ScaleCar!.RangeFalseEchoes > 0 ? FromQ16(config.RangeGateQ16) : 0;

        public RangeResponse Response { get; } = new(car.ScaleCar!);

        /// <summary>A gap that leaps nearer may be false echoes. The car holds such a track for a timeout, and a further echo may renew it.</summary>
        public void Watch(Beacon? beacon, long nowUs)
        {
            double gapM = beacon?.GapM ?? _gapM;
            _doubtedUntilUs = _gapM - gapM > FromQ16(config.RangeGateQ16) ? nowUs + (2L * config.RangeTimeoutUs) : _doubtedUntilUs;
            _gapM = gapM;
        }

        public bool SeesCarAhead(long nowUs) => nowUs >= _doubtedUntilUs && _gapM < FromQ16(config.RangeReachQ16) - (2 * GapStepM);
    }
}
