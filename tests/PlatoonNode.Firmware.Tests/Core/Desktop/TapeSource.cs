using PlatoonNode.Core.Tests.Desktop;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Core.Tests.Recording;

/// <summary>Makes the tape afresh from the simulator, so that it is always of today's core.</summary>
internal static class TapeSource
{
    /// <summary>It loses its range sensor and its encoder, and reboots under way.</summary>
    private const int RecordedCar = 4;

    public static byte[][] Parts()
    {
        var recorder = new TapeRecorder();
        LawRuns.Drive(recorder);
        LappingRun.Drive(recorder, car: 0);
        LappingRun.Drive(recorder, car: 2);
        ManoeuvringRun.Drive(recorder);
        EventfulRun.Drive(car => car == RecordedCar ? recorder : new LocalNode());
        return recorder.Parts();
    }
}
