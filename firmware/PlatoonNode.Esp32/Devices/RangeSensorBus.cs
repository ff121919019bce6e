using System.Device.I2c;
using Iot.Device.Vl53L0X;
using PlatoonNode.Board.Devices;

namespace PlatoonNode.Esp32.Devices
{
    /// <summary>The binding only sets a VL53L0X up. All of its reads wait for a sample, which takes longer than a tick.</summary>
    internal sealed class RangeSensorBus : RegisterBus, IRangeSensorBus
    {
        private readonly byte[] _address = new byte[2];
        private readonly byte[] _assignment = new byte[3];

        public RangeSensorBus()
            : base(Vl53L0X.DefaultI2cAddress)
        {
        }

        public bool ReadWide(int firstRegister, byte[] values)
        {
            _address[0] = (byte)(firstRegister >> 8);
            _address[1] = (byte)firstRegister;
            return Device.WriteRead(_address, values).Status == I2cTransferStatus.FullTransfer;
        }

        public bool WriteWide(int register, byte value)
        {
            _assignment[0] = (byte)(register >> 8);
            _assignment[1] = (byte)register;
            _assignment[2] = value;
            return Device.Write(_assignment).Status == I2cTransferStatus.FullTransfer;
        }

        public void StartVl53L0X() => new Vl53L0X(Device, shouldDispose: false).StartContinuousMeasurement();
    }
}
