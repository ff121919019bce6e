using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Recording;
using PlatoonNode.Core.Tests.Rigs;
using PlatoonNode.Sim.Nodes;
using static System.BitConverter;

namespace PlatoonNode.Core.Tests.Desktop;

/// <summary>A node in the simulator, which writes a <see cref="Tape"/> as it runs.</summary>
internal sealed class TapeRecorder(ILawSource? ownLaw = null) : INodePort, IAuthenticator
{
    private readonly List<List<byte>> _parts = [[]];
    private readonly List<byte[]> _packets = [];
    private readonly List<byte[]> _tags = [];
    private readonly byte[] _result = new byte[Tape.ResultSize];
    private byte[] _boot = Count(0);
    private byte[] _readings = [];
    private HmacAuthenticator _hmac = null!;
    private Node _node = null!;

    public Outputs Outputs => _node.Outputs;

    public PacketCounters Counters => _node.Counters;

    public byte[][] Parts() => [.. _parts.Select(part => part.ToArray())];

    public void Boot(NodeConfig config, long bootNonce)
    {
        byte[] file = ConfigFile.Write(config, new ToyHash());
        _boot = [.. Count(file.Length), .. file, .. GetBytes(bootNonce)];
        _hmac = new HmacAuthenticator(config.Key);
        _node = new Node(config, this, bootNonce, ownLaw);
    }

    public void Sense(Readings readings)
    {
        _readings =
        [
            .. GetBytes(readings.ClockUs), .. GetBytes(readings.EncoderCount), .. GetBytes(readings.RangeMm),
            .. GetBytes(readings.BatteryMv), .. GetBytes(readings.StopButton), readings.LineBits,
            .. GetBytes(readings.PositionQ16), .. GetBytes(readings.SpeedQ16), .. GetBytes(readings.AccelQ16),
        ];
        _node.Sense(readings);
        Tape.NoteBeacon(_node, _result);
    }

    public void Receive(byte[] packet, int length)
    {
        _packets.Add(packet[..length]);
        _node.Receive(packet, length);
    }

    public void Act()
    {
        _node.Act();
        Tape.NoteRest(_node, _result);
        byte[] tick = [.. _readings, .. _boot, .. Drain(_packets), .. Drain(_tags), .. _result];
        if (_parts[^1].Count + tick.Length > Tape.PartSize)
        {
            _parts.Add([]);
        }

        _parts[^1].AddRange(tick);
        _boot = Count(0);
    }

    public byte[] Compute(byte[] message)
    {
        _tags.Add(_hmac.Compute(message)[..Packet.TagSize]);
        return _tags[^1];
    }

    private static byte[] Count(int count) => GetBytes((ushort)count);

    private static byte[] Drain(List<byte[]> items)
    {
        byte[] list = [.. Count(items.Count), .. items.SelectMany(item => item)];
        items.Clear();
        return list;
    }
}
