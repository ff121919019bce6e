using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Actuators
{
    /// <summary>
    /// The servo of the front wheels, and the one that aims the range sensor.
    /// Both start at their centres, and without a track they stay there.
    /// </summary>
    internal sealed class Servos
    {
        private readonly ServoDriver _wheels;
        private readonly ServoDriver _aim;

        public Servos(IPwmOutput wheels, IPwmOutput aim, IClock clock, BoardSettings settings)
        {
            _wheels = new ServoDriver(wheels, clock, settings.SteeringUs, settings.SteeringTravelUs, BoardSettings.MinSteeringUs, BoardSettings.MaxSteeringUs);
            _aim = new ServoDriver(aim, clock, settings.AimUs, settings.AimTravelUs, BoardSettings.MinAimUs, BoardSettings.MaxAimUs);
            Hold(settings.SteeringUs, settings.AimUs);
        }

        public void Turn(Outputs outputs)
        {
            _wheels.Turn(outputs.SteerQ16);
            _aim.Turn(outputs.AimQ16);
        }

        public void Hold(int steeringUs, int aimUs)
        {
            _wheels.Hold(steeringUs);
            _aim.Hold(aimUs);
        }
    }
}
