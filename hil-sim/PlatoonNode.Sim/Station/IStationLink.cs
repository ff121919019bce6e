using PlatoonNode.Sim.Radio;

namespace PlatoonNode.Sim.Station;

/// <summary>What a link has heard of the cars, which is all that the station knows of them.</summary>
internal interface IStationLink
{
    SpeedCadence Cadence { get; }

    /// <summary>Every car is heard, and <see cref="Beacon.Drives"/>. While this holds, the station asks about no single car.</summary>
    bool AllDrive { get; }

    /// <summary>The newest beacon that is believed, or null while the car is silent.</summary>
    Beacon? Newest(int car);

    bool WasEverHeard(int car);

    /// <summary>Why a silent car is silent, as far as that is known.</summary>
    string Trouble(int car);

    /// <summary>A reason not to arm the car that its beacons do not give, or null.</summary>
    string? Objection(int car);
}

/// <summary>How often a link needs the leader's speed repeated, and how often it can carry a new one.</summary>
internal readonly record struct SpeedCadence(long RepeatUs, long SoonestUs);
