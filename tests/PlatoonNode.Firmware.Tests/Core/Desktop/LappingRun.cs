using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Core.Tests.Desktop;

/// <summary>
/// Three cars on a small oval whose curves slow the leader. Car 2 reboots and then loses the line, and the leader loses it too.
/// So the one has to find its place again by the crossbars, and the other is placed by the station.
/// </summary>
internal static class LappingRun
{
    private const string Text = """
        duration_s = 48
        fault = [
          { kind = "reboot", vehicle = 2, at_s = 15 },
          { kind = "line-lost", vehicle = 2, at_s = 17, until_s = 17.5 },
          { kind = "line-lost", vehicle = 0, at_s = 17, until_s = 17.5 },
        ]

        [platoon]
        model = "scale-car"
        preset = "1:18"
        topology = "PLF"
        gap_m = 0.7
        feedforward = true
        max_lateral_mps2 = 0.8

        [track]
        straight_m = 3.5
        radius_m = 1
        wall_m = 0.5

        [leader]
        speed = [[0, 0], [2, 1.1], [13, 1.1], [14, 0], [18, 0], [20, 1.1]]

        [network]
        delay_s = 0.02
        jitter_s = 0.01
        loss = 0.2

        [[follower]]
        count = 2
        """;

    /// <summary>Runs it with that node as one of the cars.</summary>
    public static void Drive(INodePort node, int car) =>
        new Simulation(ScenarioLoader.Parse(Text, nameof(LappingRun)), id => id == car ? node : new LocalNode()).Run([]);
}
