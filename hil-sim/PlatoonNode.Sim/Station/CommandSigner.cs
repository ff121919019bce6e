using PlatoonNode.Core.Radio;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Radio;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Sim.Station;

/// <summary>Stamps each command with its addressee's own clock, and signs it.</summary>
/// <param name="authenticator">Without one it signs with HMAC, which is what a board checks.</param>
internal sealed class CommandSigner(int platoonId, byte[] key, int cars, IAuthenticator? authenticator = null)
{
    /// <summary>An estimate further behind the last stamp than this is no jitter: the car has a new clock.</summary>
    private const long NewClockUs = 10_000_000;

    private readonly CommandWriter _writer = new(platoonId, new PacketSeal(authenticator ?? new HmacAuthenticator(key), key.Length > 0));
    private readonly long[] _offsetsUs = new long[cars];
    private readonly long[] _stampsUs = new long[cars];

    /// <summary>Learns a car's clock from an authentic beacon, heard at <paramref name="stationUs"/> on the station's own clock.</summary>
    public void Heard(int car, Beacon beacon, long stationUs) => _offsetsUs[car] = beacon.TimeUs - stationUs;

    /// <summary>The result is overwritten by the next call.</summary>
    public byte[] Sign(int car, long stationUs, CarCommand command) => command.Formation is { } formation
        ? _writer.Write(car, NextStampUs(car, stationUs), formation)
        : _writer.Write(car, NextStampUs(car, stationUs), command.Order, ToQ16(command.Value), ToQ16(command.AccelMps2), command.Tail, command.TailUs);

    private long NextStampUs(int car, long stationUs)
    {
        long stampUs = stationUs + _offsetsUs[car] + 1;
        return _stampsUs[car] = _stampsUs[car] - stampUs is >= 0 and < NewClockUs ? _stampsUs[car] + 1 : stampUs;
    }
}
