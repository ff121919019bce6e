#nullable disable

using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>
    /// The bounds of a scale car, whose range sensor may fall silent, stick, or begin to read too far. Three rules cover that:
    /// 1. The bound is a place on the road, and only a sample moves it. So with no sample, the car stops before that place.
    /// 2. A reading that repeats is no sample. If the sensor is sound, the guard's braking soon changes it.
    /// 3. A sample counts only up to one leap beyond where the car ahead is known to have been. The guard's margin holds that leap.
    /// A sensor that is not aimed may look past the car ahead, so it counts only up to where that car is known to have been, with no leap.
    /// Places are on this car's odometer, and a range is first shortened to what the wheel is sure to count over it.
    /// </summary>
    internal sealed class SensedBounds : Bounds
    {
        // A car that is this near to the end of its room has used it up.
        private const int UsedUpQ16 = Q16.One / 16;

        private readonly WheelObserver _wheel;
        private readonly GapTracker _gap;
        private readonly long _longestCountQ32;
        private readonly long _reachQ16;
        private readonly long _gateQ16;
        private readonly long _marginQ16;
        private readonly long _leapQ16;

        // Null on a straight floor.
        private readonly LapPosition _lap;

        private int _lastMm = Readings.NoRange;
        private bool _stuck;

        // The last sample counted. One that follows any other may be a stray echo of a sensor that is blind, and shows nothing to be free.
        private bool _followsOn;

        // Where the last sample put the car ahead, and the farthest that it is known to have been.
        private long _sampledQ16;
        private long _knownQ16;

        // Where it was by the last witness that owed nothing to the sensor.
        private long _vouchedQ16;

        // Where this car was at the last reading that did not repeat, the place that counted then, and the farther of the last two such.
        private long _changedQ16;
        private long _countedQ16;
        private long _endQ16;

        public SensedBounds(NodeConfig config, Estimates estimates)
        {
            _wheel = estimates.Wheel;
            _gap = estimates.Range;
            _lap = estimates.Lap;
            _longestCountQ32 = (long)config.MetresPerCountQ32 * config.GuardStretchQ16 >> 16;
            _reachQ16 = config.RangeReachQ16;
            _gateQ16 = config.RangeGateQ16;
            _marginQ16 = config.GuardMarginQ16;

            // On a straight floor the leader has no car ahead, and so nothing to hold its sensor against.
            _leapQ16 = config.Id == 0 && config.LapQ16 == 0 ? 1L << 50 : config.GuardLeapQ16;
        }

        public override void Update()
        {
            GapQ16 = _endQ16 - _wheel.OdometerQ16;
            long speedQ16 = _wheel.FastestQ16();
            SpeedQ16 = speedQ16 < FastestQ16 ? speedQ16 : FastestQ16;
        }

        public override int Take(bool armed)
        {
            int rangeMm = _gap.SampleMm;
            bool sees = rangeMm != Readings.RangeClear;
            long ownQ16 = _wheel.OdometerQ16;
            long placeQ16 = _sampledQ16 = PlaceQ16(sees ? ((long)rangeMm << 16) / 1000 : _reachQ16);
            if (!armed)
            {
                // The car may be carried anywhere, and whoever arms it vouches for its sensor.
                _knownQ16 = _lap == null || _lap.Aimed ? placeQ16 : ownQ16;
                _vouchedQ16 = ownQ16 - _leapQ16;
                ExcessQ16 = 0;
            }

            if (_lap != null && !_lap.Aimed)
            {
                placeQ16 = Q16.AtMost(placeQ16, _knownQ16);
                _followsOn = Doubted = false;
            }
            else if (Doubted = placeQ16 > _knownQ16 + _leapQ16)
            {
                placeQ16 = _knownQ16 + _leapQ16;
                _followsOn = false;
            }
            else
            {
                _knownQ16 = sees && _followsOn && placeQ16 > _knownQ16 ? placeQ16 : _knownQ16;
                _followsOn = sees;
            }

            if (rangeMm == _lastMm && sees && (armed || _stuck))
            {
                // A sound sensor repeats itself behind a car that is as fast, so the reading must outlast the guard's braking.
                bool braked = _wheel.SpeedQ16 < Motion.RestSpeedQ16 || 2 * _wheel.SpeedQ16 < AheadSpeedQ16;
                _stuck |= braked && ownQ16 - _changedQ16 > UsedUpQ16 && _endQ16 - ownQ16 < _marginQ16 + UsedUpQ16;
                return _stuck ? Conditions.RangeFault : 0;
            }

            if (ExcessQ16 != 0)
            {
                // The excess stays on a reading only as far as no witness makes up for it.
                placeQ16 = Q16.Clamp(Q16.AtLeast(_knownQ16 - ExcessQ16, _vouchedQ16 + _leapQ16), placeQ16 - ExcessQ16, placeQ16);
            }

            // One false echo does not brake the car. An obstacle does, with its second sample.
            _endQ16 = placeQ16 > _countedQ16 ? placeQ16 : _countedQ16;
            _countedQ16 = placeQ16;
            AheadSpeedQ16 = _gap.AheadSpeedQ16 < FastestQ16 ? _gap.AheadSpeedQ16 : FastestQ16;
            _changedQ16 = ownQ16;
            _lastMm = rangeMm;
            _stuck = false;
            return 0;
        }

        public override void Witness(long gapQ16)
        {
            Know(gapQ16);
        }

        public override void Vouch(long gapQ16)
        {
            _vouchedQ16 = Know(gapQ16);
            if (ExcessQ16 != 0)
            {
                Acquit(_gap.FarthestQ16() - gapQ16);
            }
        }

        public override void Acquit(long errorQ16)
        {
            // Only a steady track of the car ahead shows how far the sensor is off. An empty reading, an echo or an obstacle would acquit it for good.
            GapTracker gap = _gap;
            if (!gap.Clear && gap.SampleMm != Readings.RangeClear && gap.Status == TrackStatus.Sound && gap.Settling + gap.Bent == 0
                && (_lap == null || _lap.Aimed))
            {
                ExcessQ16 = Q16.Clamp(PlaceQ16(errorQ16) - _wheel.OdometerQ16 - _leapQ16, 0, ExcessQ16);
            }
        }

        /// <summary>What nothing bears out of that sample may be the sensor's error, so it is taken off the readings until a witness acquits them.</summary>
        public override bool Accept(long mostQ16)
        {
            if (_lap != null && !_lap.Aimed)
            {
                return true;
            }

            // A witness may be newer than the last sample, so the tracker carries that on. A stray sample, which it has not believed, leaves no mark.
            long excessQ16 = Q16.AtLeast(_sampledQ16, PlaceQ16(_gap.GapQ16)) - _knownQ16 - _leapQ16;
            if (excessQ16 > mostQ16 || (Doubted && _sampledQ16 - _wheel.OdometerQ16 > _gap.GapQ16 + _gateQ16))
            {
                return false;
            }

            ExcessQ16 = Q16.AtLeast(ExcessQ16, excessQ16);
            _knownQ16 = _sampledQ16;
            Doubted = false;
            _followsOn = true;
            return true;
        }

        public override long FreeRoadQ16()
        {
            return _knownQ16 - ExcessQ16 - Q16.AtLeast(_marginQ16 - _leapQ16, 0) - _wheel.OdometerQ16;
        }

        /// <summary>Returns the place that a witness of that gap bears out.</summary>
        private long Know(long gapQ16)
        {
            // Near its reach a sound sensor reads short, and a jump could hide in that.
            long placeQ16 = PlaceQ16(gapQ16 - _gap.FloorEchoQ16(gapQ16));
            if (placeQ16 > _knownQ16)
            {
                _knownQ16 = placeQ16;
            }

            return placeQ16;
        }

        private long PlaceQ16(long gapQ16)
        {
            return _wheel.OdometerQ16 + ((gapQ16 < Q16.Max ? gapQ16 : Q16.Max) * _wheel.MetresPerCountQ32 / _longestCountQ32);
        }
    }
}
