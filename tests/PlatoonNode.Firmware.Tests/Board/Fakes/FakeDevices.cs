using System;
using PlatoonNode.Board.Devices;

namespace PlatoonNode.Board.Tests.Fakes
{
    // nanoCLR has no generics, and so no Func or Action<T>.
    internal delegate void DutyWrite(int duty);

    internal delegate int InputRead();

    internal delegate bool BusTransfer();

    internal sealed class FakePwm : IPwmOutput
    {
        private readonly DutyWrite _write;

        public FakePwm(DutyWrite write) => _write = write;

        public void SetDuty(int duty) => _write(duty is >= 0 and <= 10000 ? duty : throw new ArgumentOutOfRangeException(nameof(duty)));
    }

    /// <summary>The wires to a chip. A failed transfer does not reach it, and leaves the caller's buffer as it was.</summary>
    internal sealed class FakeBus : IRegisterBus
    {
        private readonly IRegisterBus _chip;
        private readonly BusTransfer _transfer;

        public FakeBus(IRegisterBus chip, BusTransfer transfer)
        {
            _chip = chip;
            _transfer = transfer;
        }

        public bool Read(byte firstRegister, byte[] values) => _transfer() && _chip.Read(firstRegister, values);

        public bool Write(byte register, byte value) => _transfer() && _chip.Write(register, value);
    }

    internal sealed class FakeOutput : IOutputPin
    {
        private readonly Action _toggle;

        public FakeOutput(Action toggle) => _toggle = toggle;

        public void Toggle() => _toggle();
    }

    internal sealed class FakeInput : IInputPin, IAnalogInput, IPulseCounter
    {
        private readonly InputRead _read;

        public FakeInput(InputRead read) => _read = read;

        public bool IsHigh => _read() != 0;

        public int Read() => _read();
    }
}
