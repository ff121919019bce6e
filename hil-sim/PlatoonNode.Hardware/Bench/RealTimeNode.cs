using System.Collections.Concurrent;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Bench;

/// <summary>
/// A node that runs each tick at a deadline of its own, and so paces the simulation. Its outputs take effect a fixed number of
/// ticks after their inputs. A reply that is late holds the simulation up: it shows in <see cref="Timing"/>, never in the results.
/// </summary>
internal sealed class RealTimeNode : BenchedNode, IDisposable
{
    private readonly BlockingCollection<(FrameKind Kind, byte[] Body)> _requests = [];
    private readonly BlockingCollection<Exchange> _answered = [];
    private readonly CancellationTokenSource _stop;
    private readonly Task _worker;
    private readonly int _latencyTicks;
    private readonly int _tickUs;
    private readonly Readings _answeredReadings = new();
    private byte[] _readings = [];
    private int _inFlight;

    public RealTimeNode(int car, LinkClient link, LogWriter? log, ILawSource? ownLaw, int tickUs, int latencyTicks, CancellationToken cancel)
        : base(car, link, log, ownLaw)
    {
        Timing = new TickTiming(tickUs);
        _latencyTicks = latencyTicks;
        _tickUs = tickUs;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);

        // A thread of its own times and repeats this link's requests while the simulation waits for another's.
        _worker = Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public TickTiming Timing { get; }

    public override void Boot(NodeConfig config, long bootNonce)
    {
        Send(FrameKind.Boot, LogFormat.BootBody(new BootRecord(config, bootNonce)));
        AwaitAllBut(0);
    }

    public override void Sense(Readings readings)
    {
        _readings = BytesOf(readings);
        AwaitAllBut(_latencyTicks - 1);
    }

    public override void Act()
    {
        if (PacketCount > Frame.MaxPackets)
        {
            throw Link.Failure($"{PacketCount} packets arrived in one tick, and real time carries {Frame.MaxPackets}. Set network.queue_limit.");
        }

        Send(FrameKind.Tick, [.. _readings, .. TakePackets()]);
    }

    public void Dispose()
    {
        _stop.Cancel();
        Task.WaitAny(_worker);
        _stop.Dispose();
        _requests.Dispose();
        _answered.Dispose();
    }

    private void Send(FrameKind kind, byte[] body)
    {
        _inFlight++;
        _requests.Add((kind, body));
    }

    private void AwaitAllBut(int count)
    {
        for (; _inFlight > count; _inFlight--)
        {
            if (!_answered.TryTake(out Exchange? exchange, Timeout.Infinite))
            {
                // The worker ends only by a cancellation or by the link's InputException, which this passes on.
                _worker.GetAwaiter().GetResult();
            }

            Take(exchange!);
            Timing.Take(exchange!, exchange!.Kind == FrameKind.Tick ? TicksSkippedBefore(exchange) : 0);
        }
    }

    /// <summary>The simulated clock runs on through a stall, so its step from one tick to the next tells how many were never sent.</summary>
    private long TicksSkippedBefore(Exchange tick)
    {
        long lastUs = _answeredReadings.ClockUs;
        NodeInputs.Read(tick.Body, 0, _answeredReadings);
        return Math.Max(0, ((_answeredReadings.ClockUs - lastUs) / _tickUs) - 1);
    }

    private void Work()
    {
        try
        {
            foreach (var (kind, body) in _requests.GetConsumingEnumerable(_stop.Token))
            {
                _answered.Add(Ask(kind, body, _stop.Token));
            }
        }
        finally
        {
            _answered.CompleteAdding();
        }
    }
}
