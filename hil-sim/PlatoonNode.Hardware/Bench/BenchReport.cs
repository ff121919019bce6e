using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Records.Logs;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Hardware.Bench;

/// <summary>What a bench knows beyond a run: how its links fared and how its boards kept time.</summary>
internal static class BenchReport
{
    public static IReadOnlyList<(string Name, double Percent)> Percentiles { get; } = [("p50", 50), ("p90", 90), ("p99", 99), ("max", 100)];

    /// <summary>A lockstep run that went well adds none, so that its files are those of `run`.</summary>
    public static IEnumerable<Criterion> Criteria(IReadOnlyList<BenchedNode> nodes)
    {
        foreach (BenchedNode node in nodes.Where(node => node.Twin.Difference is not null))
        {
            yield return new($"same_as_desktop_car_{node.Car}", false,
                $"{node.Twin.Difference} Its firmware, {FirmwareVersion.Own}, may be built from other sources.");
        }

        foreach (RealTimeNode node in nodes.OfType<RealTimeNode>())
        {
            string[] problems = [.. node.Timing.Problems];
            yield return new($"real_time_car_{node.Car}", problems.Length == 0, problems.Length == 0
                ? $"Car {node.Car} kept its tick, with at most {node.Timing.Work.MaxUs / 1000.0:F2} ms of work."
                : $"Car {node.Car} did not keep its tick: {UserText.List(problems, "and")}.");
        }
    }
}
