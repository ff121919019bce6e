using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Bench;

/// <summary>The simulation waits for each half of this node's tick, so the link's timing cannot reach the results.</summary>
internal sealed class LockstepNode(int car, LinkClient link, LogWriter? log, ILawSource? ownLaw, CancellationToken cancel) : BenchedNode(car, link, log, ownLaw)
{
    public override void Boot(NodeConfig config, long bootNonce) => Run(FrameKind.Boot, LogFormat.BootBody(new BootRecord(config, bootNonce)));

    public override void Sense(Readings readings) => Run(FrameKind.Sense, BytesOf(readings));

    public override void Receive(byte[] packet, int length)
    {
        if (PacketCount == Frame.MaxPackets)
        {
            Run(FrameKind.Receive, TakePackets());
        }

        base.Receive(packet, length);
    }

    public override void Act() => Run(FrameKind.Act, TakePackets());

    private void Run(FrameKind kind, byte[] body) => Take(Ask(kind, body, cancel));
}
