using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>Makes the records of a node in this process. Its host calls each method just after the node's own.</summary>
internal sealed class NodeTap(Action<LogRecord> write)
{
    private readonly byte[] _head = new byte[TickRecord.PacketsAt];
    private readonly List<byte> _packets = [];
    private int _car;

    public void Booted(NodeConfig config, long bootNonce)
    {
        _car = config.Id;
        Array.Clear(_head);
        write(new BootRecord(config, bootNonce));
    }

    public void Sensed(Readings readings, Outputs outputs)
    {
        NodeInputs.Write(readings, _head, 0);
        NodeState.WriteSensed(outputs, _head, TickRecord.StateAt);
        _packets.Clear();
    }

    /// <summary>A radio hands a node whole packets only.</summary>
    public void Received(ReadOnlySpan<byte> packet)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(packet.Length, Packet.Size);
        _packets.AddRange(packet);
    }

    public void Acted(Outputs outputs, PacketCounters counters)
    {
        NodeState.WriteActed(outputs, counters, _head, TickRecord.StateAt);
        write(new TickRecord(_car, [.. _head, .. _packets]));
    }
}
