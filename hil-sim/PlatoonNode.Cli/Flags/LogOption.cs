using System.CommandLine;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Records.Logs;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Cli.Flags;

/// <summary>The --log flag of every command that runs nodes.</summary>
internal sealed class LogOption
{
    private readonly Option<string?> _path = new("--log")
    {
        Description = "Record every node's inputs and outputs, for `platoon replay` and `platoon report`.",
        HelpName = "FILE",
    };

    /// <summary>Adds the flag to the command.</summary>
    public LogOption(Command command) => command.Options.Add(_path);

    public LogWriter? Open(ParseResult parsed) => parsed.GetValue(_path) is not { } path ? null
        : string.IsNullOrWhiteSpace(path) ? throw new InputException("platoon: --log is empty. Give it a path.")
        : new LogWriter(path);

    /// <summary>Logs a source's scenario, samples and end. The source is given the log, if there is one, for its nodes.</summary>
    public SampleSource Record(ParseResult parsed, Scenario scenario, Func<LogWriter?, SampleSource> source) => (observers, cancel) =>
    {
        using LogWriter? log = Open(parsed);
        log?.Write(new ScenarioRecord(scenario));
        RunEnd end = source(log)(log is null ? observers : [.. observers, log], cancel);
        log?.Write(new EndRecord(end));
        return end;
    };
}
