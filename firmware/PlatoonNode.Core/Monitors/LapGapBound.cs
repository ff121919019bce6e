using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>
    /// The widest that the gap can be on a track, by the speeds of the car ahead and by this car's way along the lap. A range sensor that no
    /// longer turns slides from that car onto a wall with no leap. The corrected odometry and the <see cref="Witness"/> then follow
    /// the wall. This does not, since a range can only lower it, and since crossbars and not ranges trim the wheel that it goes by.
    /// </summary>
    internal sealed class LapGapBound
    {
        private const int TrimmedDriftQ16 = Q16.One / 80;
        private const int CrawlingQ16 = LapPosition.CrawlQ16 * 9 / 8;
        private const int MostTrimQ16 = Q16.One / 10;
        private const int HarmlessTimeoutUs = 800 * Time.MillisecondUs;
        private const int UnbrokenUs = 100 * Time.MillisecondUs;

        // A length in Q16 is the square of a time in microseconds over this, at 1 m/s².
        private const long SquareUs = (long)Time.SecondUs * Time.SecondUs / Q16.One;

        private readonly Neighbour _ahead;
        private readonly PlatoonClock _clock;
        private readonly LapPosition _lap;
        private readonly GapTracker _gap;
        private readonly long _slackQ16;
        private readonly long _fittedGapQ16;
        private readonly long _leastDriftQ16;
        private readonly long _oneWheelQ32;

        // The share by which two cars' wheels may still differ, beyond what trimming leaves.
        private long _untrimmedQ32;

        // With the car ahead where it was at its last beacon, whose time is by this car's own clock.
        private long _widestQ16 = Q16.Max;
        private long _sampleUs;
        private long _aheadSpeedQ16;
        private int _drivenQ16;

        public LapGapBound(NodeConfig config, Estimates estimates)
        {
            _ahead = estimates.Neighbours.Ahead;
            _clock = estimates.Clock;
            _lap = estimates.Lap;
            _gap = estimates.Range;
            _slackQ16 = config.RangeGateQ16 + (4L * config.MetresPerCountQ32 / Q16.One);
            _fittedGapQ16 = 3L * config.GapQ16 / 2;
            _untrimmedQ32 = (long)config.OdometryErrorQ16 << 16;
            _oneWheelQ32 = _untrimmedQ32 / 2;

            // While a long timeout runs, a follower ahead trims its wheel to a beacon that is no longer true.
            long mistrimQ16 = config.Id > 1 ? (config.TimeoutUs - HarmlessTimeoutUs) * (long)MostTrimQ16 / Time.SecondUs : 0;
            _leastDriftQ16 = TrimmedDriftQ16 + Q16.Clamp(mistrimQ16, 0, MostTrimQ16);
        }

        /// <summary>Until the next gap that is beyond doubt, any gap may be true.</summary>
        public void Forget()
        {
            _widestQ16 = Q16.Max;
        }

        /// <summary>Needs a beacon from the car ahead. Returns whether the tracked gap is wider than the true one can be.</summary>
        public bool Refutes(bool beyondDoubt)
        {
            Advance();

            // A beacon is brought up to now by its own acceleration, which may have changed by 4 m/s² since.
            long ageUs = _clock.NowUs - _ahead.SampleUs;
            long swerveQ16 = 2 * ageUs * ageUs / SquareUs;
            long gapQ16 = _gap.GapQ16 - ((_aheadSpeedQ16 + _ahead.SpeedNowQ16) * ageUs / (2 * Time.SecondUs));
            long spareQ16 = _widestQ16 - gapQ16 - swerveQ16;
            if (beyondDoubt && spareQ16 > 0)
            {
                // A little at a time, so that noise and a false echo leave no lasting mark.
                _widestQ16 -= spareQ16 > Q16.One ? spareQ16 : spareQ16 / 4;
            }

            // The map's correction of a range fits up to one and a half of the scenario's gaps, and is ever further off beyond that.
            long excessQ16 = gapQ16 - swerveQ16 - _widestQ16 - _slackQ16;
            return excessQ16 > 0 && 2 * excessQ16 > gapQ16 - _fittedGapQ16 && !_gap.Clear;
        }

        private void Advance()
        {
            Neighbour ahead = _ahead;
            long spanUs = ahead.SampleUs - _clock.OffsetUs - _sampleUs;
            long drivenQ16 = _lap.DrivenQ16 - _drivenQ16;
            long driftQ16 = _leastDriftQ16 + (_untrimmedQ32 >> 16);
            _untrimmedQ32 = _untrimmedQ32 * _lap.TrimLengthQ16 / (_lap.TrimLengthQ16 + (drivenQ16 > 0 ? drivenQ16 : 0));
            if (ahead.SpeedQ16 < CrawlingQ16)
            {
                // That car may have rebooted. Its wheel is then untrimmed, and without its map it counts a curve short.
                _untrimmedQ32 = Q16.AtLeast(_untrimmedQ32, _oneWheelQ32);
                driftQ16 += _lap.Leg.StretchQ16;
            }

            // Between two beacons t apart, the car ahead drove (v + v')·t/2, give or take a·t²/4.
            _widestQ16 += ((_aheadSpeedQ16 + ahead.SpeedQ16) * spanUs / (2 * Time.SecondUs)) - drivenQ16 + (drivenQ16 * driftQ16 >> 16);
            if (spanUs > UnbrokenUs || spanUs < -UnbrokenUs)
            {
                _widestQ16 = spanUs < 0 || spanUs > Time.SecondUs ? Q16.Max : _widestQ16 + (spanUs * (spanUs - UnbrokenUs) / SquareUs);
            }

            _sampleUs += spanUs;
            _aheadSpeedQ16 = ahead.SpeedQ16;
            _drivenQ16 = _lap.DrivenQ16;
        }
    }
}
