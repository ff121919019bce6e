using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Sensors
{
    /// <summary>
    /// The recommended sensor, in its long distance mode, measuring for 33 ms in every 37. ST publishes no map of its registers,
    /// so their addresses, values and order here are those that its ultra lite driver uses.
    /// </summary>
    internal sealed class Vl53L1X : RangeChip
    {
        private const int NotInReset = 0x00;
        private const int VoltageSearchBound = 0x08;
        private const int VoltageSearchStart = 0x0B;
        private const int FirstSetting = 0x2D;
        private const int DataReady = 0x31;
        private const int TimeoutA = 0x5E;
        private const int TimeoutB = 0x61;
        private const int Period = 0x6C;
        private const int InterruptClear = 0x86;
        private const int Mode = 0x87;
        private const int ClocksPerMs = 0xDE;
        private const int Booted = 0xE5;
        private const int ModelId = 0x10F;

        // One burst covers the range status (0x89), the count of samples (0x8B) and the range (0x96, high byte first).
        private const int RangeStatus = 0x89;
        private const int CountAt = 2;
        private const int RangeAt = 13;

        private const int Model = 0xEACC;
        private const int Stopped = 0;
        private const int Timed = 0x40;

        // A little longer than a measurement, and shorter than two of the shortest ticks.
        private const int PeriodMs = 37;

        // The first measurement takes about 100 ms.
        private const int MostPauses = 25;

        private readonly byte[] _result = new byte[RangeAt + 2];
        private readonly IRangeSensorBus _bus;
        private int _count = -1;

        /// <summary>Throws <see cref="SetupException"/> unless the sensor takes all of its set-up, and measures.</summary>
        public Vl53L1X(IRangeSensorBus bus, IClock clock)
        {
            _bus = bus;

            // The sensor keeps its power through a reboot of the board, and may still be ranging.
            Write(NotInReset, 0);
            clock.Sleep(PauseMs);
            Write(NotInReset, 1);
            Await(Booted, clock, "does not boot");
            WriteSettings();

            // In its first measurement the chip searches for its diodes' voltage. Later searches start from that, and are short.
            Write(Mode, Timed);
            Await(DataReady, clock, "does not finish its first measurement");
            Write(InterruptClear, 1);
            Write(Mode, Stopped);
            Write(VoltageSearchBound, 9);
            Write(VoltageSearchStart, 0);

            // The two halves of a 33 ms measurement, and the period on the chip's own clock. ST's driver adds 7.5 % to it, as the chip runs it short.
            Write(TimeoutA, 0x60, bytes: 2);
            Write(TimeoutB, 0x6E, bytes: 2);
            Write(Period, PeriodMs * (ReadWord(ClocksPerMs) & 0x3FF) * 1075 / 1000, bytes: 4);
            Write(Mode, Timed);
        }

        public override int FarthestMm => 4000;

        /// <summary>A VL53L0X takes this question for a write to one of its registers, which its reset undoes.</summary>
        public static bool IsOn(IRangeSensorBus bus)
        {
            var model = new byte[2];
            return bus.ReadWide(ModelId, model) && ((model[0] << 8) | model[1]) == Model;
        }

        public override int FetchMm()
        {
            // The flag for a new sample is too far away for this burst, so the count tells. The chip may hold its next sample back until the clear.
            byte[] result = _result;
            if (!_bus.ReadWide(RangeStatus, result) || !_bus.WriteWide(InterruptClear, 1))
            {
                return TransferFailed;
            }

            if (result[CountAt] == _count)
            {
                return Readings.NoRange;
            }

            _count = result[CountAt];
            return (result[0] & 31) switch
            {
                // A good sample, or one that is too near to measure well.
                9 or 8 => (result[RangeAt] << 8) | result[RangeAt + 1],

                // The echo is too weak, out of bounds, too noisy, or from a later pulse. The range is then any number.
                4 or 5 or 6 or 7 => Readings.RangeClear,
                _ => Readings.NoRange,
            };
        }

        /// <summary>ST's set-up. Each entry is a register and its value, and every other register up to <see cref="Mode"/> gets 0.</summary>
        private void WriteSettings()
        {
            ushort[] entries =
            {
                // The pads are pulled up to the supply. The flag for a new sample is active high.
                0x2E01, 0x2F01, 0x3001, 0x3102, 0x4620,

                // The long distance mode.
                0x4B0A, 0x600F, 0x630D, 0x69B8, 0x780F, 0x790D, 0x7A0E, 0x7B0E,

                // The timing of the first measurement.
                0x5E01, 0x5FCC, 0x6101, 0x62F1, 0x6E0F, 0x6F89,

                // A sample counts with a deviation under 90 mm and a million photons a second. All 16 by 16 diodes are used.
                0x6401, 0x6568, 0x6780, 0x7FC7, 0x80FF,

                // Tuning that ST does not explain.
                0x3302, 0x3408, 0x3608, 0x3710, 0x3801, 0x3901, 0x3EFF, 0x400F, 0x470B, 0x4A02, 0x4C21, 0x4F05,
                0x54C8, 0x5738, 0x58FF, 0x5901, 0x5B08, 0x6808, 0x7701, 0x7E02, 0x819B, 0x8501,
            };
            var values = new byte[Mode + 1];
            foreach (ushort entry in entries)
            {
                values[entry >> 8] = (byte)entry;
            }

            for (int register = FirstSetting; register <= Mode; register++)
            {
                Write(register, values[register]);
            }
        }

        /// <summary>Until the register's lowest bit is set.</summary>
        private void Await(int register, IClock clock, string otherwise)
        {
            var value = new byte[1];
            for (int pauses = 0; pauses < MostPauses; pauses++)
            {
                clock.Sleep(PauseMs);
                Require(_bus.ReadWide(register, value));
                if ((value[0] & 1) != 0)
                {
                    return;
                }
            }

            throw Refusal(otherwise);
        }

        private int ReadWord(int register)
        {
            var word = new byte[2];
            Require(_bus.ReadWide(register, word));
            return (word[0] << 8) | word[1];
        }

        /// <summary>High byte first.</summary>
        private void Write(int register, int value, int bytes = 1)
        {
            for (int at = 0; at < bytes; at++)
            {
                Require(_bus.WriteWide(register + at, (byte)(value >> (8 * (bytes - 1 - at)))));
            }
        }

        private static void Require(bool transferred)
        {
            if (!transferred)
            {
                throw Refusal("does not answer");
            }
        }
    }
}
