using PlatoonNode.Core.Bench;

namespace PlatoonNode.Hardware.Bench;

/// <summary>How one board kept its own tick. All but the round trip is by the board's clock.</summary>
internal sealed class TickTiming(int tickUs)
{
    /// <summary>The harness runs on a desktop, which now and then holds it up. That is no fault of the board's.</summary>
    public const double MostMissedPercent = 1;

    /// <summary>Of the tick, at the 99th percentile.</summary>
    public const double MostLateShare = 0.25;

    private int? _lastDeadlineUs;
    private bool _lastOverran;

    /// <summary>Off while the nodes boot, before time zero.</summary>
    public bool Measuring { get; set; }

    public Histogram Work { get; } = new();

    public Histogram Lateness { get; } = new();

    /// <summary>A request and its reply, less the time that the board held it.</summary>
    public Histogram RoundTrip { get; } = new();

    public (string Name, Histogram Histogram)[] Measures => [("work", Work), ("lateness", Lateness), ("round trip", RoundTrip)];

    public int LastWorkUs { get; private set; }

    /// <summary>Ticks whose work ran past the next deadline.</summary>
    public int Overruns { get; private set; }

    /// <summary>Deadlines that passed because their inputs had not come.</summary>
    public long Missed { get; private set; }

    /// <summary>Why the verdict is bad; empty where it is good.</summary>
    public IEnumerable<string> Problems
    {
        get
        {
            if (Work.Count == 0)
            {
                yield return "no tick was measured";
            }

            if (Overruns > 0)
            {
                yield return $"{Overruns:N0} of {Work.Count:N0} ticks overran";
            }

            if (Lateness.PercentileUs(99) > MostLateShare * tickUs)
            {
                yield return $"its p99 lateness of {Lateness.PercentileUs(99) / 1000.0:F1} ms is over a quarter of the tick";
            }

            if (Missed * 100 > MostMissedPercent * (Work.Count + Missed))
            {
                yield return $"the inputs missed {Missed:N0} of {Work.Count + Missed:N0} deadlines (a faster link, an idle desktop or --latency 2 may help)";
            }
        }
    }

    /// <param name="stalledTicks">Ticks before this one that a stall fault kept from the board.</param>
    public void Take(Exchange exchange, long stalledTicks = 0)
    {
        if (exchange.Kind != FrameKind.Tick)
        {
            // The car was switched off, and had no deadlines.
            _lastDeadlineUs = null;
            return;
        }

        int lateUs = Frame.SpanUs(exchange.Reply, TickSpan.Late);
        int deadlineUs = BitConverter.ToInt32(exchange.Reply, Frame.StartAt) - lateUs;
        LastWorkUs = Frame.SpanUs(exchange.Reply, TickSpan.Work);
        bool overran = (long)lateUs + LastWorkUs > tickUs;
        if (Measuring)
        {
            Work.Add(LastWorkUs);
            Lateness.Add(lateUs);
            RoundTrip.Add((long)exchange.Elapsed.TotalMicroseconds - Frame.SpanUs(exchange.Reply, TickSpan.Held));
            Overruns += overran ? 1 : 0;

            // The deadlines that an overrun or a stall cost are not the link's doing.
            Missed += _lastDeadlineUs is { } lastUs && !_lastOverran
                ? Math.Max(0, (long)Math.Round((double)(deadlineUs - lastUs) / tickUs) - 1 - stalledTicks)
                : 0;
        }

        (_lastDeadlineUs, _lastOverran) = (deadlineUs, overran);
    }
}
