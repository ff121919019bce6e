using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Pages.Live;
using PlatoonNode.Cli.Pages.Runs;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Hardware.Bench;
using PlatoonNode.Hardware.Live;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon bench`: a simulation with boards in the loop as the source of a run's files.</summary>
internal sealed class BenchCommand
{
    private const string Description = """
        Simulate a platoon with some of its cars' firmware on real boards, or in processes of their own, and write the files of `run`.

        Example: platoon bench blackout --virtual
                 platoon bench blackout --node 2=/dev/ttyUSB0 --node 3=/dev/ttyUSB1 --real-time
        """;

    private readonly Command _command = new("bench", Description);
    private readonly ScenarioOptions _scenario;
    private readonly BenchOptions _bench;
    private readonly OutputOptions _output;
    private readonly LogOption _log;
    private readonly LiveOptions _live;

    private BenchCommand()
    {
        _scenario = new ScenarioOptions(_command);
        _bench = new BenchOptions(_command);
        _output = new OutputOptions(_command);
        _log = new LogOption(_command);
        _live = new LiveOptions(_command);
        _command.SetBlockingAction(Execute);
    }

    public static Command Create() => new BenchCommand()._command;

    private int Execute(ParseResult parsed, CancellationToken cancel)
    {
        InvocationConfiguration streams = parsed.InvocationConfiguration;
        Scenario scenario = _scenario.Load(parsed);
        StabilityGate.Enforce(scenario);
        BenchSettings settings = _bench.Read(parsed, scenario);
        OutputSettings files = _output.Read(parsed);
        string timingPath = Path.Combine(files.Folder, TimingFile.Name);
        RunFiles.Check(scenario, files);
        Place.Check(settings.LatencyTicks is null ? [] : [(timingPath, TimingFile.Kind)]);

        OwnLawText.Introduce(streams.Output, _scenario.Law(parsed), scenario);
        using var rig = new Rig();
        IReadOnlyDictionary<int, LinkClient> links = rig.Connect(settings, scenario.OwnLaw?.Path, cancel);
        using LiveServer? page = _live.Start(parsed, LiveSetup.Bench(scenario, car => settings.Ports.GetValueOrDefault(car, "simulated")));
        var bench = new BenchRun(scenario, settings, links, page?.Feed);
        SampleSource source = _log.Record(parsed, scenario, log => (observers, _) => bench.Run(log, observers, cancel));
        int status = RecordedRun.Execute(scenario, files, source, streams.Output, streams.Error, cancel);
        OwnLawText.PrintFailure(streams.Error, _scenario.Law(parsed));
        streams.Output.WriteLine();
        BenchText.Print(streams.Output, bench.Nodes);
        if (settings.LatencyTicks is { } latency)
        {
            using var timing = new PendingFile(timingPath, TimingFile.Kind);
            timing.Write(stream => TimingJson.Write(stream, bench.Nodes.OfType<RealTimeNode>(), scenario.TickS, latency));
            timing.Commit();
            streams.Output.WriteLine($"Wrote {UserText.Printable(timing.Path)}");
        }

        return bench.Failure is { } failure ? throw failure : status;
    }
}
