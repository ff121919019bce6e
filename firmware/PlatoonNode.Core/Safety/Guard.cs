using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Powertrains;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;

namespace PlatoonNode.Core.Safety
{
    /// <summary>
    /// Has the last word on every command. It knows the mode, this car's speed and the range sensor, and nothing of the
    /// radio or the control laws. Its rule:
    /// 1. The floor is the car's braking limit, raised where braking would go on to reverse the car.
    /// 2. The ceiling keeps the car under its speed limit, with room to stop behind whatever is ahead, be it a car or an obstacle.
    /// 3. A car that drives gets its command, within its limits. One that stops gets the guard's own.
    /// 4. A command above the ceiling is cut to it, but never to below the floor.
    /// </summary>
    internal sealed class Guard
    {
        /// <summary>In 1/s: how fast room, or speed below the limit, may be used up.</summary>
        public const int Approach = 4;

        /// <summary>A guard that yields asks for no more than this many eighths of the wanted gap.</summary>
        public const int YieldsToEighths = 7;

        // Well above the noise of the tracker's speed, about 0.04 m/s.
        private const int ClosingQ16 = Q16.One / 10;
        private const int ClosingFastQ16 = Q16.One / 4;

        private const long NoLimitQ16 = 1L << 50;

        /// <summary>The acceleration that the car must not exceed in this tick.</summary>
        public long CeilingQ16;

        /// <summary>The last command was cut for range or speed.</summary>
        public bool Intervened;

        private readonly Motion _own;
        private readonly GapTracker _gap;
        private readonly SpacingReference _spacing;
        private readonly Mode _watchesFrom;
        private readonly long _maxAccelQ16;
        private readonly long _floorQ16;
        private readonly long _ownMaxSpeedQ16;
        private readonly long _marginQ16;
        private readonly long _leastRoomQ16;
        private readonly long _reactionQ16;
        private readonly long _brakingQ16;
        private readonly long _fullBrakingQ16;
        private readonly long _perSquareQ16;
        private readonly long _aheadPerSquareQ16;
        private readonly long _rollQ16;
        private readonly long _lagQ16;
        private readonly long _easingQ16;
        private readonly long _rollingQ16;
        private readonly long _delayBlendQ16;
        private readonly bool _eases;
        private readonly bool _yields;
        private long _maxSpeedQ16;

        // The mean of the forward commands that are on their way through a road car's dead time.
        private long _comingQ16;

        public Guard(NodeConfig config, Motion own, GapTracker gap, SpacingReference spacing)
        {
            _spacing = spacing;
            _own = own;
            _gap = gap;

            // Switched off, it leaves the paper's law alone, but still watches over a car that has fallen back from it.
            _watchesFrom = config.Guard ? Mode.Cooperative : Mode.Degraded;
            _maxAccelQ16 = config.MaxAccelQ16;
            _floorQ16 = -config.MaxBrakingQ16;
            _maxSpeedQ16 = _ownMaxSpeedQ16 = config.MaxSpeedQ16 == Q16.Max ? NoLimitQ16 : config.MaxSpeedQ16;
            _marginQ16 = config.GuardMarginQ16;
            _reactionQ16 = config.GuardReactionQ16;
            _brakingQ16 = config.GuardBrakingQ16;
            _fullBrakingQ16 = config.MaxBrakingQ16 == Q16.Max ? config.GuardBrakingQ16 : config.MaxBrakingQ16;
            _perSquareQ16 = Q16.DivideSaturating(Q16.One, 2 * _brakingQ16);
            _aheadPerSquareQ16 = Q16.DivideSaturating(Q16.One, 2L * config.AheadBrakingQ16);
            _rollQ16 = config.GuardRollQ16;
            _yields = config.GuardYields;

            // A motor obeys the ceiling at once. Any other powertrain goes on for its lag.
            _lagQ16 = config.Actuator == Actuator.Duty ? 0 : config.TauQ16;
            _delayBlendQ16 = _lagQ16 == 0 || config.ActuatorDelayUs == 0 ? 0 : Q16.DivideSaturating(config.TickUs, config.TickUs + config.ActuatorDelayUs);
            _rollingQ16 = config.RollingAccelQ16;
            _eases = _lagQ16 != 0 && !config.NoReverse;

            // A scale car's margin is there for the noise of its sensors. Exact ones need little of it.
            _leastRoomQ16 = _lagQ16 == 0 ? -_marginQ16 : -_marginQ16 / 4;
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
            commandQ16 = mode < Mode.ControlledStop
                ? Drive(commandQ16, floorQ16, mode < _watchesFrom ? ceilingQ16 : KeepRoom(ceilingQ16))
                : Stop(StopCommandQ16(cause, speedQ16), floorQ16, ceilingQ16);
            if (_delayBlendQ16 != 0)
            {
                _comingQ16 += (Q16.AtLeast(commandQ16, 0) - _comingQ16) * _delayBlendQ16 >> 16;
            }

            return commandQ16;
        }

