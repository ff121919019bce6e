using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>
    /// Ties odometry to the car ahead: this car's position is that car's, less the measured gap. So positions cannot drift,
    /// and all are in the leader's frame. The steady part of the correction trims the wheel size; left alone, two wheels
    /// 4 % apart would disagree on speed, and the law would turn that into a lasting gap error of 6 cm.
    /// </summary>
    internal sealed class OdometryCorrector
    {
        /// <summary>The trim changes the wheel's stated size by at most one part in this many.</summary>
        public const int TrimParts = 10;

        private const int PullRateQ16 = 3 * Q16.One;
        private const int SnapQ16 = Q16.One / 4;
        private const int TrimSpeedQ16 = Q16.One / 4;

        /// <summary>The last residual was too large to be drift.</summary>
        public bool Snapped;

        private readonly WheelObserver _wheel;
        private readonly long _pullQ16;
        private readonly long _trimQ32;
        private readonly long _smallestQ32;
        private readonly long _largestQ32;
        private readonly long _snapQ16;
        private readonly long _tickUs;

        public OdometryCorrector(NodeConfig config, WheelObserver wheel)
        {
            _wheel = wheel;
            _pullQ16 = Q16.One - Time.DecayQ16(PullRateQ16, config.TickUs);

            // The size changes by 0.8 of itself a second for each metre of residual: s² + 3s + 0.8v, overdamped to 2.8 m/s.
            _trimQ32 = (long)config.MetresPerCountQ32 * config.TickUs / Time.SecondUs * 4 / 5;
            _smallestQ32 = (long)config.MetresPerCountQ32 * (TrimParts - 1) / TrimParts;
            _largestQ32 = (long)config.MetresPerCountQ32 * (TrimParts + 1) / TrimParts;
            _snapQ16 = Q16.AtLeast(6L * config.RangeNoiseQ16, SnapQ16);
            _tickUs = config.TickUs;
        }

        /// <summary>
        /// The residual is the position by range less the position by odometry. Where the car ahead's position may leap, as out of formation,
        /// it is taken whole and teaches nothing. It stands for the span since the last call.
        /// </summary>
        public void Correct(long residualQ16, long spanUs, bool mayLeap)
        {
            Snapped = residualQ16 > _snapQ16 || -residualQ16 > _snapQ16;
            if (Snapped || mayLeap)
            {
                _wheel.Shift(residualQ16);
                return;
            }

            // dp/dt = PullRate·r
            long summedQ16 = residualQ16 * spanUs / _tickUs;
            _wheel.Shift(summedQ16 * _pullQ16 / Q16.One);
            if (_wheel.SpeedQ16 > TrimSpeedQ16)
            {
                TrimWheel(summedQ16);
            }
        }

        private void TrimWheel(long residualQ16)
        {
            long changeQ32 = residualQ16 * _trimQ32 / Q16.One;
            long sizeQ32 = _wheel.MetresPerCountQ32 + changeQ32;
            if (sizeQ32 > _smallestQ32 && sizeQ32 < _largestQ32)
            {
                _wheel.Trim(changeQ32);
            }
        }
    }
}
