using System.Text.Json.Serialization;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Manoeuvres;

namespace PlatoonNode.Sim.Records.Drives;

/// <summary>What a car says of itself, in SI units. The names of the fields are those of the recording.</summary>
/// <param name="PositionM">It wraps at ±32,768 m, and starts again when the leader reboots.</param>
/// <param name="GapM">With nothing in sight, the range sensor's reach.</param>
internal sealed record Beacon(
    int Car, int Sequence, double PositionM, double SpeedMps, double AccelMps2, double CommandMps2, double GapM,
    Cause Cause, bool Guarded, int Heard, ArmingChecks FailedChecks, double BatteryV)
{
    // Q16 has no more to tell than this.
    private const int Decimals = 5;

    /// <summary>To the left of the line. Only a car that drives on a track tells it, in the place of its failed checks.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double LineErrorM { get; init; }

    /// <summary>The epoch of its formation and its role: see <see cref="Packet.MarkAt"/>.</summary>
    [JsonIgnore]
    public int Mark { get; init; }

    [JsonIgnore]
    public Mode Mode => ModeTable.Row(Cause).Mode;

    /// <summary>Null if the packet names a cause that this version does not know. Neither its header nor its tag is looked at.</summary>
    public static Beacon? Of(byte[] packet)
    {
        var cause = (Cause)(packet[Packet.StatusAt] & Packet.CauseMask);
        if (!Enum.IsDefined(cause))
        {
            return null;
        }

        bool drives = ModeTable.Row(cause).Mode < Mode.ControlledStop;
        return new Beacon(
            BitConverter.ToUInt16(packet, Packet.CarAt),
            BitConverter.ToUInt16(packet, Packet.SequenceAt),
            Real(BitConverter.ToInt32(packet, Packet.PositionAt)),
            Real(BitConverter.ToInt32(packet, Packet.SpeedAt)),
            Real(BitConverter.ToInt32(packet, Packet.AccelAt)),
            Real(BitConverter.ToInt16(packet, Packet.CommandAt) << 8),
            BitConverter.ToInt16(packet, Packet.GapAt) / 1000.0,
            Places.CauseOf(cause, Places.RoleIn(packet[Packet.MarkAt])),
            (packet[Packet.StatusAt] & Packet.GuardedFlag) != 0,
            packet[Packet.HeardAt],
            drives ? ArmingChecks.None : (ArmingChecks)(BitConverter.ToUInt16(packet, Packet.ChecksAt) & Packet.ChecksMask),
            BitConverter.ToUInt16(packet, Packet.BatteryAt) / 1000.0)
        {
            Mark = packet[Packet.MarkAt] & (Packet.EpochMask | Packet.RoleMask),
            LineErrorM = drives ? (sbyte)packet[Packet.LineErrorAt] / 1000.0 : 0,
        };
    }

    private static double Real(int valueQ16) => Math.Round(Units.FromQ16(valueQ16), Decimals);
}
