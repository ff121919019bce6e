using PlatoonNode.Cli.Pages.Runs;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Cli.Commands;

/// <summary>All that a command does around a source of samples: progress, the files, the result table and the exit status.</summary>
internal static class RecordedRun
{
    private const double LargeTraceBytes = 1e9;

    /// <param name="warnings">The check's safety warnings, which are worked out beside the run. An interrupted run does not wait for them.</param>
    public static int Execute(
        Scenario scenario, OutputSettings settings, SampleSource source, TextWriter output, TextWriter error, CancellationToken cancel,
        Task<string[]>? warnings = null)
    {
        using var files = new RunFiles(scenario, settings);
        if (settings.TraceBytes(scenario) is > LargeTraceBytes and double bytes)
        {
            error.WriteLine($"platoon: trace.csv will take about {UserText.Size(bytes)}. --trace-period thins it, and --no-trace leaves it out.");
        }

        RunEnd end;
        int? status = null;
        try
        {
            var clock = new RunClock();
            using var progress = ProgressLine.OnTerminal(error, () => (clock.TimeS / scenario.DurationS, $"{clock.TimeS:F0} of {scenario.DurationS:F0} s"));
            end = source(progress is null ? [files] : [files, clock], cancel);
        }
        catch (OperationCanceledException) when (!files.IsEmpty)
        {
            end = new RunEnd(RunEnd.CtrlC);
        }
        catch (InputException failure) when (!files.IsEmpty)
        {
            error.WriteLine(failure.Message);
            end = new RunEnd(failure.Message);
            status = ExitStatus.Refused;
        }

        if (files.IsEmpty)
        {
            cancel.ThrowIfCancellationRequested();
            string cause = end.Interruption is null ? "" : $": {end.Interruption.TrimEnd('.')}";
            throw new InputException($"platoon: nothing was recorded, so no file was written{cause}.");
        }

        RunSummary run;
        try
        {
            run = files.Save(end);
        }
        catch (InputException again) when (again.Message == end.Interruption)
        {
            // A full disk ended the run, and has been named already.
            return ExitStatus.Refused;
        }

        ResultTable.Print(output, scenario, run, end.Interruption is null ? warnings?.GetAwaiter().GetResult() : null);
        output.WriteLine(Written.Files(files.Paths));
        return status ?? (end.Interruption == RunEnd.CtrlC ? ExitStatus.Interrupted : run.Verdict.Ok ? ExitStatus.Good : ExitStatus.BadVerdict);
    }

    /// <summary>The files of a drive, from its recording. What comes before a damaged line is kept.</summary>
    public static int OfDrive(string path, OutputSettings settings, TextWriter output, TextWriter error, CancellationToken cancel)
    {
        using var recording = new DriveRecording(path);
        using var motors = new MotorTables(settings.Folder);
        int status = Execute(recording.Scenario, settings, (observers, _) => recording.Play(observers, motors, cancel), output, error, cancel);
        if (motors.Save() is { Length: > 0 } tables)
        {
            output.WriteLine(Written.Files(tables));
        }

        return recording.Damage is { } damage ? throw damage : status;
    }

    /// <summary>How far the run has come.</summary>
    private sealed class RunClock : IRunObserver
    {
        public double TimeS { get; private set; }

        public void Observe(double timeS, ReadOnlySpan<CarSample> cars) => TimeS = timeS;
    }
}
