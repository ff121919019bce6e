using PlatoonNode.Cli.Pages.Live;
using PlatoonNode.Hardware.Bench;
using PlatoonNode.Hardware.Live;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Records.Drives;

namespace PlatoonNode.Cli.Pages.Tests.Live;

/// <summary>Three simulated cars behind a live page. They move only when the test steps them, so no result depends on the machine's speed.</summary>
internal sealed class BenchRig : IDisposable
{
    public const string HostName = "<img src=x onerror=alert(1)>";

    private const string Text = """
        duration_s = 600
        [platoon]
        model = "scale-car"
        topology = "PLF"
        gap_m = 0.8
        [leader]
        speed = [[0, 0], [2, 1]]
        [[follower]]
        count = 2
        """;

    private readonly LiveBench _view;

    public BenchRig(int port = 0, params string[] overrides)
    {
        Scenario scenario = ScenarioLoader.Parse(Text, "rig.toml", overrides);
        INodePort[] nodes = [.. scenario.Cars.Select(_ => new LocalNode())];
        Simulation = new Simulation(scenario, id => nodes[id]);
        Server = new LiveServer(new LiveFeed(LiveSetup.Bench(scenario, id => id == 2 ? HostName : "simulated")), port);
        _view = new LiveBench(Server.Feed, scenario, Simulation, nodes) { Loop = id => id == 2 ? new LoopTiming(4200, 6100, 900, 3, 0) : null };
    }

    public Simulation Simulation { get; }

    public LiveServer Server { get; }

    public LiveFrame Now => Server.Feed.Since(long.MaxValue).Frames.Single();

    public void Run(double forS)
    {
        for (double untilS = Math.Max(0, Simulation.TimeS) + forS; Simulation.TimeS < untilS && Simulation.Step();)
        {
            if (Simulation.TimeS >= 0)
            {
                _view.Observe(Simulation.TimeS, Simulation.Samples);
            }
        }
    }

    /// <summary>Waits for an order to arrive, and leaves it in the queue.</summary>
    public async Task<LiveOrder> NextOrderAsync()
    {
        LiveOrder order = null;
        await Workbench.UntilAsync(() => (order = Server.Feed.Orders.Take().FirstOrDefault()) is not null, "an order has come");
        Server.Feed.Orders.Add(order);
        return order;
    }

    public void Dispose() => Server.Dispose();
}
