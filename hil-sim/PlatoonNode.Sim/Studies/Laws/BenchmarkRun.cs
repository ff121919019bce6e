using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Sim.Studies.Laws;

/// <summary>What every law is put through: the leader brakes or swings, the followers are alike or not, and the radio is so good.</summary>
internal sealed record BenchmarkCase(bool Braking, bool Alike, double DelayS, double Loss);

/// <summary>One law on one case, through the firmware. Each figure is the worst follower's.</summary>
internal sealed class BenchmarkRun : IRunObserver
{
    public const string BuiltIn = "laws";

    public const double SwingMps2 = 1.5;
    public const double SwingHz = 0.2;
    public const double BrakingMps2 = 8;

    /// <summary>Braking is judged until the leader is this slow. What follows says more about the cars' standstill than about their law.</summary>
    public const double CrawlMps = 1;

    private const double BeginsAtS = 1;

    private readonly double[] _squares;
    private int _samples;

    public BenchmarkRun(Candidate candidate, BenchmarkCase conditions)
    {
        (Candidate, Case) = (candidate, conditions);
        Settings =
        [
            "platoon.guard=false", .. candidate.Settings, .. conditions.Alike ? ["follower.tau_s=0.5"] : Array.Empty<string>(),
            $"network.delay_s={conditions.DelayS}", $"network.loss={conditions.Loss}",
        ];
        Scenario scenario = ScenarioLoader.Parse(BuiltInScenarios.Text(BuiltIn)!, BuiltIn, Settings);
        Scenario = conditions.Braking
            ? BehindLeader(scenario, durationS: 15, _ => -BrakingMps2)
            : BehindLeader(scenario, durationS: 40, timeS => SwingMps2 * double.SinPi(2 * SwingHz * timeS));
        _squares = new double[scenario.Cars.Count];
        new Simulation(Scenario).Run([this], CancellationToken.None);
    }

    public Candidate Candidate { get; }

    public BenchmarkCase Case { get; }

    public string[] Settings { get; }

    public Scenario Scenario { get; }

    public double PeakGapErrorM { get; private set; }

    public double PeakCommandMps2 { get; private set; }

    public double RmsCommandMps2 => Math.Sqrt(_squares.Max() / _samples);

    /// <summary>At any time of the run.</summary>
    public bool Contact { get; private set; }

    public void Observe(double timeS, ReadOnlySpan<CarSample> cars)
    {
        bool judged = timeS >= BeginsAtS && cars[0].SpeedMps >= CrawlMps;
        _samples += judged ? 1 : 0;
        for (int car = 1; car < cars.Length; car++)
        {
            Contact |= cars[car].GapM <= 0;
            if (judged)
            {
                PeakGapErrorM = Math.Max(PeakGapErrorM, Math.Abs(cars[car].GapErrorM));
                PeakCommandMps2 = Math.Max(PeakCommandMps2, Math.Abs(cars[car].CommandMps2));
                _squares[car] += cars[car].CommandMps2 * cars[car].CommandMps2;
            }
        }
    }

    /// <summary>
    /// The leader obeys these commands through its lag. A corner in its speed would ask the impossible of the laws that pass its command on.
    /// </summary>
    private static Scenario BehindLeader(Scenario scenario, double durationS, Func<double, double> commandMps2)
    {
        double tickS = scenario.TickS, share = 1 - Math.Exp(-tickS / scenario.LeaderTauS), accelMps2 = 0;
        List<(double TimeS, double SpeedMps)> points = [(BeginsAtS, scenario.Profile.At(0).SpeedMps)];
        while (points[^1].SpeedMps > 0 && points[^1].TimeS <= durationS)
        {
            double sinceS = points.Count * tickS;
            accelMps2 += share * (commandMps2(sinceS) - accelMps2);
            points.Add((BeginsAtS + sinceS, Math.Max(0, points[^1].SpeedMps + (accelMps2 * tickS))));
        }

        return scenario with { Profile = new SpeedProfile(points), DurationS = durationS };
    }
}
