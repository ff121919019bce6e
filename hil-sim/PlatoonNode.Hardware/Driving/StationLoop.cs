using System.Diagnostics;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Hardware.Driving;

/// <summary>Steps a drive by this computer's clock, until its station has finished.</summary>
internal static class StationLoop
{
    private const int StepMs = 10;

    public static void Run(DriveSession drive, RecordingWriter recording, CancellationToken cancel)
    {
        for (var clock = Stopwatch.StartNew(); !drive.Station.Finished; Thread.Sleep(StepMs))
        {
            double nowS = clock.Elapsed.TotalSeconds;
            AbortIfDue(drive.Station, recording, nowS, cancel);
            drive.Step(nowS);
        }
    }

    /// <summary>Cars never drive unrecorded.</summary>
    public static void AbortIfDue(GroundStation station, RecordingWriter recording, double nowS, CancellationToken cancel)
    {
        string? cause = cancel.IsCancellationRequested ? RunEnd.CtrlC
            : recording.Failure is not null ? "the recording could not be written"
            : nowS > DriveRecording.LongestS - 60 ? "the recording is full"
            : null;
        if (cause is not null)
        {
            station.Abort(cause);
        }
    }
}
