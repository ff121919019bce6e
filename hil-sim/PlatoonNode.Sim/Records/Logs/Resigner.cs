using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>
/// Moves one node's records from its platoon key to a public one, all zeros. A tag that was right is made right under that key,
/// and one that was wrong is made wrong. So the node replays as it ran, and the log holds neither the key nor any tag made with it.
/// </summary>
internal sealed class Resigner(byte[] platoonKey)
{
    private readonly PacketSeal _secret = new(new HmacAuthenticator(platoonKey), keyed: true);
    private readonly PacketSeal _public = PublicSeal();
    private readonly byte[] _packet = new byte[Packet.Size];

    public static PacketSeal PublicSeal(bool keyed = true) => new(new HmacAuthenticator(new byte[NodeConfig.KeySize]), keyed);

    public static BootRecord Resign(BootRecord boot)
    {
        NodeConfig config = boot.Config.Copy();
        config.Key = new byte[config.Key.Length];
        return boot with { Config = config };
    }

    public TickRecord Resign(TickRecord tick)
    {
        byte[] body = [.. tick.Body];
        Resign(body.AsSpan(TickRecord.StateAt + NodeState.BeaconAt, Packet.Size));
        for (int at = TickRecord.PacketsAt; at < body.Length; at += Packet.Size)
        {
            Resign(body.AsSpan(at, Packet.Size));
        }

        return tick with { Body = body };
    }

    private void Resign(Span<byte> packet)
    {
        packet.CopyTo(_packet);
        bool authentic = _secret.IsAuthentic(_packet);
        _public.Sign(_packet);
        _packet[Packet.TagAt] ^= (byte)(authentic ? 0 : 0xFF);
        _packet.CopyTo(packet);
    }
}
