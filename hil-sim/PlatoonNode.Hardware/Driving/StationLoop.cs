using PlatoonNode.Board.Devices;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Hardware.Driving;

/// <summary>Steps a drive by this computer's clock, until its station has finished.</summary>
internal static class StationLoop
{
    private const int StepMs = 10;

    public static void Run(DriveSession drive, RecordingWriter recording, IClock clock, CancellationToken cancel)
    {
        for (long startUs = clock.NowUs; !drive.Station.Finished; clock.Sleep(StepMs))
        {
            double nowS = (clock.NowUs - startUs) / 1e6;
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
