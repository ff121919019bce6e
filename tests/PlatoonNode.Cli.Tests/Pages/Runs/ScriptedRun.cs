using System.Text.Json;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Cli.Pages.Runs;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Cli.Pages.Tests.Runs;

/// <summary>Makes a run's files from samples that a test dictates, in a folder of its own.</summary>
internal sealed class ScriptedRun(int followers = 2, string source = "scripted.toml", params string[] overrides) : IDisposable
{
    public ScratchFolder Folder { get; } = new();

    public Scenario Scenario { get; } = ScenarioLoader.Parse(
        $"""
        duration_s = 1
        [platoon]
        topology = "PF"
        gap_m = 10
        [leader]
        speed = [[0, 10]]
        [[follower]]
        tau_s = 0.4
        gains = [1, 2, 1]
        count = {followers}
        """,
        source,
        overrides);

    public OutputSettings Settings => new(Folder.Root);

    public string Output { get; private set; }

    public JsonElement Summary => JsonElement.Parse(File.ReadAllText(Folder.PathTo("summary.json")));

    public string[] Files => [.. Directory.GetFiles(Folder.Root).Select(Path.GetFileName).Order()];

    /// <summary>Ticks 0 to <paramref name="ticks"/> of a platoon in place, as changed by (tick, car, sample), and then the ending.</summary>
    public int Record(int ticks, Func<int, int, CarSample, CarSample> change = null, OutputSettings settings = null, Func<RunEnd> end = null)
    {
        using var output = new StringWriter();
        int status = RecordedRun.Execute(Scenario, settings ?? Settings, Source, output, output, CancellationToken.None);
        Output = output.ToString();
        return status;

        RunEnd Source(IReadOnlyList<IRunObserver> observers, CancellationToken cancel)
        {
            var cars = new CarSample[Scenario.Cars.Count];
            for (int tick = 0; tick <= ticks; tick++)
            {
                for (int i = 0; i < cars.Length; i++)
                {
                    var inPlace = new CarSample { PositionM = (tick * 0.1) - (10 * i), SpeedMps = 10, GapM = i == 0 ? double.NaN : 10 };
                    cars[i] = change?.Invoke(tick, i, inPlace) ?? inPlace;
                }

                foreach (IRunObserver observer in observers)
                {
                    observer.Observe(tick * 0.01, cars);
                }
            }

            return end?.Invoke() ?? new RunEnd();
        }
    }

    public void Dispose() => Folder.Dispose();
}
