using System;
using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Sensors
{
    /// <summary>The older sensor. nanoFramework's library sets it up, and it then measures 30 times a second.</summary>
    internal sealed class Vl53L0X : RangeChip
    {
        // One burst covers the interrupt status (0x13), the range status (0x14) and the range (0x1E, high byte first).
        private const byte InterruptStatus = 0x13;
        private const byte InterruptClear = 0x0B;
        private const int RangeStatusAt = 1;
        private const int RangeAt = 11;

        private const byte NotInReset = 0xBF;
        private const byte ModelId = 0xC0;
        private const byte Model = 0xEE;

        private const int NoTargetMm = 8190;

        private readonly byte[] _result = new byte[RangeAt + 2];
        private readonly IRangeSensorBus _bus;

        /// <summary>Throws <see cref="SetupException"/> unless a VL53L0X answers both before and after its calibration.</summary>
        public Vl53L0X(IRangeSensorBus bus, IClock clock)
        {
            _bus = bus;

            // The sensor keeps its power through a reboot of the board, and may still be ranging.
            bus.Write(NotInReset, 0);
            clock.Sleep(PauseMs);
            bus.Write(NotInReset, 1);
            clock.Sleep(PauseMs);
            CheckModel();
            try
            {
                bus.StartVl53L0X();
            }
            catch (Exception failure)
            {
                throw Refusal("failed its calibration (" + failure.Message + ")");
            }

            CheckModel();
        }

        public override int FarthestMm => 2000;

        public override int FetchMm()
        {
            byte[] result = _result;
            if (!_bus.Read(InterruptStatus, result))
            {
                return TransferFailed;
            }

            if ((result[0] & 7) == 0)
            {
                return Readings.NoRange;
            }

            if (!_bus.Write(InterruptClear, 1))
            {
                return TransferFailed;
            }

            // The device's range status, grouped as ST's API groups it.
            int rangeMm = (result[RangeAt] << 8) | result[RangeAt + 1];
            return ((result[RangeStatusAt] >> 3) & 15) switch
            {
                // A good sample.
                11 => rangeMm < NoTargetMm ? rangeMm : Readings.RangeClear,

                // Too little light came back, or it came from beyond the sensor's reach.
                4 or 6 or 9 => Readings.RangeClear,

                // Too near to measure well, which must never be taken for a clear road.
                8 or 10 => rangeMm < NoTargetMm ? rangeMm : Readings.NoRange,
                _ => Readings.NoRange,
            };
        }

        private void CheckModel()
        {
            var model = new byte[1];
            if (!_bus.Read(ModelId, model))
            {
                throw Refusal("does not answer");
            }

            if (model[0] != Model)
            {
                throw Refusal("is not there: what answers at its address is neither a VL53L1X nor a VL53L0X");
            }
        }
    }
}
