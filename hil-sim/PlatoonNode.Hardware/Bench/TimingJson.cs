using System.Text.Json.Serialization;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Bench;

/// <summary>timing.json. Scripts rely on these names, which docs/bench.md lists.</summary>
internal sealed record TimingJson(int Format, Rounded TickS, int LatencyTicks, TimingJson.Board[] Nodes)
{
    public static void Write(Stream file, IEnumerable<RealTimeNode> nodes, double tickS, int latencyTicks) =>
        JsonText.Write(file, new TimingJson(Format: 1, tickS, latencyTicks, [.. nodes.Select(Of)]), TimingJsonContext.Default.TimingJson);

    private static Board Of(RealTimeNode node)
    {
        TickTiming timing = node.Timing;
        return new(
            node.Car, !timing.Problems.Any(), timing.Work.Count, timing.Overruns, timing.Missed, node.Link.Repeats,
            Of(timing.Work), Of(timing.Lateness), Of(timing.RoundTrip));
    }

    private static Dictionary<string, int> Of(Histogram durations) =>
        BenchReport.Percentiles.ToDictionary(column => column.Name, column => durations.PercentileUs(column.Percent));

    internal sealed record Board(
        int Id, bool Ok, long Ticks, int Overruns, long MissedDeadlines, long Repeats,
        Dictionary<string, int> WorkUs, Dictionary<string, int> LatenessUs, Dictionary<string, int> RoundTripUs);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(TimingJson))]
internal sealed partial class TimingJsonContext : JsonSerializerContext;
