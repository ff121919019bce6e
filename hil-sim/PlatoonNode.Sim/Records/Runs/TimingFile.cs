using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Sim.Records.Runs;

/// <summary>What a real-time bench adds to a run's folder, and any later run removes from it.</summary>
internal static class TimingFile
{
    public const string Name = "timing.json";

    public static OutputKind Kind { get; } = new("a bench's timing", "{", "\"latency_ticks\"");
}
