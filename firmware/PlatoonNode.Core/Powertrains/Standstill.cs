using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;

namespace PlatoonNode.Core.Powertrains
{
    /// <summary>
    /// Keeps a stopped road car stopped. A stop feeds back only the speed, so a slope or a wrong estimate would leave a lasting creep.
    /// Once the stop has had time to end, this pulls against the distance crept.
    /// </summary>
    internal sealed class Standstill
    {
        private readonly Schedule _schedule;
        private readonly Motion _own;
        private readonly long _tauQ16;
        private readonly long _rollingQ16;
        private readonly long _slowQ16;
        private readonly long _stiffnessQ16;
        private readonly long _strongestQ16;
        private readonly long _settlingUs;
        private long _lastUs;
        private long _slowForUs;
        private long _creptQ16;

        public Standstill(NodeConfig config, Schedule schedule, Motion own)
        {
            _schedule = schedule;
            _own = own;
            _tauQ16 = config.TauQ16;
            _rollingQ16 = config.RollingAccelQ16;

            // A stop eases off with a time constant T, and an error e leaves a creep of e·T. The stiffness is 1/(4·T·(T + τ)), which does not ring.
            long easingQ16 = RoadPowertrain.EasingQ16(config.ActuatorDelayUs, config.TickUs);
            _strongestQ16 = config.GuardBrakingQ16 / 2;
            _slowQ16 = easingQ16 * _strongestQ16 / Q16.One;
            _stiffnessQ16 = Q16.DivideSaturating(Q16.DivideSaturating(Q16.One, 4 * easingQ16), easingQ16 + _tauQ16);
            _settlingUs = 4 * (easingQ16 + _tauQ16) * Time.SecondUs / Q16.One;
        }

        /// <summary>Takes the command of a stop, and returns the one that holds the car.</summary>
        public long Hold(long commandQ16)
        {
            long speedQ16 = _own.SpeedQ16 + (_tauQ16 * _own.AccelQ16 / Q16.One);
            bool slow = speedQ16 <= _slowQ16 && speedQ16 >= -_slowQ16;
            if (!slow || _schedule.NowUs - _schedule.ElapsedUs != _lastUs)
            {
                // The car is still fast, or this is a new stop.
                _slowForUs = _creptQ16 = 0;
            }

            _lastUs = _schedule.NowUs;
            if (!slow)
            {
                return commandQ16;
            }

            _slowForUs += _schedule.ElapsedUs;
            if (_slowForUs > _settlingUs)
            {
                _creptQ16 += _own.TravelledQ16;
            }

            // Rolling resistance helps a stop, so the torque law must not make up for it.
            return commandQ16 - _rollingQ16 - Q16.Clamp(Q16.Saturate(_creptQ16) * _stiffnessQ16 / Q16.One, -_strongestQ16, _strongestQ16);
        }
    }
}
