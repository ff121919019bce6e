using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>The firmware in this process, with a record made of each boot and tick.</summary>
internal sealed class LoggedNode(Action<LogRecord> write, ILawSource? ownLaw = null) : INodePort
{
    private readonly LocalNode _node = new(ownLaw: ownLaw);
    private readonly NodeTap _tap = new(write);

    public Outputs Outputs => _node.Outputs;

    public PacketCounters Counters => _node.Counters;

    /// <summary>With no log, the plain node.</summary>
    public static INodePort For(LogWriter? log, ILawSource? ownLaw) => log is null ? new LocalNode(ownLaw: ownLaw) : new LoggedNode(log.Write, ownLaw);

    public void Boot(NodeConfig config, long bootNonce)
    {
        _node.Boot(config, bootNonce);
        _tap.Booted(config, bootNonce);
    }

    public void Sense(Readings readings)
    {
        _node.Sense(readings);
        _tap.Sensed(readings, Outputs);
    }

    public void Receive(byte[] packet, int length)
    {
        _node.Receive(packet, length);
        _tap.Received(packet.AsSpan(0, length));
    }

    public void Act()
    {
        _node.Act();
        _tap.Acted(Outputs, Counters);
    }
}
