using System;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>The sensor's registers, as ST's ultra lite driver uses them. It measures only in the long distance mode, which the optics assume.</summary>
    internal sealed class FakeVl53L1X : FakeRangeChip
    {
        private const int ClocksPerMs = 0x25;

        // What a failed measurement leaves as its range is any number, and often looks like a near target.
        private const int NonsenseMm = 240;

        private bool _inReset;
        private bool _ready;
        private int _samples;
        private int _looks;

        public FakeVl53L1X()
            : base(indexBytes: 2)
        {
        }

        /// <summary>By the data sheet, no result is updated until the interrupt is cleared. By the API's manual, it is.</summary>
        public bool HoldsResults { get; set; }

        /// <summary>It answers, and never ends a measurement.</summary>
        public bool IsDead { get; set; }

        public int PeriodMs => ((((Registers[0x6E] << 8) | Registers[0x6F]) * 1000 / 1075) + 1) / ClocksPerMs;

        public bool MeasuresFor33Ms => Registers[0x5E] == 0 && Registers[0x5F] == 0x60 && Registers[0x61] == 0 && Registers[0x62] == 0x6E;

        public override void See(int rangeMm) => Measure(rangeMm == Readings.RangeClear ? 4 : 9, rangeMm == Readings.RangeClear ? NonsenseMm : rangeMm);

        public override void Measure(int status, int rangeMm)
        {
            if (!Ranging || IsDead || (HoldsResults && _ready))
            {
                return;
            }

            // The count starts at 0 with each start, and goes on from 128 after 255.
            Registers[0x89] = (byte)status;
            Registers[0x8B] = (byte)(_samples < 256 ? _samples : _samples | 128);
            Registers[0x96] = (byte)(rangeMm >> 8);
            Registers[0x97] = (byte)rangeMm;
            _samples++;
            _ready = true;
        }

        /// <summary>After a dip in its supply it answers as usual, and has lost its set-up.</summary>
        public void Reset()
        {
            Array.Clear(Registers, 0, Registers.Length);
            Ranging = _ready = false;
        }

        protected override byte Load(int register)
        {
            // The fake has no clock, so a measurement that is waited for ends at the third look.
            if (register == 0x31 && ++_looks % 3 == 0)
            {
                See(Readings.RangeClear);
            }

            return _inReset ? (byte)0 : register switch
            {
                0x31 => (byte)(_ready == ((Registers[0x30] & 0x10) == 0) ? 3 : 2),
                0xDF => (byte)ClocksPerMs,
                0xE5 => (byte)3,
                0x10F => (byte)0xEA,
                0x110 => (byte)0xCC,
                _ => Registers[register],
            };
        }

        protected override void Store(int register, byte value)
        {
            _inReset = register == 0 ? value == 0 : _inReset;
            if (_inReset)
            {
                Reset();
                return;
            }

            Registers[register] = value;
            _ready &= register != 0x86 || value != 1;
            if (register == 0x87)
            {
                Ranging = value == 0x40 && Registers[0x46] == 0x20 && Registers[0x60] == 0x0F && Registers[0x63] == 0x0D;
                _samples = 0;
            }
        }
    }
}
