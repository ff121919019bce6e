namespace PlatoonNode.Model.Scenarios;

internal sealed record NetworkSpec
{
    /// <summary>Datagrams that a socket on the ESP32 holds between two reads.</summary>
    public const int BoardQueueLimit = 6;

    /// <summary>The quality of every link that <see cref="Links"/> does not name.</summary>
    public LinkQuality Default { get; init; } = new();

    /// <summary>Where several match a link, the last one counts.</summary>
    public IReadOnlyList<LinkSpec> Links { get; init; } = [];

    /// <summary>Null derives it: see <see cref="Scenario.BeaconPeriodS"/>.</summary>
    public double? BeaconPeriodS { get; init; }

    /// <summary>Null derives it: see <see cref="Scenario.TimeoutS"/>.</summary>
    public double? TimeoutS { get; init; }

    /// <summary>Packets that each of a car's sockets can queue. Null does without the board's sockets, and delivers every packet.</summary>
    public int? QueueLimit { get; init; }

    /// <summary>Every beacon reaches every car in radio range, not only the cars that need it.</summary>
    public bool Broadcast { get; init; }

    public bool Authenticate { get; init; }

    public int PlatoonId { get; init; }

    public double LongestDelayS => Links.Select(link => link.Quality).Append(Default).Max(quality => quality.DelayS + quality.JitterS);

    public double WidestJitterS => Links.Select(link => link.Quality).Append(Default).Max(quality => quality.JitterS);

    public LinkQuality Between(int from, int to) =>
        Links.LastOrDefault(link => (link.From ?? from) == from && (link.To ?? to) == to)?.Quality ?? Default;
}

/// <summary>Delay is uniform in DelayS ± JitterS. Loss is the long-run fraction; where BurstS is not 0, losses come in outages of that mean length.</summary>
internal sealed record LinkQuality(double DelayS = 0, double JitterS = 0, double Loss = 0, double BurstS = 0);

/// <summary>A null end matches any car.</summary>
internal sealed record LinkSpec(int? From, int? To, LinkQuality Quality);
