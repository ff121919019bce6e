using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>
    /// The leader's witness on a track: the last car's place on the lap, as the ground station passes it on. If that car loses
    /// its place under way, the station passes on its odometer, and the last gap that was known is carried on by that.
    /// </summary>
    internal sealed class TailWitness
    {
        // A car that feels its way along the line drives up to this much more than the line is long.
        private const int WeavingQ16 = Q16.One / 16;

        // An odometer that leaps by more than this, or back, has started again.
        private const int LongestStepQ16 = 8 * Q16.One;
        private const int NotCounting = -1;

        private readonly LapPosition _lap;
        private readonly PlatoonClock _clock;
        private readonly long _errorQ16;
        private readonly long _reachQ16;
        private long _gapQ16;
        private int _drivenQ16;
        private int _odometerQ8 = NotCounting;

        public TailWitness(NodeConfig config, Estimates estimates)
        {
            _lap = estimates.Lap;
            _clock = estimates.Clock;
            _errorQ16 = config.OdometryErrorQ16;
            _reachQ16 = config.RangeReachQ16;
        }

        /// <summary>Takes what an order has of the last car, and returns the least that the gap to it can be.</summary>
        public long LeastGapQ16(int tail, int tailUs)
        {
            long drivenQ16 = _lap.DrivenQ16 - _drivenQ16;
            _drivenQ16 = _lap.DrivenQ16;
            if (tail == Orders.Unwitnessed)
            {
                // Whoever has armed that car vouches for this one's sensor.
                _gapQ16 = 0;
                return _lap.Aimed ? 2 * _reachQ16 : 0;
            }

            if (tail >> 16 != 0 || !_lap.Known)
            {
                _odometerQ8 = NotCounting;
                return _gapQ16 = _lap.Known ? _lap.LeastGapQ16(tail, (int)_clock.NowUs - tailUs) : 0;
            }

            long movedQ16 = _odometerQ8 == NotCounting ? 0 : (short)(tail - _odometerQ8) << 8;
            _odometerQ8 = tail;
            movedQ16 = movedQ16 < -Q16.One / 4 || movedQ16 > LongestStepQ16 ? 0 : movedQ16;
            return _gapQ16 += (movedQ16 * (Q16.One - WeavingQ16 - _errorQ16) >> 16) - drivenQ16 - (drivenQ16 * _errorQ16 >> 17);
        }
    }
}
