using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>A battery sags while the motor pulls, so it counts as low only once it has read low for a second.</summary>
    internal sealed class BatteryMonitor
    {
        public const int PatienceUs = Time.SecondUs;

        // Under load a sound battery loses up to one part in this many.
        private const int SagParts = 7;

        private readonly Schedule _schedule;
        private readonly Motion _own;
        private readonly int _lowMv;
        private int _fullMv;

        // From this up to full, there is nothing to do.
        private int _soundMv;
        private long _lowForUs;

        public BatteryMonitor(NodeConfig config, Schedule schedule, Motion own)
        {
            _own = own;
            _schedule = schedule;
            _lowMv = _soundMv = config.BatteryLowMv;
        }

        /// <summary>The last reading was low, which is enough to refuse arming.</summary>
        public bool ReadsLow => _lowForUs != 0;

        /// <summary>Returns the <see cref="Conditions"/> that the battery is in.</summary>
        public int Update(int batteryMv)
        {
            if (batteryMv >= _soundMv && batteryMv <= _fullMv)
            {
                _lowForUs = 0;
                return 0;
            }

            if (batteryMv < _fullMv - (_fullMv / Motion.DipParts))
            {
                _own.ExpectFullPower();
            }
            else
            {
                // A battery that runs down does so slowly, and takes what counts as full with it.
                _fullMv = batteryMv > _fullMv ? batteryMv : batteryMv < _fullMv - (_fullMv / SagParts) ? _fullMv - 1 : _fullMv;
                _soundMv = (int)Q16.AtLeast(_fullMv - (_fullMv / SagParts), _lowMv);
            }

            _lowForUs = batteryMv < _lowMv ? _lowForUs + _schedule.ElapsedUs : 0;
            return _lowForUs > PatienceUs ? Conditions.BatteryLow : 0;
        }
    }
}
