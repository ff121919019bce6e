namespace PlatoonNode.Board.Devices
{
    /// <summary>All that the firmware asks of a chip. Nothing behind this decides anything.</summary>
    internal interface IBoard : IChip
    {
        /// <summary>The name of the nanoFramework image that is running, such as ESP32_REV3.</summary>
        string TargetName { get; }

        /// <summary>Takes the pin from whatever drove it, and drives it low.</summary>
        IOutputPin OpenOutput(int pin);

        IInputPin OpenInput(int pin, bool pullUp);

        /// <summary>At zero duty. Channels 0 and 1 share a timer, and so a frequency, as do 2 and 3.</summary>
        IPwmOutput OpenPwm(int pin, int channel, int frequencyHz);

        /// <summary>Starts every channel. Call it once, when all are open.</summary>
        void StartPwm();

        /// <summary>Two counts a cycle. With −1 for <paramref name="pinB"/> it counts up in both directions.</summary>
        IPulseCounter OpenPulseCounter(int pinA, int pinB);

        IAnalogInput OpenAnalog(int channel);

        /// <summary>Opens the bus to the range sensor, and sends nothing.</summary>
        IRangeSensorBus OpenRangeSensor(int dataPin, int clockPin);

        /// <summary>Another chip on the range sensor's bus, which must be open. It sends nothing.</summary>
        IRegisterBus OpenI2c(int address);

        ISerialPort OpenSerial(int transmitPin, int receivePin, int baudRate);

        /// <summary>Throws <see cref="SetupException"/> unless Wi-Fi is set up to give this board that address.</summary>
        IUdpNetwork OpenNetwork(string address);

        /// <summary>Writes a line to the USB console. It blocks, so never call it while the car may move.</summary>
        void Say(string line);
    }
}
