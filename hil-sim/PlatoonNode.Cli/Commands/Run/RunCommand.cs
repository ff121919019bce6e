using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Records.Logs;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon run`: the simulator as the source of a run's files.</summary>
internal static class RunCommand
{
    private const string Description = """
        Simulate a platoon with the real firmware in every car, and write summary.json, trace.csv and report.html.

        Example: platoon run stop-and-go --set network.loss=0.2 --out lossy
        """;

    public static Command Create()
    {
        var command = new Command("run", Description);
        var scenarioOptions = new ScenarioOptions(command, defaultName: "paper");
        var outputOptions = new OutputOptions(command);
        var logOption = new LogOption(command);
        command.SetBlockingAction((parsed, cancel) =>
        {
            Scenario scenario = scenarioOptions.Load(parsed);
            StabilityGate.Enforce(scenario);
            InvocationConfiguration streams = parsed.InvocationConfiguration;
            OwnLawText.Introduce(streams.Output, scenarioOptions.Law(parsed), scenario);
            SampleSource source = logOption.Record(parsed, scenario, log => Simulate(scenario, log));
            Task<string[]> warnings = Task.Run(() => PlatoonCheck.BesideRun(scenario).Messages(Severity.Hazard), CancellationToken.None);
            int status = RecordedRun.Execute(scenario, outputOptions.Read(parsed), source, streams.Output, streams.Error, cancel, warnings);
            OwnLawText.PrintFailure(streams.Error, scenarioOptions.Law(parsed));
            return status;
        });
        return command;
    }

    private static SampleSource Simulate(Scenario scenario, LogWriter? log) => (observers, cancel) =>
    {
        var simulation = new Simulation(scenario, log is null ? null : _ => LoggedNode.For(log, scenario.OwnLaw?.Code)) { Threads = Environment.ProcessorCount };
        return RunEnd.Of(simulation, finished: simulation.Run(observers, cancel));
    };
}
