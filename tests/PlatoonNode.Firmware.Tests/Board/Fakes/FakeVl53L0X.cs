using System;
using PlatoonNode.Board.Devices;

namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>The sensor's registers, as ST's API reads them. A failed transfer leaves the caller's buffer as it was.</summary>
    internal sealed class FakeVl53L0X : IRangeSensorBus
    {
        public const int Valid = 11;
        public const int NoSignal = 4;

        private readonly byte[] _registers = new byte[256];
        private bool _inReset;

        /// <summary>Runs at each transfer, and says whether it succeeds.</summary>
        public BusTransfer Transfer { get; set; } = () => true;

        public byte Model { get; set; } = 0xEE;

        /// <summary>Until then it has no sample to give. It stays so through a reboot of the board.</summary>
        public bool Ranging { get; set; }

        public void Measure(int status, int rangeMm)
        {
            _registers[0x13] = 4;
            _registers[0x14] = (byte)((status << 3) | 1);
            _registers[0x1E] = (byte)(rangeMm >> 8);
            _registers[0x1F] = (byte)rangeMm;
        }

        /// <summary>As the binding does, this ignores a failed transfer. What a second calibration does is not documented, so here it fails.</summary>
        public void StartRanging()
        {
            if (Ranging)
            {
                throw new InvalidOperationException("Init can't make calibration");
            }

            Ranging = Transfer() && !_inReset;
        }

        public bool Read(byte firstRegister, byte[] values)
        {
            bool succeeds = Transfer();
            if (succeeds)
            {
                _registers[0xC0] = _inReset ? (byte)0 : Model;
                Array.Copy(Ranging || firstRegister == 0xC0 ? _registers : new byte[256], firstRegister, values, 0, values.Length);
            }

            return succeeds;
        }

        public bool Write(byte register, byte value)
        {
            bool succeeds = Transfer();
            if (succeeds && register == 0x0B && value == 1)
            {
                _registers[0x13] = 0;
            }

            if (succeeds && register == 0xBF)
            {
                _inReset = value == 0;
                Ranging &= !_inReset;
            }

            return succeeds;
        }
    }
}
