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

        /// <summary>A battery that has lost one part in this many of its highest reading has dipped, and may come back at any moment.</summary>
        public const int DipParts = 5;

        private readonly Schedule _schedule;
        private readonly Motion _own;
        private readonly int _lowMv;
        private int _highestMv;
        private int _dippedMv;

        // Above this it is neither low nor has dipped.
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
            if (batteryMv >= _soundMv && batteryMv <= _highestMv)
            {
                _lowForUs = 0;
                return 0;
            }

            if (batteryMv > _highestMv)
            {
                _highestMv = batteryMv;
                _dippedMv = batteryMv - (batteryMv / DipParts);
                _soundMv = _dippedMv > _lowMv ? _dippedMv : _lowMv;
            }
            else if (batteryMv < _dippedMv)
            {
                _own.ExpectFullPower();
            }

            _lowForUs = batteryMv < _lowMv ? _lowForUs + _schedule.ElapsedUs : 0;
            return _lowForUs > PatienceUs ? Conditions.BatteryLow : 0;
        }
    }
}
