// What the firmware uses of nanoFramework.System.Device.Pwm, for the compiler alone.
namespace System.Device.Pwm
{
    internal abstract class PwmChannel
    {
        public extern double DutyCycle { get; set; }

        public static extern PwmChannel CreateFromPin(int pin, int frequency, double dutyCyclePercentage);

        public extern void Start();
    }
}
