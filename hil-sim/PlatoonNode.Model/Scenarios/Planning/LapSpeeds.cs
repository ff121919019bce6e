using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using PlatoonNode.Core.Control;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>
/// How fast a car may go along the lap. A curve's limit holds from <paramref name="BeforeM"/> ahead of it to <paramref name="AfterM"/>
/// past it, which for the leader is until the last car has left it.
/// </summary>
/// <param name="TopMps">The fastest that the car would go on a straight floor.</param>
/// <param name="SteerableMps">The fastest that the steering and the crossbars allow. It is infinite where that is no limit.</param>
internal sealed record LapSpeeds(double TopMps, double SteerableMps, double LateralMps2, double BeforeM, double AfterM)
{
    /// <summary>A follower may go this many times as fast as the leader, so that it can close a gap.</summary>
    public const double CatchingUp = 1.2;

    /// <summary>A car drives at most this many depths of a crossbar in a tick, so that it sees at least four in five.</summary>
    private const double CrossbarsInTick = 1.25;

    /// <summary>The guard takes this long to bring a follower to a new limit.</summary>
    private const double GuardS = 0.6;

    private static readonly ConditionalWeakTable<Track, ConcurrentDictionary<(SteeringSpec, double, double, double), (SteeringLoop, double)>> s_loops = [];

    public static LapSpeeds For(Scenario scenario, int id)
    {
        if (id > 0)
        {
            CarSpec car = scenario.Cars[id];
            double lateralMps2 = CatchingUp * CatchingUp * car.ScaleCar!.Steering.MaxLateralMps2;
            return new LapSpeeds(FastestMps(car), LoopOf(scenario, car).SteerableMps, lateralMps2, GuardS * FastestMps(car), car.LengthM);
        }

        double topMps = scenario.Profile.TopSpeedMps;
        var leader = new LapSpeeds(
            topMps,
            scenario.Cars.Min(car => LoopOf(scenario, car).SteerableMps) / CatchingUp,
            scenario.Cars.Min(car => car.ScaleCar!.Steering.MaxLateralMps2),
            GuardS * topMps,
            scenario.LongestPlatoonM());
        double fromMps = Math.Min(topMps, leader.SteerableMps);
        double slowingM = ((fromMps * fromMps) - (leader.LateralMps2 * scenario.Track!.TightestRadiusM)) / (2 * Units.FromQ16(Leader.SlowingQ16));
        return leader with { BeforeM = leader.BeforeM + Math.Max(0, slowingM) };
    }

    /// <summary>The car's steering loop for its highest speed, or for a lower one where that loop would be too soft to hold the line.</summary>
    public static (SteeringLoop Loop, double SteerableMps) LoopOf(Scenario scenario, CarSpec car)
    {
        SteeringSpec steering = car.ScaleCar!.Steering;
        double noseM = steering.NoseM(car.LengthM);
        return s_loops.GetOrCreateValue(scenario.Track!).GetOrAdd((steering, noseM, scenario.TickS, FastestMps(car)), _ =>
        {
            double steerRad = steering.WheelbaseM / scenario.Track!.TightestRadiusM;
            for (double speedMps = Math.Min(FastestMps(car), CrossbarsInTick * Track.CrossbarDepthM / scenario.TickS); ; speedMps *= 0.9)
            {
                var loop = SteeringLoop.Design(steering, noseM, scenario.TickS, speedMps);
                bool holds = loop.PeakSensitivity(speedMps) <= SteeringLoop.MostSensitivity && loop.SteadyErrorM(speedMps, steerRad) <= SteeringLoop.MostSteadyErrorM;
                if (holds || 0.9 * speedMps < Units.FromQ16(LapPosition.CrawlQ16))
                {
                    return (loop, speedMps < FastestMps(car) ? speedMps : double.PositiveInfinity);
                }
            }
        });
    }

    /// <summary>It is infinite where the track asks for no less than <see cref="TopMps"/>.</summary>
    public double LimitMps(Track track, double positionM)
    {
        double limitMps = SteerableMps;
        double startM = 0;
        foreach (var (lengthM, curvature) in track.Segments)
        {
            if (track.WithinLap(positionM - startM + BeforeM) <= BeforeM + lengthM + AfterM)
            {
                limitMps = Math.Min(limitMps, Math.Sqrt(LateralMps2 / Math.Abs(curvature)));
            }

            startM += lengthM;
        }

        return limitMps < TopMps ? limitMps : double.PositiveInfinity;
    }

    private static double FastestMps(CarSpec car) => Math.Min(car.MaxSpeedMps ?? double.PositiveInfinity, car.ScaleCar!.TopSpeedMps);
}
