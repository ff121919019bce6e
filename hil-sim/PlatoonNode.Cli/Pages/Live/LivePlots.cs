using PlatoonNode.Cli.Pages.Plots;

namespace PlatoonNode.Cli.Pages.Live;

/// <summary>The live page's panels. live-plots.js fills them from the feed.</summary>
internal static class LivePlots
{
    private const int MostLaneLabels = 8;

    /// <summary>It stands beside the track.</summary>
    public static Plot LineError { get; } = new("line-plot", [Rolling("line", "Line error", "mm; positive is to the left", -20, 20)]) { IsLive = true };

    public static Plot Platoon(int cars)
    {
        Axis lanes = Axis.Lanes([.. Enumerable.Range(0, cars).Select(id => $"{id}")]);
        int labelEvery = (cars + MostLaneLabels - 1) / MostLaneLabels;
        Panel[] panels =
        [
            Rolling("speed", "Speed", "m/s; dashed is the order", 0, 0.5),
            Rolling("gap", "Gap error", "m", -0.05, 0.05),
            Rolling("link", "Link", "% of beacons", 0, 100),
            new("modes", "Modes", "by car", new()) { Y = lanes with { Ticks = [.. lanes.Ticks!.Where((_, lane) => lane % labelEvery == 0)] } },
        ];
        return new("platoon-plot", panels) { IsLive = true };
    }

    private static Panel Rolling(string id, string title, string unit, double low, double high) =>
        new(id, title, unit, new()) { Y = new() { Includes = [low, high] } };
}
