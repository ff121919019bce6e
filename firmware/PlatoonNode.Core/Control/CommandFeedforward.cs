#nullable disable

using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Control
{
    /// <summary>What this car is about to do, for the laws that feed a neighbour's command forward: the command of the tick before.</summary>
    internal sealed class CommandFeedforward
    {
        private readonly Motion _own;
        private readonly Outputs _outputs;
        private readonly long _exactLagQ16;
        private readonly long _delayQ16;
        private readonly long _beaconUs;
        private readonly ExactMotion _exact;
        private readonly long _restQ16;
        private long _toldAccelQ16;

        public CommandFeedforward(NodeConfig config, Motion own, Outputs outputs)
        {
            _own = own;
            _outputs = outputs;
            _exact = config.Id == 0 ? own as ExactMotion : null;
            _exactLagQ16 = config.ExactLagQ16;
            _delayQ16 = Time.SecondsQ16(config.ActuatorDelayUs);
            _beaconUs = (long)config.BeaconTicks * config.TickUs;
            _restQ16 = config.NoReverse || config.Actuator == Actuator.Duty ? Motion.RestSpeedQ16 : long.MinValue;
        }

        /// <summary>Call it once for each beacon.</summary>
        public long CommandQ16()
        {
            // A disarmed car promises no change. The sliding-mode term only makes up for this car's own errors.
            long commandQ16 = _exact != null ? ImpliedQ16() : _outputs.Mode == Mode.Disarmed ? _own.AccelQ16 : _outputs.CommandQ16 - _outputs.SlidingQ16;

            // Brakes that hold a car at rest do not slow it.
            return commandQ16 < 0 && _own.SpeedQ16 < _restQ16 ? 0 : commandQ16;
        }

        /// <summary>The paper's leader follows its speed whatever it commands, so it tells the command that its motion implies.</summary>
        private long ImpliedQ16()
        {
            long accelQ16 = _exact.LastAccelQ16;
            long beforeQ16 = _toldAccelQ16;
            _toldAccelQ16 = accelQ16;

            // u = a + τ·da/dt, an actuator delay from now. But when braking ends at rest, it is the road that ends it, and no command.
            bool stops = beforeQ16 < 0 && _own.SpeedQ16 + (beforeQ16 * _delayQ16 / Q16.One) < _restQ16;
            return stops ? 0 : accelQ16 + (_exactLagQ16 * (accelQ16 - beforeQ16) / Q16.One * Time.SecondUs / _beaconUs);
        }
    }
}
