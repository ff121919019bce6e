using PlatoonNode.Board.Devices;

namespace PlatoonNode.Board.Actuators
{
    /// <summary>The pulses that keep the hardware cut-off from tripping. Software makes them, since PWM would go on after a crash.</summary>
    internal sealed class Heartbeat
    {
        private readonly IOutputPin _pin;

        /// <param name="pin">It must be low.</param>
        public Heartbeat(IOutputPin pin) => _pin = pin;

        /// <summary>The timer's resistor for a tick. With 1 µF, a 74HC4538 holds the gates open for 0.7 ms a kilohm, which makes five ticks.</summary>
        public static int TimerKilohms(int tickUs) => tickUs <= 20000 ? 140 : tickUs <= 30000 ? 210 : tickUs <= 40000 ? 280 : 348;

        /// <summary>A whole pulse: the timer heeds only the rising edge.</summary>
        public void Beat()
        {
            _pin.Toggle();
            _pin.Toggle();
        }
    }
}
