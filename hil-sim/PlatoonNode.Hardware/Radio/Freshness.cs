using PlatoonNode.Sim.Radio;

namespace PlatoonNode.Hardware.Radio;

/// <summary>
/// Tells one car's live beacons from recorded ones, whose tags are just as good. The station asks the car for the time, as cars
/// ask each other, with a number that has never been used. The beacon that echoes it was made after it, and so shows the car's
/// clock; only beacons that rise on that clock are believed. When the clock steps, nothing is believed until the next answer.
/// </summary>
/// <param name="nonce">Random, and new each time that the station starts.</param>
internal sealed class Freshness(long nonce)
{
    /// <summary>The sender of the station's questions. No car can have this number.</summary>
    public const int StationId = 0xFFFD;

    private const long OldestUs = 500_000;
    private const long DriftUs = 50_000;
    private const long SteadyPeriodUs = 2_000_000;
    private const long HurriedPeriodUs = 150_000;
    private const long LongAgoUs = long.MinValue / 2;

    private long? _offsetUs;
    private long _newestUs;
    private long _askedUs = LongAgoUs;
    private long _answeredUs = LongAgoUs;
    private bool _doubted;

    /// <summary>The time to put in a question, if one is due. Asking again now and then keeps the two crystals from drifting apart.</summary>
    public long? Question(long nowUs)
    {
        if (nowUs - _askedUs < HurriedPeriodUs || (!_doubted && nowUs - _answeredUs < SteadyPeriodUs))
        {
            return null;
        }

        _askedUs = nowUs;
        _doubted = false;
        return nonce + nowUs;
    }

    /// <summary>For a beacon whose tag is right. Clocks wrap, so only their differences are compared.</summary>
    public bool Admits(Beacon beacon, long nowUs)
    {
        long sampleUs = beacon.TimeUs;
        long askedUs = beacon.Echo.TimeUs - nonce;
        bool answers = beacon.Echo.Car == StationId && askedUs > _answeredUs && askedUs <= _askedUs && nowUs - askedUs <= OldestUs;
        bool onClock = nowUs + _offsetUs - sampleUs is >= -DriftUs and <= OldestUs;
        if (onClock ? sampleUs - _newestUs <= 0 : !answers)
        {
            _doubted |= !onClock;
            return false;
        }

        if (answers)
        {
            // The answer is taken to have been made the moment it was asked for. So no beacon is older than it seems.
            _offsetUs = sampleUs - askedUs;
            _answeredUs = askedUs;
        }

        _newestUs = sampleUs;
        return true;
    }
}
