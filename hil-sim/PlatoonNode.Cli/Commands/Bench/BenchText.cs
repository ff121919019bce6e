using PlatoonNode.Cli.Printing;
using PlatoonNode.Hardware.Bench;

namespace PlatoonNode.Cli.Commands;

/// <summary>What `bench` prints after the result table: how each link fared, and how each board kept time.</summary>
internal static class BenchText
{
    public static void Print(TextWriter output, IReadOnlyList<BenchedNode> nodes)
    {
        foreach (BenchedNode node in nodes)
        {
            LinkClient link = node.Link;
            output.WriteLine($"{link.Place}: {node.Twin.Ticks:N0} ticks the same as the desktop build's; "
                + $"{link.Requests:N0} requests, {link.Repeats:N0} repeats, {link.StrayBytes:N0} stray bytes.");
            if (node is RealTimeNode { Timing: var timing })
            {
                List<string[]> rows = [["ms", .. BenchReport.Percentiles.Select(column => column.Name)]];
                foreach (var (name, histogram) in timing.Measures)
                {
                    rows.Add([name, .. BenchReport.Percentiles.Select(column => $"{histogram.PercentileUs(column.Percent) / 1000.0:F3}")]);
                }

                TextTable.Print(output, rows, left: [0], indent: 2);
                output.WriteLine($"  {timing.Overruns:N0} overruns and {timing.Missed:N0} missed deadlines in {timing.Work.Count:N0} ticks: "
                    + (timing.Problems.Any() ? "it did NOT keep its tick." : "it kept its tick."));
            }
        }
    }
}
