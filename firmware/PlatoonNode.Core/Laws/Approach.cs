using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Spacing;

namespace PlatoonNode.Core.Laws
{
    /// <summary>
    /// Closes up on the car ahead from any distance, whatever the law: a linear law would ask for an acceleration as large as the
    /// distance. The car drives just so much faster than the one ahead that gentle braking ends at its place.
    /// </summary>
    internal sealed class Approach
    {
        /// <summary>No car closes up faster than this.</summary>
        public const int FastestQ16 = 8 * Q16.One;

        private readonly Motion _own;
        private readonly GapTracker _gap;
        private readonly Neighbour _ahead;
        private readonly SpacingReference _spacing;
        private readonly long _noiseQ16;
        private readonly long _limitQ16;
        private readonly long _gainingQ16;
        private readonly long _brakingQ16;
        private readonly long _kvQ16;
        private readonly long _creepQ16;
        private long _rootQ16;

        public Approach(NodeConfig config, Estimates estimates, SpacingReference spacing)
        {
            _own = estimates.Own;
            _gap = estimates.Range;
            _ahead = estimates.Neighbours.Ahead;
            _spacing = spacing;
            _noiseQ16 = config.Actuator == Actuator.Duty ? (3L * config.RangeNoiseQ16) + (Q16.One / 64) : Q16.One / 64;
            _limitQ16 = config.Actuator == Actuator.Duty ? config.FastestQ16() : config.MaxSpeedQ16;

            // The cars behind must be able to keep up, so this one spares half of its acceleration and a quarter of its reserve of speed.
            long accelQ16 = config.Law == LawKind.Acc ? Q16.AtMost(config.MaxAccelQ16, AccLaw.MostAccelQ16) : config.MaxAccelQ16;
            _gainingQ16 = Q16.AtLeast(Q16.AtMost(accelQ16 / 2, config.FullBrakingQ16() / 3), Q16.One / 64);

            // The guard may count on coasting alone. That limits how fast the car comes near, but not how soon it gains speed.
            _brakingQ16 = Q16.Clamp(config.GuardBrakingQ16 / 3, Q16.One / 64, _gainingQ16);

            // kv = 1/T, as in the range law. Near its place the car closes at kv/2 times the distance left.
            _kvQ16 = Q16.DivideSaturating(Q16.One, config.ResponseQ16() + (Q16.One / 10));
            _rootQ16 = _creepQ16 = Q16.AtMost(Q16.DivideSaturating(2 * _brakingQ16, _kvQ16), 1000 * Q16.One);
        }

        /// <summary>The car is within a 32nd of its gap, and as fast as the car ahead to within twice that each second.</summary>
        public bool HasArrived()
        {
            long wantedQ16 = _spacing.GapQ16(_own.SpeedQ16, 0);
            long nearQ16 = (wantedQ16 / 32) + _noiseQ16;
            long closingQ16 = _own.SpeedQ16 - _ahead.SpeedNowQ16;
            return !_gap.Clear && _gap.GapQ16 - wantedQ16 < nearQ16 && closingQ16 < 2 * nearQ16 && -closingQ16 < 2 * nearQ16;
        }

        public long CommandQ16()
        {
            long aheadSpeedQ16 = _ahead.SpeedNowQ16 - _ahead.ShiftRateQ16;
            long aheadAccelQ16 = _ahead.AccelQ16 - _ahead.ShiftAccelQ16;

            // v* = v_ahead + √(2·b·e + c²) − c. One step of Newton's method in each tick keeps up with the root.
            long excessQ16 = Q16.Clamp(_gap.GapQ16 - _spacing.GapQ16(_own.SpeedQ16, 0), 0, Q16.Max);
            _rootQ16 = (_rootQ16 + (((2 * _brakingQ16 * excessQ16) + (_creepQ16 * _creepQ16)) / _rootQ16)) / 2;
            long mostQ16 = Q16.Clamp((_limitQ16 - aheadSpeedQ16) * 3 / 4, 0, FastestQ16);
            long surplusQ16 = Q16.AtMost(_rootQ16 - _creepQ16, mostQ16);
            long openingQ16 = Q16.Saturate(aheadSpeedQ16 - _own.SpeedQ16);

            // u = a* + kv·(v* − v) + (a* − a), with a* = dv*/dt.
            long accelQ16 = aheadAccelQ16 + (surplusQ16 == mostQ16 || _gap.Clear ? 0 : _brakingQ16 * openingQ16 / _rootQ16);
            long commandQ16 = accelQ16 + (_kvQ16 * (openingQ16 + surplusQ16) / Q16.One) + (accelQ16 - _own.AccelQ16);
            return Q16.AtMost(commandQ16, Q16.AtLeast(aheadAccelQ16, 0) + _gainingQ16);
        }
    }
}
