using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Laws
{
    /// <summary>
    /// The paper's integral sliding-mode term, ũ = u − k_s·sign(s). Integrating ds/dt = τ·da/dt + a − u once gives
    /// s = τ·a + v − z with dz/dt = u, so nothing is differentiated. s is how far the car has strayed from its model.
    /// </summary>
    internal sealed class SlidingMode
    {
        private readonly Motion _own;
        private readonly long _tauQ16;
        private readonly long _gainQ16;
        private readonly long _layerQ16;
        private readonly Schedule _schedule;
        private readonly Outputs _outputs;

        // z, times a million: summing u·µs loses nothing.
        private long _integral;
        private long _commandQ16;
        private bool _running;

        public SlidingMode(NodeConfig config, Schedule schedule, Motion own, Outputs outputs)
        {
            _own = own;
            _tauQ16 = config.TauQ16;
            _gainQ16 = config.SlidingGainQ16;
            _layerQ16 = config.SlidingLayerQ16;
            _schedule = schedule;
            _outputs = outputs;
        }

        public long Robustify(long commandQ16)
        {
            long stateQ16 = (_tauQ16 * _own.AccelQ16 / Q16.One) + _own.SpeedQ16;

            // The last command has stood until now. One large enough to wrap this is cut by the guard, and the cut restarts the term.
            _integral = _running ? _integral + (_commandQ16 * _schedule.ElapsedUs) : stateQ16 * Time.SecondUs;
            _running = true;
            _commandQ16 = commandQ16;
            long slidingQ16 = stateQ16 - (_integral / Time.SecondUs);
            return commandQ16 + (_outputs.SlidingQ16 = slidingQ16 > _layerQ16 ? -_gainQ16
                : slidingQ16 < -_layerQ16 ? _gainQ16
                : slidingQ16 == 0 ? 0 : -_gainQ16 * slidingQ16 / _layerQ16);
        }

        /// <summary>The car did not get what was asked, so it owes the model nothing: s starts again from zero and cannot wind up.</summary>
        public void Restart()
        {
            _running = false;
            _outputs.SlidingQ16 = 0;
        }
    }
}
