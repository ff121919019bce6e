using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Cli.Commands;

/// <summary>
/// Much of a short run is .NET loading and compiling each piece of code at its first use. So while one core reads the flags and the user's scenario,
/// another runs a tiny platoon and throws the results away. The real run shares nothing with it but code that is then ready.
/// </summary>
internal static class JitWarmUp
{
    private const string TinyPlatoon = """
        duration_s = 2
        [platoon]
        model = "scale-car"
        topology = "PLF"
        gap_m = 0.8
        [leader]
        speed = [[0, 0], [1, 0.5]]
        [[follower]]
        """;

    /// <summary>Nothing waits for it, and its failure would cost only time.</summary>
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(Perform);
        }
    }

    public static RunSummary Perform()
    {
        Scenario scenario = new ScenarioFile(TinyPlatoon, nameof(JitWarmUp)).BuildForRecord([]);
        var recorder = new SummaryRecorder(scenario);
        var simulation = new Simulation(scenario);
        var end = RunEnd.Of(simulation, finished: simulation.Run([recorder]));
        RunSummary run = recorder.Finish();
        SummaryFile.Write(Stream.Null, scenario, run, end);
        ResultTable.Print(TextWriter.Null, scenario, run);
        return run;
    }
}
