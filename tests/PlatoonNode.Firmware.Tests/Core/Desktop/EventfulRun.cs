using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Core.Tests.Desktop;

/// <summary>Eight scale cars with every feature on, driven through every mode. From car 3 on, each has three neighbours.</summary>
internal static class EventfulRun
{
    public const int FirstWithThreeNeighbours = 3;

    private const double ReleaseAtS = 84;
    private const double StopAtS = 93;

    private const string Text = """
        duration_s = 97
        tick_s = 0.02
        fault = [
          { kind = "radio-silent", vehicle = 0, at_s = 8, until_s = 10 },
          { kind = "radio-silent", vehicle = 3, at_s = 13, until_s = 15 },
          { kind = "radio-deaf", at_s = 21, until_s = 26 },
          { kind = "range-silent", vehicle = 4, at_s = 36, until_s = 37 },
          { kind = "range-jump", vehicle = 6, at_s = 42, until_s = 43 },
          { kind = "encoder-stuck", vehicle = 4, at_s = 48, until_s = 49 },
          { kind = "reboot", vehicle = 4, at_s = 55 },
          { kind = "reboot", vehicle = 0, at_s = 63 },
          { kind = "battery-low", vehicle = 5, at_s = 72, until_s = 74 },
          { kind = "stop-button", vehicle = 7, at_s = 81, until_s = 82 },
        ]

        [platoon]
        model = "scale-car"
        topology = "TPLF"
        gap_m = 0.8
        headway_s = 0.2
        feedforward = true
        guard = true
        k_s = 0.1
        boundary_layer_mps = 0.1

        [leader]
        speed = [[0, 0], [1, 0], [4, 1.5], [23, 1.5], [23.4, 0], [27, 0], [30, 1.5], [40, 1.5], [42, 0.5], [44, 1.5], [82, 1.5], [83, 0], [87, 0], [90, 1.5]]

        [network]
        authenticate = true
        beacon_period_s = 0.02
        delay_s = 0.02
        jitter_s = 0.01
        loss = 0.2

        [[follower]]
        count = 7
        """;

    public static void Drive(Func<int, INodePort> connect, params string[] overrides)
    {
        var simulation = new Simulation(ScenarioLoader.Parse(Text, nameof(EventfulRun), overrides), connect);
        RunUntil(ReleaseAtS);
        simulation.Operator.Release();
        RunUntil(StopAtS);
        simulation.Operator.Stop();
        RunUntil(double.PositiveInfinity);

        void RunUntil(double timeS)
        {
            while (simulation.TimeS < timeS && simulation.Step())
            {
            }
        }
    }
}
