// What the firmware uses of nanoFramework.System.Device.Adc, for the compiler alone.
namespace System.Device.Adc
{
    internal sealed class AdcController
    {
        public extern AdcChannel OpenChannel(int channelNumber);
    }

    internal abstract class AdcChannel
    {
        public extern int ReadValue();
    }
}
