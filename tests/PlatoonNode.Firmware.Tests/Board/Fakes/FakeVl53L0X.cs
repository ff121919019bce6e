using System;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>The sensor's registers, as ST's API reads them.</summary>
    internal sealed class FakeVl53L0X : FakeRangeChip
    {
        private bool _inReset;

        public FakeVl53L0X()
            : base(indexBytes: 1)
        {
        }

        public byte Model { get; set; } = 0xEE;

        public override void See(int rangeMm) => Measure(rangeMm == Readings.RangeClear ? 4 : 11, rangeMm == Readings.RangeClear ? 8190 : rangeMm);

        public override void Measure(int status, int rangeMm)
        {
            if (Ranging)
            {
                Registers[0x13] = 4;
                Registers[0x14] = (byte)((status << 3) | 1);
                Registers[0x1E] = (byte)(rangeMm >> 8);
                Registers[0x1F] = (byte)rangeMm;
            }
        }

        /// <summary>As the binding does, this ignores a failed transfer. What a second calibration does is not documented, so here it fails.</summary>
        public override void StartVl53L0X()
        {
            if (Ranging)
            {
                throw new InvalidOperationException("Init can't make calibration");
            }

            Ranging = Transfer() && !_inReset;
        }

        protected override byte Load(int register) => register == 0xC0 && !_inReset ? Model : Registers[register];

        protected override void Store(int register, byte value)
        {
            if (register == 0xBF)
            {
                _inReset = value == 0;
                Ranging &= !_inReset;
            }

            if (_inReset || (register == 0x0B && value == 1))
            {
                Registers[0x13] = 0;
            }
        }
    }
}
