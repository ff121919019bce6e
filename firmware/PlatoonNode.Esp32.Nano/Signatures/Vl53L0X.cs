// What the firmware uses of nanoFramework.Iot.Device.Vl53L0X, for the compiler alone.
namespace Iot.Device.Vl53L0X
{
    internal sealed class Vl53L0X
    {
        public const byte DefaultI2cAddress = 0x29;

        public extern Vl53L0X(System.Device.I2c.I2cDevice i2cDevice, int operationTimeoutMilliseconds = 500, bool shouldDispose = true);

        public extern void StartContinuousMeasurement();
    }
}
