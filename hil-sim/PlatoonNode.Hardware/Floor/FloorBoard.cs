using System.Security.Cryptography;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Control;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Floor;

/// <summary>Boots the board's own loop and radio on a desktop. It stands between the loop and its devices only to show a log what passes.</summary>
internal sealed class FloorBoard : IRadio, ICar
{
    private readonly Node _node;
    private readonly UdpRadio _radio;
    private readonly ICar _car;
    private readonly NodeTap? _tap;

    public FloorBoard(NodeConfig config, AddressPlan plan, IUdpNetwork network, IClock clock, ICar car, NodeTap? tap = null, ILawSource? ownLaw = null)
    {
        long nonce = BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long)));
        _node = new Node(config, new HmacAuthenticator(config.Key), nonce, ownLaw);
        var settings = BoardSettings.Of(config);
        _radio = new UdpRadio(network, plan, config, settings.Listeners);
        _car = car;
        _tap = tap;
        tap?.Booted(config, nonce);
        Loop = new ControlLoop(config, _node, clock, this, this) { LogsMotor = settings.LogsMotor };
    }

    public ControlLoop Loop { get; }

    public byte[][] Packets => _radio.Packets;

    public int SendFailures => _radio.SendFailures;

    public bool Busy => _radio.Busy;

    public void BeginTick() => _radio.BeginTick();

    public void Tidy() => _radio.Tidy();

    public void Sample(Readings readings) => _car.Sample(readings);

    public void Steer(Outputs outputs) => _car.Steer(outputs);

    public void SendBeacon(byte[] beacon, int alsoTo) => _radio.SendBeacon(beacon, alsoTo);

    public void SendHealth(byte[] report) => _radio.SendHealth(report);

    public int Receive()
    {
        _tap?.Sensed(Loop.Readings, _node.Outputs);
        int received = _radio.Receive();
        for (int i = 0; i < received; i++)
        {
            _tap?.Received(Packets[i].AsSpan(0, Packet.Size));
        }

        return received;
    }

    public void Actuate(Outputs outputs)
    {
        _car.Actuate(outputs);
        _tap?.Acted(outputs, _node.Counters);
    }
}
