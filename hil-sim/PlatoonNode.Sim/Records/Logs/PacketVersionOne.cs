using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Records.Stored;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>
/// Turns a tick of a log that holds version 1 of the radio packets into today's. That version had 60 bytes. Its cause shared a byte with the flags,
/// its mark and line error shared the bytes of the checks, and a car's role told which of two causes a code stood for.
/// </summary>
internal sealed class PacketVersionOne
{
    public const int Size = 60;

    private const int TagAt = 52;
    private const int MarkAt = 49;
    private const int RoleShift = 3;
    private const int CauseMask = 0x0F;
    private const int ChecksMask = 0x07FF;

    // A log's packets are signed with a public key, or with none.
    private readonly HmacAuthenticator _then = new(new byte[32]);
    private readonly PacketSeal _now = Resigner.PublicSeal();

    /// <summary>A state's role is that of its last beacon, so just after a manoeuvre it cannot tell which of such two causes was meant.</summary>
    public static bool HadOneCode(Cause one, Cause other) =>
        (one, other) is (Cause.AheadSilent or Cause.SplitOff, Cause.AheadSilent or Cause.SplitOff)
            or (Cause.NothingToFollow or Cause.Left, Cause.NothingToFollow or Cause.Left);

    /// <summary>
    /// That version had no odometer, so the position stands in for it. And it left its last answer where a beacon that answers nobody
    /// now has its car's tail. Those bytes become "cannot tell".
    /// </summary>
    public static void ReplaceNewFields(byte[] beacon)
    {
        Packet.WriteInt16(beacon, Packet.OdometerAt, BitConverter.ToInt32(beacon, Packet.PositionAt) >> 8);
        if (BitConverter.ToUInt16(beacon, Packet.EchoCarAt) == Packet.Nobody)
        {
            Packet.WriteInt32(beacon, Packet.TailAt, BitConverter.ToInt32(beacon, Packet.TailAt) & ~Packet.TailMask);
        }
    }

    /// <summary>A state's layout is the same but for its beacon and the code of its cause. Null if that code is none.</summary>
    public byte[]? State(ReadOnlySpan<byte> old)
    {
        byte[] state = [.. old[..NodeState.BeaconAt], .. Upgrade(old.Slice(NodeState.BeaconAt, Size)), .. old[(NodeState.BeaconAt + Size)..]];
        int code = state[NodeState.CauseAt];
        state[NodeState.CauseAt] = (byte)CauseOf(code & CauseMask, old[NodeState.BeaconAt + MarkAt]);
        return code <= CauseMask ? state : null;
    }

    /// <summary>A tag that was right stays right, and one that was wrong stays wrong.</summary>
    public byte[] Upgrade(ReadOnlySpan<byte> old)
    {
        byte[] packet = [.. old[..TagAt], .. new byte[Packet.TagAt - TagAt], .. old[TagAt..]];
        int kind = old[1] & 0x0F;
        packet[1] = old[1] >> 4 == 1 ? (byte)((Packet.Version << 4) | kind) : (byte)0;
        if (kind == Packet.BeaconKind)
        {
            Cause cause = CauseOf(old[Packet.FlagsAt] & CauseMask, old[MarkAt]);
            bool drives = cause < Cause.NothingToFollow;
            packet[Packet.FlagsAt] = (byte)((old[Packet.FlagsAt] & (Packet.SplitFlag | Packet.SyncedFlag | Packet.GuardedFlag)) | (int)RoleOf(old[MarkAt]));
            packet[Packet.CauseAt] = (byte)((old[MarkAt] & Packet.EpochMask) | (int)cause);
            packet[Packet.LineErrorAt] = drives ? old[Packet.ChecksAt] : (byte)0;
            Packet.WriteInt16(packet, Packet.ChecksAt, drives ? 0 : BitConverter.ToUInt16(old[Packet.ChecksAt..]) & ChecksMask);
            ReplaceNewFields(packet);
        }

        if (old[TagAt..].SequenceEqual(_then.Compute(old[..TagAt].ToArray()).AsSpan(0, Packet.TagSize)))
        {
            _now.Sign(packet);
        }

        return packet;
    }

    private static Role RoleOf(int mark) => (Role)((mark >> RoleShift) & Packet.RoleMask);

    /// <summary>The codes were the places in the list of words.</summary>
    private static Cause CauseOf(int code, int mark) => (Spellings.Causes.ValueOf(code)!.Value, RoleOf(mark)) switch
    {
        (Cause.AheadSilent, Role.Head) => Cause.SplitOff,
        (Cause.NothingToFollow, Role.Left) => Cause.Left,
        (var cause, _) => cause,
    };
}
