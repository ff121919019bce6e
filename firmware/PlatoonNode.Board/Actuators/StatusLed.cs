using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Actuators
{
    /// <summary>A pattern is sixteen steps of about an eighth of a second, lowest bit first.</summary>
    internal sealed class StatusLed
    {
        public const int Steady = 0xFFFF;
        public const int OneFlash = 0x0001;
        public const int TwoFlashes = 0x0005;
        public const int ThreeFlashes = 0x0015;
        public const int Winking = 0xFEFE;
        public const int Slow = 0x0F0F;
        public const int Fast = 0x5555;

        /// <summary>Until then <see cref="Show"/> would stay on the same step.</summary>
        public long NextStepUs;

        private readonly IOutputPin _pin;
        private bool _lit;

        public StatusLed(IOutputPin pin) => _pin = pin;

        public static int PatternOf(Mode mode) => mode switch
        {
            Mode.Cooperative => Steady,
            Mode.Degraded or Mode.RangeOnly => Winking,
            Mode.ControlledStop => Slow,
            Mode.Disarmed => OneFlash,
            _ => Fast,
        };

        public void Show(int pattern, long nowUs)
        {
            int step = (int)(nowUs >> 17) & 15;
            NextStepUs = ((nowUs >> 17) + 1) << 17;
            if (_lit != (((pattern >> step) & 1) != 0))
            {
                _lit = !_lit;
                _pin.Toggle();
            }
        }
    }
}
