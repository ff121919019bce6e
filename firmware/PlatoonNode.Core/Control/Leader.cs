using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;

namespace PlatoonNode.Core.Control
{
    /// <summary>Drives the leader at the speed that the ground station asks for, or slower where the track's limit is lower.</summary>
    internal sealed class Leader : Controller
    {
        /// <summary>How it slows to a limit. It gains speed again at half of this.</summary>
        public const int SlowingQ16 = Q16.One;

        private const int StationTimeoutUs = Time.SecondUs;

        private readonly Schedule _schedule;
        private readonly Orders _orders;
        private readonly Motion _own;
        private readonly GapTracker _gap;
        private readonly Bounds _bounds;
        private readonly Approach _approach;
        private readonly TailWitness _lastCar;
        private readonly LapPosition _lap;
        private readonly long _kvQ16;
        private long _speedLimitQ16 = Q16.Max;

        // It ramps towards the limit, so that the followers meet no jolt.
        private long _allowedQ16 = Q16.Max;

        public Leader(NodeConfig config, Schedule schedule, Estimates estimates, SpacingReference spacing, Orders orders, Bounds bounds, Outputs outputs)
        {
            _schedule = schedule;
            _orders = orders;
            _own = estimates.Own;
            _gap = estimates.Range;
            _bounds = bounds;
            _lastCar = new TailWitness(config, estimates);
            _lap = estimates.Lap;
            _approach = new Approach(config, estimates, spacing, new RangeLaw(config, estimates, spacing), outputs);

            // With ka = 1 the loop is T·s² + 2s + kv: critically damped at kv = 1/T.
            _kvQ16 = Q16.DivideSaturating(Q16.One, config.ResponseQ16());
        }

        public override int Update()
        {
            long ageUs = _schedule.NowUs - _orders.SpeedHeardUs;
            if (ageUs == 0 && _lap != null && _orders.Tail != Orders.NoNews)
            {
                _bounds.Witness(_lastCar.LeastGapQ16(_orders.Tail, _orders.TailUs));
            }

            // A leader that has booted knows of no free road, and the cars behind wait for it. So it does not search for its place.
            return (ageUs > StationTimeoutUs ? Conditions.StationLost : 0) | (_lap == null || _lap.Known ? 0 : Conditions.PlaceLost);
        }

        public override long CommandQ16()
        {
            // The last order is carried forward to now. A wanted speed that has run down to zero stays there.
            Orders orders = _orders;
            long accelQ16 = orders.AccelQ16;
            long speedQ16 = orders.SpeedQ16 + (accelQ16 * (_schedule.NowUs - orders.SpeedHeardUs) / Time.SecondUs);
            if (speedQ16 < 0)
            {
                speedQ16 = accelQ16 = 0;
            }

            if (_allowedQ16 != Q16.Max || _speedLimitQ16 != Q16.Max)
            {
                long rampQ16 = Ramp(speedQ16);
                accelQ16 = speedQ16 > _allowedQ16 ? rampQ16 : accelQ16;
                speedQ16 = Q16.AtMost(speedQ16, _allowedQ16);
            }

            // u = a* + kv·(v* − v) + (a* − a)
            long commandQ16 = accelQ16 + (_kvQ16 * (speedQ16 - _own.SpeedQ16) / Q16.One) + (accelQ16 - _own.AccelQ16);

            // It keeps a follower's gap to anything in its way, and drives on when that has gone.
            return _gap.Clear ? commandQ16 : Q16.AtMost(commandQ16, _approach.YieldQ16());
        }

        public override ArmingChecks FailedChecks()
        {
            return (Update() & Conditions.StationLost) == 0 ? 0 : ArmingChecks.NoSpeedOrder;
        }

        /// <summary>The leader slows by its own ramp, which the guard must not cut short.</summary>
        public override long MeetSpeedLimit(long limitQ16)
        {
            _speedLimitQ16 = limitQ16;
            return long.MaxValue;
        }

        /// <summary>The followers take their positions from the leader's.</summary>
        public override void TakePlace(int positionQ16)
        {
            _own.Shift(positionQ16 - _own.PositionQ16);
        }

        /// <summary>Moves the allowed speed on to this tick, and returns its acceleration.</summary>
        private long Ramp(long orderedQ16)
        {
            long stepQ16 = SlowingQ16 * _schedule.ElapsedUs / Time.SecondUs;
            if (_allowedQ16 > _speedLimitQ16)
            {
                // The ramp starts from the ordered speed, or near the car's own if that is much lower.
                long fromQ16 = Q16.AtMost(Q16.AtMost(_allowedQ16, orderedQ16), _own.SpeedQ16 + (SlowingQ16 / 4));
                _allowedQ16 = Q16.AtLeast(fromQ16 - stepQ16, _speedLimitQ16);
                return _allowedQ16 == _speedLimitQ16 ? 0 : -SlowingQ16;
            }

            _allowedQ16 = Q16.AtMost(_allowedQ16 + (stepQ16 / 2), _speedLimitQ16);
            return _allowedQ16 == _speedLimitQ16 ? 0 : SlowingQ16 / 2;
        }
    }
}
