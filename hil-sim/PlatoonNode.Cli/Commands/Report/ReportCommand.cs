using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Pages.Runs;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon report`: a log as the source of a run's files.</summary>
internal static class ReportCommand
{
    private const string Description = """
        Write summary.json, trace.csv and report.html from a log, as the run that recorded it did.

        Example: platoon report out/nodes.log --out again
        """;

    public static Command Create()
    {
        var path = new Argument<string>("LOG") { Description = "A file that --log or `platoon drive` wrote, whole or cut off." };
        var command = new Command("report", Description) { path };
        var outputOptions = new OutputOptions(command);
        command.SetAction((parsed, cancel) => Task.Run(
            () =>
            {
                int status = Report(parsed.GetRequiredValue(path), outputOptions.Read(parsed), parsed.InvocationConfiguration, cancel);

                // A Ctrl-C that is only in the log did not interrupt this command.
                return status == ExitStatus.Interrupted && !cancel.IsCancellationRequested ? ExitStatus.BadVerdict : status;
            },
            cancel));
        return command;
    }

    private static int Report(string path, OutputSettings settings, InvocationConfiguration streams, CancellationToken cancel)
    {
        if (DriveRecording.IsOne(path))
        {
            return RecordedRun.OfDrive(path, settings, streams.Output, streams.Error, cancel);
        }

        using var log = new LogReader(path);
        var (scenario, source) = LogPlayback.Of(log, streams.Output);
        return RecordedRun.Execute(scenario, settings, source, streams.Output, streams.Error, cancel);
    }
}
