using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Sim.Radio;

/// <summary>
/// What a car says of itself, in SI units: the desktop's one reader of a beacon's bytes. It is a view of them, and decodes a field
/// when that is asked for, so whoever keeps one while its buffer is reused takes a <see cref="Copy"/>. The tag is not looked at.
/// </summary>
internal readonly struct Beacon(byte[] packet)
{
    public int Car => BitConverter.ToUInt16(packet, Packet.CarAt);

    /// <summary>It is of an earlier version of the packet, so only <see cref="Car"/> can be read.</summary>
    public bool IsOlder => packet[Packet.HeaderAt] == Packet.Magic && packet[Packet.HeaderAt + 1] >> 4 < Packet.Version;

    public int Sequence => BitConverter.ToUInt16(packet, Packet.SequenceAt);

    /// <summary>When the state was sampled, on the car's clock.</summary>
    public long TimeUs => BitConverter.ToInt64(packet, Packet.TimeAt);

    /// <summary>The car's clock is platoon time.</summary>
    public bool Synced => (packet[Packet.FlagsAt] & Packet.SyncedFlag) != 0;

    /// <summary>The car that it asks for the time, <see cref="Packet.Everyone"/> for an emergency stop, or <see cref="Packet.Nobody"/>.</summary>
    public int Attention => BitConverter.ToUInt16(packet, Packet.AttentionAt);

    /// <summary>Whose question for the time it answers, and the time in that question.</summary>
    public (int Car, long TimeUs) Echo => (BitConverter.ToUInt16(packet, Packet.EchoCarAt), BitConverter.ToInt64(packet, Packet.EchoTimeAt));

    /// <summary>On a track, the word that says where the car's tail is, or 0 if it cannot tell. Null where an answer takes its place.</summary>
    public int? Tail => Echo.Car == Packet.Nobody ? BitConverter.ToInt32(packet, Packet.TailAt) & Packet.TailMask : null;

    /// <summary>That tail's place on the lap, if the car knows it.</summary>
    public (double AtM, double DoubtM)? TailPlace => Tail is { } tail && tail >> 16 > 0 ? ((tail & 0xFFFF) / 64.0, (tail >> 16) / 64.0) : null;

    /// <summary>It wraps at ±32,768 m, and starts again when the leader reboots.</summary>
    public double PositionM => FromQ16(BitConverter.ToInt32(packet, Packet.PositionAt));

    /// <summary>In 1/256 m. It wraps.</summary>
    public int OdometerQ8 => BitConverter.ToUInt16(packet, Packet.OdometerAt);

    public double SpeedMps => FromQ16(BitConverter.ToInt32(packet, Packet.SpeedAt));

    public double AccelMps2 => FromQ16(BitConverter.ToInt32(packet, Packet.AccelAt));

    public double CommandMps2 => FromQ16(BitConverter.ToInt16(packet, Packet.CommandAt) << 8);

    /// <summary>With nothing in sight, the range sensor's reach.</summary>
    public double GapM => BitConverter.ToInt16(packet, Packet.GapAt) / 1000.0;

    public double BatteryV => BitConverter.ToUInt16(packet, Packet.BatteryAt) / 1000.0;

    /// <summary>How many of its neighbours the car can use.</summary>
    public int Heard => packet[Packet.HeardAt];

    public bool Guarded => (packet[Packet.FlagsAt] & Packet.GuardedFlag) != 0;

    public Mode Mode => ModeTable.Row(Cause).Mode;

    /// <summary>A code that is no cause reads as the worst.</summary>
    public Cause Cause => (Cause)Math.Min(packet[Packet.CauseAt] & Packet.CauseMask, (int)Cause.StopButton);

    /// <summary>The car is armed, and nothing is latched that would need a person.</summary>
    public bool Drives => !ModeTable.Row(Cause).Latches;

    /// <summary>Names the formation that the car has.</summary>
    public int Epoch => packet[Packet.CauseAt] >> Packet.EpochShift;

    public Role Role => (Role)(packet[Packet.FlagsAt] & Packet.RoleMask);

    public ArmingChecks FailedChecks => (ArmingChecks)BitConverter.ToUInt16(packet, Packet.ChecksAt);

    /// <summary>To the left of the line. It is 0 without a track.</summary>
    public double LineErrorM => (sbyte)packet[Packet.LineErrorAt] / 1000.0;

    /// <summary>The bytes are a beacon, of this version of the protocol and of that platoon.</summary>
    public bool IsOf(int platoonId) => BitConverter.ToInt32(packet, Packet.HeaderAt) == Packet.Header(Packet.BeaconKind, platoonId);

    public Beacon Copy() => new(packet[..Packet.Size]);
}
