using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using static System.Buffers.Binary.BinaryPrimitives;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>Reads what <see cref="NodeState"/> writes.</summary>
internal static class StateBytes
{
    private static readonly (string Name, int At)[] s_fields =
    [
        ("beacon_due", NodeState.BeaconDueAt), ("also_to", NodeState.AlsoToAt), ("beacon", NodeState.BeaconAt), ("command_q16", NodeState.CommandAt),
        ("drive_q16", NodeState.DriveAt), ("mode", NodeState.ModeAt), ("cause", NodeState.CauseAt), ("guarded", NodeState.GuardedAt),
        ("failed_checks", NodeState.ChecksAt), ("packet_counters", NodeState.CountersAt), ("", NodeState.SteeringAt),
    ];

    private static readonly (string Name, int Bits)[] s_steering =
        [("steer_q16", NodeState.AngleBits), ("aim_q16", NodeState.AngleBits), ("line_error_mm", NodeState.LineErrorBits)];

    /// <summary>Whether its mode and cause are ones that this build knows.</summary>
    public static bool IsValid(ReadOnlySpan<byte> state) => Enum.IsDefined((Mode)state[NodeState.ModeAt]) && Enum.IsDefined((Cause)state[NodeState.CauseAt]);

    public static void Read(ReadOnlySpan<byte> state, Outputs into)
    {
        into.BeaconDue = state[NodeState.BeaconDueAt] != 0;
        into.AlsoTo = ReadUInt16LittleEndian(state[NodeState.AlsoToAt..]);
        state.Slice(NodeState.BeaconAt, Packet.Size).CopyTo(into.Beacon);
        into.CommandQ16 = ReadInt32LittleEndian(state[NodeState.CommandAt..]);
        into.DriveQ16 = ReadInt64LittleEndian(state[NodeState.DriveAt..]);
        into.Mode = (Mode)state[NodeState.ModeAt];
        into.Cause = (Cause)state[NodeState.CauseAt];
        into.Guarded = state[NodeState.GuardedAt] != 0;
        into.FailedChecks = (ArmingChecks)ReadUInt16LittleEndian(state[NodeState.ChecksAt..]);
        (into.SteerQ16, into.AimQ16, into.LineErrorMm) = (Steering(state, 0), Steering(state, 1), Steering(state, 2));
    }

    /// <summary>Only the low halves are stored. No tick adds 65,536, so counters that follow every tick stay whole.</summary>
    public static void Advance(ReadOnlySpan<byte> state, PacketCounters counters)
    {
        static void Follow(ref int count, ReadOnlySpan<byte> state, int index) =>
            count += (ushort)(ReadUInt16LittleEndian(state[(NodeState.CountersAt + (2 * index))..]) - count);

        Follow(ref counters.Accepted, state, 0);
        Follow(ref counters.Malformed, state, 1);
        Follow(ref counters.Foreign, state, 2);
        Follow(ref counters.Duplicate, state, 3);
        Follow(ref counters.Late, state, 4);
        Follow(ref counters.Forged, state, 5);
    }

    /// <summary>Each field that differs, with both of its values.</summary>
    public static IEnumerable<(string Field, string Recorded, string Computed)> Differences(byte[] recorded, byte[] computed)
    {
        foreach (var ((name, at), (_, end)) in s_fields.Zip(s_fields.Skip(1)))
        {
            int same = recorded.AsSpan(at..end).CommonPrefixLength(computed.AsSpan(at..end));
            if (at + same < end)
            {
                yield return end - at > sizeof(long)
                    ? ($"{name} byte {same}", $"{recorded[at + same]}", $"{computed[at + same]}")
                    : (name, Number(recorded.AsSpan(at..end)), Number(computed.AsSpan(at..end)));
            }
        }

        foreach (int field in Enumerable.Range(0, s_steering.Length).Where(field => Steering(recorded, field) != Steering(computed, field)))
        {
            yield return (s_steering[field].Name, $"{Steering(recorded, field)}", $"{Steering(computed, field)}");
        }
    }

    private static int Steering(ReadOnlySpan<byte> state, int field)
    {
        long packed = ReadUInt32LittleEndian(state[NodeState.SteeringAt..]) | ((long)ReadUInt16LittleEndian(state[(NodeState.SteeringAt + 4)..]) << 32);
        int bits = s_steering[field].Bits;
        return (int)(packed << (64 - (field * NodeState.AngleBits) - bits) >> (64 - bits));
    }

    private static string Number(ReadOnlySpan<byte> field) => $"{new System.Numerics.BigInteger(field, isUnsigned: field.Length < sizeof(int))}";
}
