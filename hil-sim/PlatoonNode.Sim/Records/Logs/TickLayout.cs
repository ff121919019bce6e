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

    /// <summary>A log of the first release does not state its sizes.</summary>
    public static TickLayout OfFormatOne { get; } = new(33, 92);

    public bool IsKnown => ReadingsSize <= Own.ReadingsSize && StateSize <= Own.StateSize;

    public static TickLayout Of(ReadOnlySpan<byte> bytes) => new(BitConverter.ToUInt16(bytes), BitConverter.ToUInt16(bytes[sizeof(ushort)..]));

    public byte[] ToBytes() => [.. BitConverter.GetBytes((ushort)ReadingsSize), .. BitConverter.GetBytes((ushort)StateSize)];

    /// <summary>The tick in this build's layout, with zeros in the fields that it lacks. Null if the body is no tick.</summary>
    public TickRecord? Read(int car, byte[] body)
    {
        int packetsAt = ReadingsSize + StateSize;
        if (body.Length < packetsAt || (body.Length - packetsAt) % Packet.Size != 0)
        {
            return null;
        }

        byte[] whole = new byte[TickRecord.PacketsAt + body.Length - packetsAt];
        body.AsSpan(..ReadingsSize).CopyTo(whole);
        body.AsSpan(ReadingsSize..packetsAt).CopyTo(whole.AsSpan(TickRecord.StateAt));
        body.AsSpan(packetsAt..).CopyTo(whole.AsSpan(TickRecord.PacketsAt));
        return StateBytes.IsValid(whole.AsSpan(TickRecord.StateAt)) ? new TickRecord(car, whole) { RecordedStateSize = StateSize } : null;
    }
}
