#nullable disable

using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;

namespace PlatoonNode.Core.Powertrains
{
    /// <summary>The paper's cars. The linear one takes the acceleration as it is, and the nonlinear one takes a torque.</summary>
    internal sealed class RoadPowertrain : Powertrain
    {
        private readonly TorqueLaw _torque;
        private readonly Standstill _standstill;

        public RoadPowertrain(NodeConfig config, Schedule schedule, Motion own)
            : base(switchesOff: false)
        {
            _torque = config.Actuator == Actuator.Torque ? new TorqueLaw(config, own) : null;
            _standstill = new Standstill(config, schedule, own);
        }

        /// <summary>The time constant with which a stop eases off. Behind a dead time d, it overshoots unless that is over e·d.</summary>
        public static long EasingQ16(int delayUs, int tickUs)
        {
            return Q16.AtLeast(3 * Time.SecondsQ16(delayUs + (tickUs / 2)), Q16.One / 4);
        }

        public override long DriveQ16(long commandQ16, long ceilingQ16)
        {
            return _torque == null ? commandQ16 : _torque.TorqueQ16(commandQ16);
        }

        public override long StopQ16(long commandQ16, long ceilingQ16)
        {
            return DriveQ16(_standstill.Hold(commandQ16), ceilingQ16);
        }
    }
}
