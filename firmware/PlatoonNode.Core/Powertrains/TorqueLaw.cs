using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Powertrains
{
    /// <summary>The paper's feedback linearisation: the torque that makes the nonlinear car obey τ·da/dt + a = ũ.</summary>
    internal sealed class TorqueLaw
    {
        private readonly Motion _own;
        private readonly long _tauQ16;
        private readonly long _torquePerAccelQ16;
        private readonly long _rollingQ16;
        private readonly long _dragPerMassQ32;

        public TorqueLaw(NodeConfig config, Motion own)
        {
            _own = own;
            _tauQ16 = config.TauQ16;
            _torquePerAccelQ16 = config.TorquePerAccelQ16;
            _rollingQ16 = config.RollingAccelQ16;
            _dragPerMassQ32 = config.DragPerMassQ32;
        }

        /// <summary>In N·m. It takes 64 bits, since a braking truck is past the range of 32.</summary>
        public long TorqueQ16(long commandQ16)
        {
            // T = (m·r/η)·(ũ + f·g + (C_A/m)·v·(v + 2·τ·a))
            long aheadQ16 = Q16.Saturate(_own.SpeedQ16 + Q16.Round(2 * _tauQ16 * _own.AccelQ16));
            long dragPerSpeedQ24 = _dragPerMassQ32 * _own.SpeedQ16 / (Q16.One * 256);
            long dragQ16 = Q16.Saturate(dragPerSpeedQ24) * aheadQ16 / (Q16.One * 256);
            return Q16.Round(_torquePerAccelQ16 * Q16.Saturate(commandQ16 + _rollingQ16 + dragQ16));
        }
    }
}
