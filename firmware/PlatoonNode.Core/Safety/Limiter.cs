using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Powertrains;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;

namespace PlatoonNode.Core.Safety
{
    /// <summary>
    /// Has the last word on every command.
    /// 1. The floor is the car's braking limit, raised where braking would go on to reverse the car.
    /// 2. The ceiling is the lower of the speed limit's and the <see cref="Guard"/>'s.
    /// 3. A car that drives gets its command, within its limits. One that stops gets the command of a stop.
    /// 4. A command above the ceiling is cut to it, but never to below the floor.
    /// </summary>
    internal sealed class Limiter
    {
        /// <summary>In 1/s: how fast the speed that is left below the limit may be used up.</summary>
        public const int Approach = 4;

        private const long NoLimitQ16 = 1L << 50;

        /// <summary>The acceleration that the car must not exceed in this tick.</summary>
        public long CeilingQ16;

        /// <summary>The last command was cut for range or speed.</summary>
        public bool Intervened;

        private readonly Motion _own;
        private readonly Bounds _bounds;
        private readonly Guard _guard;
        private readonly SpacingReference _spacing;
        private readonly Mode _guardsFrom;
        private readonly long _maxAccelQ16;
        private readonly long _floorQ16;
        private readonly long _ownMaxSpeedQ16;
        private readonly long _lagQ16;
        private readonly long _easingQ16;
        private readonly long _rollingQ16;
        private readonly bool _eases;
        private long _maxSpeedQ16;

        public Limiter(NodeConfig config, Motion own, Bounds bounds, SpacingReference spacing)
        {
            _spacing = spacing;
            _own = own;
            _bounds = bounds;
            _guard = new Guard(config);

            // Switched off, the guard leaves the paper's law alone, but still watches over a car that has fallen back from it.
            _guardsFrom = config.Guard ? Mode.Cooperative : Mode.Degraded;
            _maxAccelQ16 = config.MaxAccelQ16;
            _floorQ16 = -config.MaxBrakingQ16;
            _maxSpeedQ16 = _ownMaxSpeedQ16 = config.MaxSpeedQ16 == Q16.Max ? NoLimitQ16 : config.MaxSpeedQ16;

            // A motor obeys the ceiling at once. Any other powertrain goes on for its lag.
            _lagQ16 = config.Actuator == Actuator.Duty ? 0 : config.TauQ16;
            _rollingQ16 = config.RollingAccelQ16;
            _eases = _lagQ16 != 0 && !config.NoReverse;
            _easingQ16 = RoadPowertrain.EasingQ16(config.ActuatorDelayUs, config.TickUs);
        }

        /// <summary>The track's speed limit, which holds until the next call. It never raises the car's own.</summary>
        public void LimitSpeed(long speedQ16)
        {
            _maxSpeedQ16 = speedQ16 < _ownMaxSpeedQ16 ? speedQ16 : _ownMaxSpeedQ16;
        }

        public long Limit(long commandQ16, Mode mode, Cause cause)
        {
            long speedQ16 = _own.SpeedQ16;
            long floorQ16 = _floorQ16;
            if (_lagQ16 != 0)
            {
                // w = v + τ·a is the speed that the lag will leave.
                speedQ16 += _lagQ16 * _own.AccelQ16 >> 16;
                floorQ16 = LaggingFloorQ16(speedQ16, mode);
            }

            // dw/dt ≤ Approach·(v_max − w)
            long ceilingQ16 = Approach * (_maxSpeedQ16 - speedQ16);
            if (mode >= Mode.ControlledStop)
            {
                return Stop(StopCommandQ16(cause, speedQ16), floorQ16, ceilingQ16);
            }

            if (mode >= _guardsFrom)
            {
                ceilingQ16 = KeepRoom(ceilingQ16);
            }

            commandQ16 = commandQ16 > _maxAccelQ16 ? _maxAccelQ16 : commandQ16 < floorQ16 ? floorQ16 : commandQ16;
            if (commandQ16 > ceilingQ16)
            {
                return Cut(floorQ16, ceilingQ16);
            }

            Intervened = false;
            CeilingQ16 = ceilingQ16;
            return commandQ16;
        }

        /// <summary>A stop may be made harder, never softer. Its command is also its ceiling, so that a motor brakes at once.</summary>
        private long Stop(long commandQ16, long floorQ16, long ceilingQ16)
        {
            if (commandQ16 > -_guard.FullBrakingQ16)
            {
                ceilingQ16 = KeepRoom(ceilingQ16);
            }

            if (commandQ16 > ceilingQ16 && commandQ16 > floorQ16)
            {
                return Cut(floorQ16, ceilingQ16);
            }

            Intervened = false;
            CeilingQ16 = commandQ16;
            return commandQ16;
        }

        private long KeepRoom(long ceilingQ16)
        {
            Bounds bounds = _bounds;
            bounds.Update();
            long guardQ16 = _guard.CeilingQ16(bounds.GapQ16, bounds.AheadSpeedQ16, bounds.SpeedQ16);
            return guardQ16 < ceilingQ16 ? guardQ16 : ceilingQ16;
        }

        private long Cut(long floorQ16, long ceilingQ16)
        {
            Intervened = true;
            return CeilingQ16 = ceilingQ16 < floorQ16 ? floorQ16 : ceilingQ16;
        }

        /// <summary>A car that can still see stops gently. One that cannot, or is told to, brakes fully.</summary>
        private long StopCommandQ16(Cause cause, long speedQ16)
        {
            long brakingQ16 = cause >= Cause.RangeFault ? _guard.FullBrakingQ16 : _guard.FullBrakingQ16 / 4;
            if (!_eases)
            {
                // The motor law, or the brakes, end a stop by themselves.
                return -brakingQ16;
            }

            return Q16.Clamp(EaseOffQ16(speedQ16), -brakingQ16, Q16.AtMost(brakingQ16, _maxAccelQ16));
        }

        private long LaggingFloorQ16(long speedQ16, Mode mode)
        {
            // Without the guard, the paper's law may back a car into its place. But a manoeuvre may move a place back past a slow car, which then waits.
            return (mode < _guardsFrom && !_spacing.Reformed) || !_eases ? _floorQ16 : Q16.Clamp(EaseOffQ16(speedQ16), _floorQ16, _maxAccelQ16);
        }

        /// <summary>A lagging powertrain has to be eased off, or it would drive backwards.</summary>
        private long EaseOffQ16(long speedQ16)
        {
            // dw/dt = u = −w/T, less the rolling resistance, so that a car at rest has no torque at all and cannot creep.
            return (-speedQ16 * Q16.One / _easingQ16) - _rollingQ16;
        }
    }
}
