namespace PlatoonNode.Sim.Engine;

/// <summary>A long platoon cut into runs of neighbouring cars that can tick side by side, once the cars that they share have sensed.</summary>
internal sealed class Partitions
{
    /// <summary>With fewer cars than this, a partition's tick is over before another thread has started on it.</summary>
    public const int FewestCars = 128;

    private readonly int[] _starts;

    /// <param name="listeners">The cars that get a car's beacons.</param>
    public Partitions(int cars, int count, Func<int, int[]> listeners)
    {
        _starts = [.. Enumerable.Range(0, count + 1).Select(partition => cars * partition / count)];
        Shared = [.. Enumerable.Range(0, cars).Where(car => listeners(car).Append(Math.Min(car + 1, cars - 1)).Any(other => Of(other) != Of(car)))];
    }

    /// <summary>In road order, the cars that are heard or followed from another partition.</summary>
    public int[] Shared { get; }

    public (int First, int End) this[int partition] => (_starts[partition], _starts[partition + 1]);

    private int Of(int car) => Array.BinarySearch(_starts, car) is var found && found >= 0 ? found : ~found - 1;
}
