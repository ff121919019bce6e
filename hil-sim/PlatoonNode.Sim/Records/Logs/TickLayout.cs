using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>
/// The sizes of the readings and the state in a log's ticks and on the link. Both only grow at their ends, so an older tick lacks only the
/// newest fields.
/// </summary>
internal sealed record TickLayout(int ReadingsSize, int StateSize)
{
    public const int Size = 2 * sizeof(ushort);

    public static TickLayout Own { get; } = new(NodeInputs.Size, NodeState.Size);

    /// <summary>A log of format 1 does not state its sizes.</summary>
    public static TickLayout OfFormatOne { get; } = new(33, 92);

    /// <summary>For a log that holds version 1 of the radio packets.</summary>
    public PacketVersionOne? Old { get; init; }

    public bool IsKnown => ReadingsSize <= Own.ReadingsSize && StateSize + Packet.Size - PacketSize <= Own.StateSize;

    private int PacketSize => Old is null ? Packet.Size : PacketVersionOne.Size;

    public static TickLayout Of(ReadOnlySpan<byte> bytes) => new(BitConverter.ToUInt16(bytes), BitConverter.ToUInt16(bytes[sizeof(ushort)..]));

    public byte[] ToBytes() => [.. BitConverter.GetBytes((ushort)ReadingsSize), .. BitConverter.GetBytes((ushort)StateSize)];

    /// <summary>The tick in this build's layout, with zeros in the fields that it lacks. Null if the body is no tick.</summary>
    public TickRecord? Read(int car, byte[] body)
    {
        int packetsAt = ReadingsSize + StateSize;
        if (body.Length < packetsAt || (body.Length - packetsAt) % PacketSize != 0 || StateSize < NodeState.CountersAt)
        {
            return null;
        }

        byte[]? state = Old is null ? body[ReadingsSize..packetsAt] : Old.State(body.AsSpan(ReadingsSize..packetsAt));
        if (state is null || !StateBytes.IsValid(state))
        {
            return null;
        }

        byte[] packets = Old is null ? body[packetsAt..] : [.. body[packetsAt..].Chunk(PacketSize).SelectMany(packet => Old.Upgrade(packet))];
        byte[] whole = new byte[TickRecord.PacketsAt + packets.Length];
        body.AsSpan(..ReadingsSize).CopyTo(whole);
        state.CopyTo(whole, TickRecord.StateAt);
        packets.CopyTo(whole, TickRecord.PacketsAt);
        return new TickRecord(car, whole) { RecordedStateSize = state.Length, Upgraded = Old is not null };
    }
}
