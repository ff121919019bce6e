namespace PlatoonNode.Hardware.Bench;

/// <summary>Percentiles of durations, at most 1 % too high, in memory that does not grow with the run.</summary>
internal sealed class Histogram
{
    private const double Ratio = 1.01;

    // Bucket b holds what is above Ratio^(b − 1), up to Ratio^b.
    private readonly long[] _buckets = new long[Bucket(int.MaxValue) + 1];

    public long Count { get; private set; }

    public int MaxUs { get; private set; }

    public void Add(long durationUs)
    {
        int clampedUs = (int)Math.Clamp(durationUs, 0, int.MaxValue);
        _buckets[Bucket(clampedUs)]++;
        Count++;
        MaxUs = Math.Max(MaxUs, clampedUs);
    }

    /// <summary>By nearest rank: that share of the durations is no longer than this.</summary>
    public int PercentileUs(double percent)
    {
        double rank = Math.Ceiling(Count * percent / 100);
        int bucket = 0;
        for (long seen = _buckets[0]; seen < rank; seen += _buckets[bucket])
        {
            bucket++;
        }

        return (int)Math.Min(MaxUs, Math.Pow(Ratio, bucket));
    }

    private static int Bucket(int durationUs) => durationUs <= 1 ? 0 : (int)Math.Ceiling(Math.Log(durationUs, Ratio));
}
