namespace PlatoonNode.Board.Devices
{
    internal interface IOutputPin
    {
        /// <summary>The only pin operation on nanoCLR that is cheap and allocates nothing.</summary>
        void Toggle();
    }

    internal interface IInputPin
    {
        bool IsHigh { get; }
    }

    /// <summary>There is no Stop: on the ESP32, stopping one channel freezes the duty of all the others.</summary>
    internal interface IPwmOutput
    {
        /// <summary>In ten-thousandths, from 0 to 10000.</summary>
        void SetDuty(int duty);
    }

    internal interface IPulseCounter
    {
        /// <summary>The count since boot, wrapping. It is never reset, which could lose edges.</summary>
        int Read();
    }

    internal interface IAnalogInput
    {
        /// <summary>0 to 4095.</summary>
        int Read();
    }

    /// <summary>A chip's registers over I2C. A read or a write is one transfer, and says whether it succeeded.</summary>
    internal interface IRegisterBus
    {
        bool Read(byte firstRegister, byte[] values);

        bool Write(byte register, byte value);
    }

    internal interface IRangeSensorBus : IRegisterBus
    {
        /// <summary>As <see cref="IRegisterBus.Read"/>, for the VL53L1X, whose registers have addresses of two bytes.</summary>
        bool ReadWide(int firstRegister, byte[] values);

        bool WriteWide(int register, byte value);

        /// <summary>Calibrates the VL53L0X and sets it ranging without pause. It ignores failed transfers, so with no sensor it returns as usual.</summary>
        void StartVl53L0X();
    }

    internal interface ISerialPort
    {
        /// <summary>Takes what has arrived, up to <paramref name="count"/> bytes, and never waits.</summary>
        int Read(byte[] buffer, int offset, int count);

        /// <summary>Returns at once if the bytes fit the UART's 128-byte queue, and otherwise waits until they do.</summary>
        void Write(byte[] buffer, int offset, int count);
    }
}
