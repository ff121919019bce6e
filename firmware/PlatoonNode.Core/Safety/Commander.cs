#nullable disable

using PlatoonNode.Core.Control;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Safety
{
    /// <summary>Carries out the ground station's orders, arms the car only if it passes every check, and has the <see cref="Supervisor"/> set the mode.</summary>
    internal sealed class Commander
    {
        private const int SettlingUs = 400 * Time.MillisecondUs;
        private const int DisarmSpeedQ16 = Q16.One / 10;

        private readonly Schedule _schedule;
        private readonly Orders _orders;
        private readonly Supervisor _supervisor;
        private readonly Controller _controller;
        private readonly BatteryMonitor _battery;
        private readonly Outputs _outputs;
        private readonly PlatoonClock _clock;
        private readonly Motion _own;
        private readonly LapPosition _lap;
        private long _settledUs = SettlingUs;

        public Commander(Schedule schedule, Estimates estimates, BatteryMonitor battery, Controller controller, Supervisor supervisor, Orders orders, Outputs outputs)
        {
            _schedule = schedule;
            _orders = orders;
            _supervisor = supervisor;
            _controller = controller;
            _battery = battery;
            _outputs = outputs;
            _clock = estimates.Clock;
            _own = estimates.Own;
            _lap = estimates.Lap;
        }

        public void Update(int conditions)
        {
            Mode was = _outputs.Mode;
            bool awaitsArming = was >= Mode.ControlledStop;
            Order orders = _orders.Pending;
            if (orders != Order.None)
            {
                Obey(orders, awaitsArming);
            }

            if (awaitsArming)
            {
                _outputs.FailedChecks = FailedChecks(conditions);
                if (orders == Order.Arm && _outputs.FailedChecks == ArmingChecks.None)
                {
                    // Arming gives the encoder a new trial.
                    _own.Engage(_supervisor.Armed);
                    _supervisor.Arm();
                    conditions &= ~Conditions.EncoderFault;
                }
            }

            _supervisor.Update(conditions);
            if (_outputs.Mode != was)
            {
                _controller.Restart();
                _outputs.FailedChecks = _outputs.Mode < Mode.ControlledStop ? ArmingChecks.None : _outputs.FailedChecks;
            }
        }

        private void Obey(Order orders, bool awaitsArming)
        {
            _orders.Acknowledge();
            _supervisor.Obey(orders, atRest: _own.SpeedQ16 < DisarmSpeedQ16 && _own.SpeedQ16 > -DisarmSpeedQ16);
            if ((orders & Order.Place) != 0 && awaitsArming && _lap != null && _lap.Tell(_orders.PlaceQ16, _orders.PlaceDoubtQ16))
            {
                // The range sensor has to turn, and to find the car ahead.
                _settledUs = _schedule.NowUs + SettlingUs;
                if (!_supervisor.Armed)
                {
                    _controller.TakePlace(_orders.PlaceQ16);
                }
            }

            if ((orders & Order.Formation) != 0)
            {
                _controller.TakeFormation(_orders.Formation, disarmed: !_supervisor.Armed);
            }
        }

        private ArmingChecks FailedChecks(int conditions)
        {
            return _controller.FailedChecks()
                | (_clock.Synced ? 0 : ArmingChecks.NoClock)
                | ((conditions & (Conditions.RangeFault | Conditions.RangeJumped)) == 0 ? 0 : ArmingChecks.NoRange)
                | (_battery.ReadsLow ? ArmingChecks.BatteryLow : 0)
                | (_supervisor.Stopped() || (conditions & Conditions.StopButton) != 0 ? ArmingChecks.EmergencyStop : 0)
                | (_schedule.NowUs >= _settledUs ? 0 : ArmingChecks.Settling)
                | ((conditions & Conditions.LineLost) == 0 ? 0 : ArmingChecks.NoLine)
                | (_lap == null || _lap.Told ? 0 : ArmingChecks.NotPlaced);
        }
    }
}
