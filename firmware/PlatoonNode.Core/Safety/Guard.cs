using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Safety
{
    /// <summary>
    /// The most acceleration after which a car can still stop behind the one ahead. It is a pure function of three bounds and of the
    /// car's table of limits: it has no state, and knows nothing of modes, laws or the radio. docs/safety.md has the argument.
    /// </summary>
    internal sealed class Guard
    {
        /// <summary>The command of a full stop, as a positive number.</summary>
        public readonly long FullBrakingQ16;

        /// <summary>A car ahead that is slower than this is taken to stand.</summary>
        public readonly long LeastAheadQ16;

        private readonly long _marginQ16;
        private readonly long _reactionQ16;
        private readonly long _holdQ16;
        private readonly long _perSquareQ16;
        private readonly long _aheadDelayQ16;
        private readonly long _aheadPerSquareQ16;
        private readonly long _costQ16;
        private readonly long _costPerSpeedQ16;

        public Guard(NodeConfig config)
        {
            FullBrakingQ16 = config.FullBrakingQ16();
            _marginQ16 = config.GuardMarginQ16;
            _reactionQ16 = config.GuardReactionQ16;
            _holdQ16 = config.GuardHoldQ16;
            _perSquareQ16 = Q16.DivideSaturating(Q16.One, 2L * config.GuardBrakingQ16) + 1;
            _aheadDelayQ16 = config.AheadDelayQ16;
            _aheadPerSquareQ16 = Q16.DivideSaturating(Q16.One, 2L * config.AheadBrakingQ16) - 1;
            LeastAheadQ16 = Q16.AtLeast(Q16.DivideSaturating(-_aheadDelayQ16, _aheadPerSquareQ16), 0);

            // A command u gives at most g·u, and so adds Δv = g·u·h in the hold. That lengthens the stop by at most Δv·(ρ + (2v + Δv)/2b).
            long gainedQ16 = (long)config.GuardGainQ16 * _holdQ16 >> 16;
            long mostQ16 = Q16.AtMost(gainedQ16 * config.MaxAccelQ16 >> 16, 16 * Q16.One);
            _costQ16 = (gainedQ16 * (_reactionQ16 + (mostQ16 * _perSquareQ16 >> 16)) >> 16) + 1;
            _costPerSpeedQ16 = (2 * gainedQ16 * _perSquareQ16 >> 16) + 1;
        }

        /// <summary>The gap, plus the shortest stop of the car ahead, less this car's longest stop. Both speeds are under 1,024 m/s.</summary>
        public long RoomQ16(long gapQ16, long aheadQ16, long speedQ16)
        {
            // gap + (v_a·δ + v_a²/2b_a) − (margin + v·ρ + v²/2b)
            long roomQ16 = gapQ16 - _marginQ16 - (speedQ16 * (_reactionQ16 + (speedQ16 * _perSquareQ16 >> 16)) >> 16);
            return aheadQ16 > LeastAheadQ16 ? roomQ16 + (aheadQ16 * (_aheadDelayQ16 + (aheadQ16 * _aheadPerSquareQ16 >> 16)) >> 16) : roomQ16;
        }

        /// <summary>The gap is at least the first bound, the car ahead at least as fast as the second, and this car no faster than the third.</summary>
        public long CeilingQ16(long gapQ16, long aheadQ16, long speedQ16)
        {
            long roomQ16 = RoomQ16(gapQ16, aheadQ16, speedQ16);
            if (roomQ16 >= 0)
            {
                return (roomQ16 << 16) / (_costQ16 + (speedQ16 * _costPerSpeedQ16 >> 16));
            }

            // The stop includes v·h for the hold. The car brakes in proportion to how much of that is missing.
            long heldQ16 = speedQ16 * _holdQ16 >> 16;
            return -roomQ16 < heldQ16 ? FullBrakingQ16 * roomQ16 / heldQ16 : -FullBrakingQ16;
        }
    }
}
