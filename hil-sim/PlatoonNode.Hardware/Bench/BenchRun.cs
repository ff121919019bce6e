using System.Diagnostics;
using PlatoonNode.Hardware.Live;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Records.Logs;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Hardware.Bench;

/// <summary>The simulation of `run`, with some of its nodes at the far end of links.</summary>
internal sealed class BenchRun(Scenario scenario, BenchSettings settings, IReadOnlyDictionary<int, LinkClient> links, LiveFeed? feed)
{
    private readonly List<BenchedNode> _benched = [];
    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private double _wallAtZeroS = double.NegativeInfinity;
    private long _ticksSeen;

    public IReadOnlyList<BenchedNode> Nodes => _benched;

    /// <summary>The link's or the log's, if one ended the run.</summary>
    public InputException? Failure { get; private set; }

    public RunEnd Run(LogWriter? log, IReadOnlyList<IRunObserver> observers, CancellationToken cancel)
    {
        INodePort[] nodes = [.. scenario.Cars.Select(car => Connect(car.Id, log, cancel))];
        try
        {
            var simulation = new Simulation(scenario, car => nodes[car]);
            IRunObserver[] page = feed is null ? [] : [new LiveBench(feed, scenario, simulation, nodes) { Loop = car => FiguresOf(nodes[car]) }];
            RunEnd end = RunEnd.Of(simulation, finished: Step(simulation, [.. observers, .. page], cancel));
            return end with { Interruption = Failure?.Message ?? end.Interruption, Criteria = [.. BenchReport.Criteria(_benched)] };
        }
        finally
        {
            foreach (RealTimeNode node in _benched.OfType<RealTimeNode>())
            {
                node.Dispose();
            }
        }
    }

    private static LoopTiming? FiguresOf(INodePort node) => node is RealTimeNode { Timing: var timing }
        ? new LoopTiming(timing.LastWorkUs, timing.Work.MaxUs, timing.Lateness.MaxUs, timing.Overruns, SendFailures: 0)
        : null;

    private INodePort Connect(int car, LogWriter? log, CancellationToken cancel)
    {
        if (!links.TryGetValue(car, out LinkClient? link))
        {
            return LoggedNode.For(log, scenario.OwnLaw?.Code);
        }

        _benched.Add(settings.LatencyTicks is { } latency
            ? new RealTimeNode(car, link, log, scenario.OwnLaw?.Code, (int)Units.ToUs(scenario.TickS), latency, cancel)
            : new LockstepNode(car, link, log, scenario.OwnLaw?.Code, cancel));
        return _benched[^1];
    }

    /// <summary>Returns whether the run reached its end.</summary>
    private bool Step(Simulation simulation, IRunObserver[] observers, CancellationToken cancel)
    {
        try
        {
            while (simulation.Step())
            {
                if (simulation.TimeS >= 0)
                {
                    simulation.Show(observers);
                    Pace(simulation.TimeS, cancel);
                }

                cancel.ThrowIfCancellationRequested();
            }

            return true;
        }
        catch (Exception failure) when (failure is InputException or OperationCanceledException)
        {
            Failure = failure as InputException;
            return false;
        }
    }

    /// <summary>In real time the boards set the pace, and the desktop's clock does only while they are all switched off.</summary>
    private void Pace(double timeS, CancellationToken cancel)
    {
        long ticks = 0;
        foreach (RealTimeNode node in _benched.OfType<RealTimeNode>())
        {
            node.Timing.Measuring = true;
            ticks += node.Timing.Work.Count;
        }

        // A little lead is allowed, so that no sleep comes between a board and its next inputs. Lost time is not made up.
        double wallAtZeroS = _wall.Elapsed.TotalSeconds - timeS;
        _wallAtZeroS = ticks != _ticksSeen ? wallAtZeroS : Math.Max(_wallAtZeroS, wallAtZeroS);
        _ticksSeen = ticks;
        double leadS = _wallAtZeroS - wallAtZeroS - (2 * scenario.TickS);
        if (leadS > 0 && (settings.Paced || settings.LatencyTicks is not null))
        {
            cancel.WaitHandle.WaitOne(TimeSpan.FromSeconds(leadS));
        }
    }
}
