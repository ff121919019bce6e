using System;
using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>
    /// A range sensor as the wires see it: each transfer writes some bytes, and may then read some. So a chip that is spoken to as if it were
    /// the other kind misunderstands as the real one would. A failed transfer leaves the caller's buffer as it was.
    /// </summary>
    internal abstract class FakeRangeChip : IRangeSensorBus
    {
        protected readonly byte[] Registers = new byte[0x200];

        private readonly int _indexBytes;
        private int _index;

        protected FakeRangeChip(int indexBytes) => _indexBytes = indexBytes;

        /// <summary>Runs at each transfer, and says whether it succeeds.</summary>
        public BusTransfer Transfer { get; set; } = () => true;

        /// <summary>Until then it has no sample to give. It stays so through a reboot of the board.</summary>
        public bool Ranging { get; protected set; }

        /// <summary>Ends a measurement, with the chip's own code for its status.</summary>
        public abstract void Measure(int status, int rangeMm);

        /// <summary>Ends a measurement of a target, or of <see cref="Readings.RangeClear"/>.</summary>
        public abstract void See(int rangeMm);

        public virtual void StartVl53L0X() => throw new InvalidOperationException("The VL53L0X's library was used on another chip.");

        public bool Read(byte firstRegister, byte[] values) => Exchange(firstRegister, 1, values);

        public bool Write(byte register, byte value) => Exchange((register << 8) | value, 2, null);

        public bool ReadWide(int firstRegister, byte[] values) => Exchange(firstRegister, 2, values);

        public bool WriteWide(int register, byte value) => Exchange((register << 8) | value, 3, null);

        protected abstract void Store(int register, byte value);

        protected virtual byte Load(int register) => Registers[register];

        private bool Exchange(int written, int count, byte[] read)
        {
            if (!Transfer())
            {
                return false;
            }

            _index = count < _indexBytes ? _index : written >> (8 * (count - _indexBytes));
            for (int left = count - _indexBytes; left > 0; left--)
            {
                Store(_index++ % Registers.Length, (byte)(written >> (8 * (left - 1))));
            }

            for (int at = 0; read != null && at < read.Length; at++)
            {
                read[at] = Load(_index++ % Registers.Length);
            }

            return true;
        }
    }
}
