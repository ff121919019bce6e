using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>
    /// Bounds on the gap that owe nothing to what the range sensor says now: the gap at the last sighting, plus what the wheel of the
    /// car ahead has counted since, less what this car's has. Both are bare counts, which no law, trim or third car can move.
    /// </summary>
    internal sealed class Witness
    {
        // Sightings and their use in the calibration take turns, since a tick has no time for both.
        private const int TurnUs = 250 * Time.MillisecondUs;

        // A beacon's odometer wraps at four times this.
        private const int UnambiguousQ16 = 64 * Q16.One;

        // A beacon's speed goes by a trimmed wheel, and may be out by one part in this many.
        private const int SpeedParts = 8;

        /// <summary>The true gap lies between this and the next, as of the last <see cref="Advance"/>.</summary>
        public long NearestQ16;

        public long FarthestQ16;

        /// <summary>From this time on, it wants a <see cref="TakeTurn"/>.</summary>
        public long DueUs;

        private readonly Schedule _schedule;
        private readonly PlatoonClock _clock;
        private readonly Neighbour _ahead;
        private readonly Motion _own;
        private readonly GapTracker _gap;
        private readonly Bounds _bounds;
        private readonly WheelCalibration _ratio;
        private readonly Hindsight _hindsight;
        private readonly long _errorQ16;
        private readonly long _stretchQ16;
        private readonly long _accelQ16;
        private readonly long _fastestQ16;
        private readonly long _periodUs;
        private readonly long _timeoutUs;
        private bool _suspected;

        // The last sighting has yet to go into the calibration, with this lower bound of its own.
        private bool _sighted;
        private long _sightedNearQ16;

        // The odometer of the car ahead, as it was sent and unwrapped, and when that was last read.
        private int _sentQ8;
        private long _aheadQ16;
        private long _readUs;

        // Where the reckoning starts: the two odometers, and the bounds on the gap at just those counts.
        private bool _started;
        private long _fromAheadQ16;
        private long _fromOwnQ16;
        private long _nearQ16;
        private long _farQ16;

        // Bounds on how far the car ahead has driven since its beacon.
        private long _leastSinceQ16;
        private long _mostSinceQ16;

        public Witness(NodeConfig config, Schedule schedule, Estimates estimates, Bounds bounds)
        {
            _schedule = schedule;
            _clock = estimates.Clock;
            _ahead = estimates.Neighbours.Ahead;
            _own = estimates.Own;
            _gap = estimates.Range;
            _bounds = bounds;
            _ratio = new WheelCalibration(config);
            _hindsight = new Hindsight(config, _ratio);
            _errorQ16 = config.SightingErrorQ16;
            _stretchQ16 = config.GuardStretchQ16 - Q16.One;
            _accelQ16 = config.ClosingAccelQ16;
            _fastestQ16 = 2 * Q16.AtLeast(config.AheadFastestQ16, config.FastestQ16());
            _periodUs = config.RangePeriodUs;
            _timeoutUs = config.TimeoutUs;
        }

        /// <summary>Gives up the last sighting and the calibration, since the car ahead may be anywhere, and may be another.</summary>
        public void Forget()
        {
            _started = false;
            _ratio.Forget();
            Suspect();
        }

        /// <summary>The bounds have accepted a reading that was not borne out, so the next sighting may be of a sensor that has jumped.</summary>
        public void Suspect()
        {
            _suspected = true;
            DueUs = Schedule.LongAgoUs;
        }

        /// <summary>Brings the bounds to this tick. It needs a beacon that has not timed out.</summary>
        public void Advance()
        {
            Neighbour ahead = _ahead;
            long movedQ16 = (short)(ahead.OdometerQ8 - _sentQ8) << 8;
            long mostQ16 = _fastestQ16 * (_schedule.NowUs - _readUs + _timeoutUs) / Time.SecondUs;
            _sentQ8 = ahead.OdometerQ8;
            _readUs = _schedule.NowUs;
            if (movedQ16 > mostQ16 || movedQ16 < -_errorQ16 || mostQ16 > UnambiguousQ16)
            {
                // That car has rebooted, or its odometer may have wrapped unseen. Only what it is sure to have driven counts.
                movedQ16 = movedQ16 > mostQ16 || movedQ16 < 0 ? 0 : movedQ16;
                _farQ16 += mostQ16;
                _sighted = false;
                _ratio.BeginAnew();
            }

            _aheadQ16 += movedQ16;
            long ageUs = Q16.AtLeast(_clock.NowUs - ahead.SampleUs, 0);
            long sinceQ16 = ahead.SpeedQ16 * ageUs / Time.SecondUs;
            long unseenQ16 = UnseenQ16(ahead.SpeedQ16 / SpeedParts, ageUs);
            _leastSinceQ16 = sinceQ16 > unseenQ16 ? sinceQ16 - unseenQ16 : 0;
            _mostSinceQ16 = sinceQ16 + unseenQ16;
            if (!_started)
            {
                // With no sighting, all that a car knows is that it is behind the car ahead.
                Start(-_mostSinceQ16, Q16.Max);
            }

            // What the gap has opened by is in counted metres, and not in true ones.
            long wayQ16 = _aheadQ16 - _fromAheadQ16;
            long drivenQ16 = (_own.CountedQ32 >> 16) - _fromOwnQ16;
            long leastQ16 = (wayQ16 * _ratio.LeastQ16 >> 16) - drivenQ16;
            long farthestQ16 = (wayQ16 * _ratio.MostQ16 >> 16) - drivenQ16;
            NearestQ16 = _nearQ16 + leastQ16 - ((leastQ16 < 0 ? -leastQ16 : leastQ16) * _stretchQ16 >> 16) + _leastSinceQ16;
            FarthestQ16 = _farQ16 + farthestQ16 + ((farthestQ16 < 0 ? -farthestQ16 : farthestQ16) * _stretchQ16 >> 16) + _mostSinceQ16;
        }

        /// <summary>
        /// Call it only while the tracked gap is the one to the car ahead, and the bounds have counted its last sample.
        /// It returns false if it would rather wait for a quieter tick.
        /// </summary>
        public bool TakeTurn()
        {
            if (_schedule.Done != Work.None && _schedule.NowUs < DueUs + TurnUs)
            {
                return false;
            }

            if (_sighted && !_suspected)
            {
                _sighted = false;
                _ratio.Take(_fromAheadQ16, _fromOwnQ16, _sightedNearQ16, _farQ16);
                if (_bounds.ExcessQ16 != 0)
                {
                    _bounds.Acquit(_hindsight.ErrorQ16());
                }
            }
            else if (_gap.SampleMm != Readings.RangeClear)
            {
                TakeSighting();
            }

            DueUs = _suspected ? DueUs : _schedule.NowUs + TurnUs;
            return true;
        }

        private void TakeSighting()
        {
            Advance();
            GapTracker gap = _gap;
            long openingQ16 = _ahead.SpeedNowQ16 - _own.SpeedQ16;
            long errorQ16 = _errorQ16 + UnseenQ16(openingQ16 < 0 ? -openingQ16 : openingQ16, gap.BlindUs + _periodUs);
            long readQ16 = gap.FarthestQ16();
            if (_suspected)
            {
                _hindsight.Take(_bounds.ExcessQ16, readQ16 - NearestQ16, _aheadQ16 - _fromAheadQ16);
            }

            // What the odometers have carried on may be the sharper bound, as when the car ahead is pulling away.
            _sightedNearQ16 = (((long)gap.SampleMm << 16) / 1000) - errorQ16 - _mostSinceQ16;
            long farQ16 = readQ16 + errorQ16 - _leastSinceQ16;
            Start(Q16.Clamp(NearestQ16 - _leastSinceQ16, _sightedNearQ16, farQ16), farQ16);
            _sighted = true;
            _suspected = false;
        }

        private void Start(long nearQ16, long farQ16)
        {
            _started = true;
            _nearQ16 = nearQ16;
            _farQ16 = farQ16;
            _fromAheadQ16 = _aheadQ16;
            _fromOwnQ16 = _own.CountedQ32 >> 16;
        }

        /// <summary>The most way that builds up in a span, from a speed and the cars' accelerations.</summary>
        private long UnseenQ16(long speedQ16, long spanUs)
        {
            return (speedQ16 + (_accelQ16 * spanUs / (2 * Time.SecondUs))) * spanUs / Time.SecondUs;
        }
    }
}
