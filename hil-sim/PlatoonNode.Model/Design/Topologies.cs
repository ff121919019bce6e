namespace PlatoonNode.Model.Design;

/// <summary>The paper's four information graphs, by its own names.</summary>
internal enum TopologyKind
{
    /// <summary>Predecessor following: the car ahead.</summary>
    PF,

    /// <summary>Predecessor-leader following: the car ahead and the leader.</summary>
    PLF,

    /// <summary>Two-predecessor following: the two cars ahead.</summary>
    TPF,

    /// <summary>Two-predecessor-leader following: the two cars ahead and the leader.</summary>
    TPLF,
}

internal static class Topologies
{
    /// <summary>The cars that <paramref name="car"/> hears, in rising order, each once. The leader, car 0, hears nobody.</summary>
    public static IReadOnlyList<int> Neighbours(TopologyKind kind, int car)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(car);
        return (kind, car) switch
        {
            (_, 0) => Array.Empty<int>(),
            (TopologyKind.PF, _) or (_, 1) => [car - 1],
            (TopologyKind.PLF, _) => [0, car - 1],
            (TopologyKind.TPF, _) or (_, 2) => [car - 2, car - 1],
            _ => [0, car - 2, car - 1],
        };
    }
}