        private long Drive(long commandQ16, long floorQ16, long ceilingQ16)
        {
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
            if (commandQ16 > -_fullBrakingQ16)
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

        private long Cut(long floorQ16, long ceilingQ16)
        {
            Intervened = true;
            CeilingQ16 = Q16.AtLeast(ceilingQ16, floorQ16);
            return CeilingQ16;
        }

        /// <summary>A car that can still see stops gently. One that cannot, or is told to, brakes fully.</summary>
        private long StopCommandQ16(Cause cause, long speedQ16)
        {
            long brakingQ16 = cause >= Cause.RangeFault ? _fullBrakingQ16 : _fullBrakingQ16 / 4;
            if (!_eases)
            {
                // The motor law, or the brakes, end a stop by themselves.
                return -brakingQ16;
            }

            return Q16.Clamp(EaseOffQ16(speedQ16), -brakingQ16, Q16.AtMost(brakingQ16, _maxAccelQ16));
        }

        private long LaggingFloorQ16(long speedQ16, Mode mode)
        {
            // Switched off, the guard lets the paper's law back a car into its place. But a manoeuvre may move a place back past a slow car, which then waits.
            return (mode < _watchesFrom && !_spacing.Reformed) || !_eases ? _floorQ16 : Q16.Clamp(EaseOffQ16(speedQ16), _floorQ16, _maxAccelQ16);
        }

        /// <summary>A lagging powertrain has to be eased off, or it would drive backwards.</summary>
        private long EaseOffQ16(long speedQ16)
        {
            // dw/dt = u = −w/T, less the rolling resistance, so that a car at rest has no torque at all and cannot creep.
            return (-speedQ16 * Q16.One / _easingQ16) - _rollingQ16;
        }

        /// <summary>Returns the ceiling that keeps enough room to stop behind the car ahead, should it brake as hard as it can from now on.</summary>
        private long KeepRoom(long ceilingQ16)
        {
            long speedQ16 = _own.SpeedQ16;
            long aheadQ16 = _gap.AheadSpeedQ16;
            if ((speedQ16 | aheadQ16) < 0)
            {
                speedQ16 = Q16.AtLeast(speedQ16, 0);
                aheadQ16 = Q16.AtLeast(aheadQ16, 0);
            }

            // A lagging powertrain that is gaining speed, or is about to, must stop from v + ρ·a.
            long roomQ16 = RoomQ16(_lagQ16 != 0 ? speedQ16 + (_reactionQ16 * Q16.AtLeast(_own.AccelQ16, _comingQ16) >> 16) : speedQ16, aheadQ16);
            if (_gap.Clear && !_gap.Walled)
            {
                // The edge of an empty sensor's reach moves along with the car, so nothing closes.
                return Q16.AtMost(ceilingQ16, AllowedQ16(roomQ16, 0, speedQ16));
            }

            long closingQ16 = speedQ16 - aheadQ16;
            if (roomQ16 >= 0 && closingQ16 < ClosingQ16)
            {
                return ceilingQ16;
            }

            // Below the least room it brakes fully at any speed: a faster car ahead may be braking, and a slope may pull.
            if (roomQ16 < 0 && (closingQ16 > ClosingFastQ16 || roomQ16 < _leastRoomQ16))
            {
                return Q16.AtMost(ceilingQ16, -_fullBrakingQ16);
            }

            return Q16.AtMost(ceilingQ16, AllowedQ16(roomQ16, closingQ16, speedQ16));
        }

        /// <summary>The gap, plus the shortest stop of what is ahead, less this car's longest stop.</summary>
        private long RoomQ16(long speedQ16, long aheadQ16)
        {
            // The longer of margin + v·ρ + v²/2b and, without power, v·T.
            long stopQ16 = _marginQ16 + (speedQ16 * (_reactionQ16 + (speedQ16 * _perSquareQ16 >> 16)) >> 16);
            if (_rollQ16 != 0)
            {
                stopQ16 = Q16.AtLeast(stopQ16, speedQ16 * _rollQ16 >> 16);
            }

            long roomQ16 = _gap.GapQ16 + (aheadQ16 * (aheadQ16 * _aheadPerSquareQ16 >> 16) >> 16) - stopQ16;
            return _yields ? roomQ16 + YieldedQ16(Q16.AtMost(speedQ16, aheadQ16 + ClosingFastQ16)) : roomQ16;
        }

        /// <summary>
        /// What two cars at one speed need beyond 7/8·d + h·v, where the user chose a gap too small. The guard is there to brake, not to set
        /// the formation, so it gives that up. It gives up nothing that closing fast needs, as on an obstacle.
        /// </summary>
        private long YieldedQ16(long speedQ16)
        {
            long perSpeedQ16 = _reactionQ16 - _spacing.HeadwayQ16 + (speedQ16 * (_perSquareQ16 - _aheadPerSquareQ16) >> 16);
            return Q16.AtLeast(_marginQ16 + (speedQ16 * perSpeedQ16 >> 16) - (_spacing.StandstillQ16 * YieldsToEighths / 8), 0);
        }

        /// <summary>The acceleration that uses up the room no faster than it may. It asks no braking of a car at rest.</summary>
        private long AllowedQ16(long roomQ16, long closingQ16, long speedQ16)
        {
            // d(room)/dt = −closing − (ρ + v/b)·a ≥ −Approach·room
            long allowedQ16 = (((Approach * roomQ16) - closingQ16) << 16) / (_reactionQ16 + ((speedQ16 << 16) / _brakingQ16));
            return Q16.AtLeast(allowedQ16, speedQ16 == 0 ? 0 : -_fullBrakingQ16);
        }
    }
}
