using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Safety
{
    /// <summary>Walks the <see cref="ModeTable"/>: to a worse mode at once, and to a better one only once the cause has cleared.</summary>
    internal sealed class Supervisor
    {
        private const int RecoveryUs = Time.SecondUs;
        private const long NeverUs = long.MaxValue;

        /// <summary>The motor may be driven. An emergency stop does not arm a disarmed car.</summary>
        public bool Armed;

        private readonly Outputs _outputs;
        private readonly Schedule _schedule;
        private readonly int _waitUs;
        private readonly int _untilArmed = ModeTable.ConditionsWith(ClearCondition.Arm);
        private readonly int _untilDisarmed = ModeTable.ConditionsWith(ClearCondition.Disarm);
        private ModeTable _row = ModeTable.Row(Cause.NotArmed);
        private int _latched = Conditions.NotArmed;
        private Phase _phase = Phase.Stopping;
        private int _lastConditions;

        // When the car may go back to a better mode, and when the release of an emergency stop is certain.
        private long _recoversUs = NeverUs;
        private long _releasedUs;

        public Supervisor(NodeConfig config, Schedule schedule, Outputs outputs)
        {
            _outputs = outputs;
            _schedule = schedule;

            // The tick that finds the cause gone is the first of that second.
            _waitUs = RecoveryUs - config.TickUs;
        }

        /// <summary>What the last <see cref="Update"/> left to do, should its conditions last.</summary>
        private enum Phase
        {
            /// <summary>The car drives in the mode that the conditions call for. There is nothing to do.</summary>
            Settled,

            /// <summary>The car drives in a worse mode than they call for, and counts the time until it may go back.</summary>
            Recovering,

            /// <summary>The car is stopping or has stopped. Every tick needs an update.</summary>
            Stopping,
        }

        /// <summary>An emergency stop is latched, or its release is not yet certain.</summary>
        public bool Stopped()
        {
            return (_latched & _untilDisarmed) != 0 || _schedule.NowUs < _releasedUs;
        }

        /// <summary>Carries out orders to stop and to disarm.</summary>
        public void Obey(Order orders, bool atRest)
        {
            if ((orders & Order.Disarm) != 0 && (atRest || !Armed))
            {
                // The cars are released one by one. For a second, the alarms of those still latched must not latch this one again.
                if ((_latched & _untilDisarmed) != 0)
                {
                    _releasedUs = _schedule.NowUs + RecoveryUs;
                }

                _latched = Conditions.NotArmed;
                Armed = false;
            }

            if ((orders & Order.Stop) != 0)
            {
                _latched |= Conditions.StopCommand;
            }

            if ((orders & Order.Alarm) != 0 && _schedule.NowUs >= _releasedUs)
            {
                _latched |= Conditions.StopRelayed;
            }
        }

        /// <summary>For a fault that is found after this tick's update. The next update acts on it.</summary>
        public void Latch(int condition)
        {
            _latched |= condition;
            _phase = Phase.Stopping;
        }

        /// <summary>Only for a car that has passed every check.</summary>
        public void Arm()
        {
            _latched &= ~_untilArmed;
            Armed = true;
        }

        /// <summary>Stands in for <see cref="Update"/> while a car drives on as it did. Returns false, having done nothing, if an update is needed.</summary>
        public bool CarryOn(int conditions)
        {
            return conditions == _lastConditions && (_phase == Phase.Settled || (_phase == Phase.Recovering && _schedule.NowUs < _recoversUs));
        }

        /// <summary>Sets the mode and its cause.</summary>
        public void Update(int conditions)
        {
            _lastConditions = conditions;
            _latched |= conditions & (_untilArmed | _untilDisarmed);
            Cause worst = Conditions.Worst(conditions | _latched);
            if (worst < _row.Cause && _row.ClearCondition == ClearCondition.Recovery && KeepWaiting())
            {
                _phase = Phase.Recovering;
            }
            else
            {
                Enter(worst);
            }

            if (_row.Mode >= Mode.ControlledStop)
            {
                _phase = Phase.Stopping;
            }
        }

        private void Enter(Cause cause)
        {
            _phase = Phase.Settled;
            _recoversUs = NeverUs;
            _row = ModeTable.Row(cause);
            _outputs.Cause = cause;
            _outputs.Mode = _row.Mode;
        }

        /// <summary>The cause has gone. Returns whether the car must still wait, lest it chatter.</summary>
        private bool KeepWaiting()
        {
            if (_recoversUs == NeverUs)
            {
                _recoversUs = _schedule.NowUs + _waitUs;
            }

            return _schedule.NowUs < _recoversUs;
        }
    }
}
