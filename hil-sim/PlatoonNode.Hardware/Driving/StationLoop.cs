using System.Diagnostics;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Hardware.Driving;

/// <summary>Steps the station by this computer's clock, until its pilot has finished.</summary>
internal static class StationLoop
{
    private const int StepMs = 10;

    public static void Run(GroundStation station, RecordingWriter recording, CancellationToken cancel)
    {
        for (var clock = Stopwatch.StartNew(); !station.Pilot.Finished; Thread.Sleep(StepMs))
        {
            double nowS = clock.Elapsed.TotalSeconds;
            AbortIfDue(station.Pilot, recording, nowS, cancel);
            station.Step(nowS);
        }
    }

    /// <summary>Cars never drive unrecorded.</summary>
    public static void AbortIfDue(Pilot pilot, RecordingWriter recording, double nowS, CancellationToken cancel)
    {
        string? cause = cancel.IsCancellationRequested ? RunEnd.CtrlC
            : recording.Failure is not null ? "the recording could not be written"
            : nowS > DriveRecording.LongestS - 60 ? "the recording is full"
            : null;
        if (cause is not null)
        {
            pilot.Abort(cause);
        }
    }
}
