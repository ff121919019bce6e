using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>Turns a range across a curve into a gap along the line. What lies beyond the car's sight may be a wall, and counts as nothing.</summary>
    internal sealed class CurveRange
    {
        private const long MillimetresQ16 = 1000L * Q16.One;
        private const int FarthestMm = 100000;

        private readonly long _sightMm;
        private long _slantQ16;
        private int _rangeMm = Readings.NoRange;
        private int _gapMm = Readings.NoRange;

        public CurveRange(NodeConfig config)
        {
            _sightMm = Q16.AtMost(config.RangeReachQ16 * 1000L / Q16.One, FarthestMm);
        }

        public void Follow(LapLeg leg)
        {
            _slantQ16 = leg.SlantQ16;
        }

        /// <summary>A sample that repeats gives the same gap on any leg, so a stuck sensor still looks stuck.</summary>
        public int GapMm(int rangeMm)
        {
            if (rangeMm != _rangeMm)
            {
                _rangeMm = rangeMm;
                long gapMm = rangeMm > FarthestMm ? rangeMm : rangeMm + (_slantQ16 * rangeMm * rangeMm / MillimetresQ16);
                _gapMm = gapMm > _sightMm ? Readings.RangeClear : (int)gapMm;
            }

            return _gapMm;
        }
    }
}
