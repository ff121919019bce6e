using System.Security.Cryptography;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Radio;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Hardware.Service;

/// <summary>The station's end of one car's service channel: one request at a time, repeated until it is answered.</summary>
internal sealed class ServiceLink(NodeConfig config, AddressPlan plan, IUdpNetwork network)
{
    private const double RepeatS = 0.15;

    private readonly HmacAuthenticator _authenticator = new(config.Key);
    private readonly IUdpSender _car = network.SenderTo(plan.AddressOf(config.Id), plan.ServicePort(config.Id));
    private (ServiceKind Kind, long Nonce, byte[] Body)? _request;
    private byte[]? _beacon;
    private long _carTimeUs;
    private double _dueS;

    public NodeConfig Config => config;

    public BoardNews Board { get; } = new(config);

    /// <summary>To the last request, or null while there is none.</summary>
    public ServiceAnswer? Answer { get; private set; }

    /// <summary>The likely reason why the last request has no answer. It rests on packets that anyone could have sent.</summary>
    public string Trouble =>
        _beacon is null && Board.Status is null ? $"nothing has come from it (it should be at {plan.AddressOf(config.Id)})"
        : _beacon is not null && new Beacon(_beacon).IsOlder ? BoardNews.OlderFirmware
        : _beacon is not null && !new PacketSeal(_authenticator, keyed: true).IsAuthentic(_beacon) ? "it has another key. Deploy its files by cable"
        : Board.Status is null ? "it has not lately said what settings it has"
        : Board.Status.Halted is { } reason ? $"it does not answer, and says that it has halted: {reason}"
        : _beacon is not null && new Beacon(_beacon) is { Mode: not Mode.Disarmed } beacon
            ? $"it listens only while it is disarmed, and its mode is {PlainWords.State(beacon.Cause)}. "
                + "Type release in `platoon drive`, or switch it off and on"
        : "it is heard, and does not hear this computer";

    public void Request(ServiceKind kind, params byte[] body) =>
        (_request, Answer, _beacon, _dueS) = ((kind, BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))), body), null, null, 0);

    /// <summary>Repeats the last request no more.</summary>
    public void GiveUp() => _request = null;

    public void TakeBeacon(byte[] beacon) => _beacon = beacon;

    /// <summary>An answer counts only if it echoes the request's random number, so a recorded one never does.</summary>
    public void Take(byte[] packet, int length)
    {
        if (_request is not { } request || !ServicePacket.IsAuthentic(packet, length, config.Id, _authenticator)
            || BitConverter.ToInt64(packet, ServicePacket.NonceAt) != request.Nonce)
        {
            return;
        }

        var kind = (ServiceKind)packet[ServicePacket.KindAt];
        _carTimeUs = BitConverter.ToInt64(packet, ServicePacket.TimeAt);
        if (kind == ServiceKind.Stale)
        {
            _dueS = 0;
        }
        else if (kind is ServiceKind.Done or ServiceKind.Refused && ServiceAnswer.Of(kind, ServicePacket.BodyOf(packet, length)) is { } answer)
        {
            (_request, Answer) = (null, answer);
        }
    }

    /// <summary>Nothing is sent to an address until a board has said that it is there.</summary>
    public void Advance(double nowS)
    {
        if (_request is var (kind, nonce, body) && nowS >= _dueS && Board.Status is not null)
        {
            _dueS = nowS + RepeatS;
            _car.Send(ServicePacket.Write(config.Id, kind, nonce, _carTimeUs, body, _authenticator));
        }
    }
}
