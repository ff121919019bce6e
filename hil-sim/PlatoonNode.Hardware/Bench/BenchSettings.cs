namespace PlatoonNode.Hardware.Bench;

/// <summary>Which cars are on which ports, and how they are run. A null latency is lockstep.</summary>
internal sealed record BenchSettings(IReadOnlyDictionary<int, string> Ports, int BaudRate, TimeSpan Patience, int? LatencyTicks, bool Paced)
{
    /// <summary>The port of a car for which the bench starts a node process itself.</summary>
    public const string Virtual = "virtual";
}
