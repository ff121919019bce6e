namespace PlatoonNode.Hardware.Live;

/// <summary>Turns a running count of packets into the share of those expected that came within the last window.</summary>
internal sealed class ArrivalRate(double expectedPerS, double beaconPeriodS)
{
    private readonly double _windowS = Math.Max(1, 10 * beaconPeriodS);
    private readonly Queue<(double TimeS, long Count)> _counts = new();

    /// <summary>Null until there is half a window to judge by, and again after the count has restarted.</summary>
    public double? Update(double timeS, long count)
    {
        while (_counts.TryPeek(out var oldest) && (timeS - oldest.TimeS > _windowS + 1e-6 || oldest.Count > count))
        {
            _counts.Dequeue();
        }

        _counts.Enqueue((timeS, count));
        var (firstS, firstCount) = _counts.Peek();
        return expectedPerS > 0 && timeS - firstS >= _windowS / 2 ? Math.Min(1, (count - firstCount) / (timeS - firstS) / expectedPerS) : null;
    }
}
