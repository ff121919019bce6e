using PlatoonNode.Model.Design;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Studies.Paper;

/// <summary>One run of a built-in scenario through the firmware, with every follower's position error at every tick.</summary>
internal sealed class Experiment : IRunObserver
{
    private readonly List<double>[] _errorsM;

    public Experiment(string builtIn, TopologyKind topology, params string[] settings)
    {
        Topology = topology;
        string[] overrides = [$"platoon.topology={topology}", .. settings];
        Command =
            $"platoon run {builtIn} {string.Join(' ', overrides.Select(setting => setting.Contains('[') ? $"--set \"{setting}\"" : $"--set {setting}"))}";
        Scenario scenario = ScenarioLoader.Parse(BuiltInScenarios.Text(builtIn)!, builtIn, overrides);
        Check = PlatoonCheck.Of(scenario);
        _errorsM = [.. Check.Followers.Select(_ => new List<double>())];
        var recorder = new SummaryRecorder(scenario);
        new Simulation(scenario).Run([recorder, this], CancellationToken.None);
        Summary = recorder.Finish();
    }

    public TopologyKind Topology { get; }

    /// <summary>Repeats this run.</summary>
    public string Command { get; }

    public PlatoonCheck Check { get; }

    public RunSummary Summary { get; }

    public double TickS => Check.Scenario.TickS;

    public double EndS => Summary.DurationS;

    /// <summary>For each follower, by tick.</summary>
    public IReadOnlyList<IReadOnlyList<double>> ErrorsM => _errorsM;

    /// <summary>The largest error of any follower over the last second.</summary>
    public double FinalErrorM => PeakErrorM(EndS - 1, EndS);

    public double PeakErrorM(double fromS, double untilS) => PeakErrorsM(fromS, untilS).Max();

    /// <summary>For each follower.</summary>
    public IEnumerable<double> PeakErrorsM(double fromS, double untilS) => _errorsM.Select(errorsM => errorsM[Tick(fromS)..(Tick(untilS) + 1)].Max(Math.Abs));

    public int Tick(double timeS) => (int)Math.Round(timeS / TickS);

    public void Observe(double timeS, ReadOnlySpan<CarSample> cars)
    {
        for (int car = 1; car < cars.Length; car++)
        {
            _errorsM[car - 1].Add(cars[car].PositionErrorM);
        }
    }
}
