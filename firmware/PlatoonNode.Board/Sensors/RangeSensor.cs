using System;
using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Sensors
{
    /// <summary>A VL53L0X that ranges without pause, read without waiting for it. A sample takes two transfers, and none is made between samples.</summary>
    internal sealed class RangeSensor
    {
        // One burst covers the interrupt status (0x13), the range status (0x14) and the range (0x1E, high byte first).
        private const byte InterruptStatus = 0x13;
        private const byte InterruptClear = 0x0B;
        private const int RangeStatusAt = 1;
        private const int RangeAt = 11;

        private const byte NotInReset = 0xBF;
        private const byte ModelId = 0xC0;
        private const byte Vl53L0XModel = 0xEE;

        // The sensor boots in 1.2 ms. A sleep ends on a 10 ms edge, so a shorter one could end at once.
        private const int ResetMs = 20;

        private const int NoTargetMm = 8190;

        private readonly byte[] _result = new byte[RangeAt + 2];
        private readonly IRangeSensorBus _bus;
        private readonly BusWatch _watch;
        private readonly IClock _clock;
        private readonly int _setbackMm;
        private readonly long _waitUs;
        private long _dueUs;

        /// <param name="waitUs">After a sample, the sensor is left alone for this long.</param>
        public RangeSensor(IRangeSensorBus bus, BusWatch watch, int setbackMm, int waitUs)
        {
            _waitUs = waitUs;
            _bus = bus;
            _watch = watch;
            _clock = watch.Clock;
            _setbackMm = setbackMm;
        }

        /// <summary>Throws <see cref="SetupException"/> unless a VL53L0X answers both before and after its calibration.</summary>
        public void Start()
        {
            // The sensor keeps its power through a reboot of the board, and may still be ranging.
            _bus.Write(NotInReset, 0);
            _clock.Sleep(ResetMs);
            _bus.Write(NotInReset, 1);
            _clock.Sleep(ResetMs);
            CheckModel();
            try
            {
                _bus.StartRanging();
            }
            catch (Exception failure)
            {
                throw Refusal("failed its calibration (" + failure.Message + ")");
            }

            CheckModel();
        }

        /// <summary>A new gap from the bumper, <see cref="Readings.RangeClear"/>, or <see cref="Readings.NoRange"/>. No sample is given twice.</summary>
        public int ReadMm(long nowUs)
        {
            if (nowUs < _dueUs || _watch.Stuck)
            {
                return Readings.NoRange;
            }

            if (_bus.Read(InterruptStatus, _result))
            {
                if ((_result[0] & 7) == 0)
                {
                    return Readings.NoRange;
                }

                if (_bus.Write(InterruptClear, 1))
                {
                    _dueUs = nowUs + _waitUs;
                    return Interpret((_result[RangeStatusAt] >> 3) & 15, (_result[RangeAt] << 8) | _result[RangeAt + 1]);
                }
            }

            _watch.NoteFailure(nowUs);
            return Readings.NoRange;
        }

        private static SetupException Refusal(string problem) =>
            new SetupException("the VL53L0X " + problem + ". Check its wiring, then switch off and on.");

        private void CheckModel()
        {
            var model = new byte[1];
            if (!_bus.Read(ModelId, model))
            {
                throw Refusal("does not answer");
            }

            if (model[0] != Vl53L0XModel)
            {
                throw Refusal("is not there: another kind of sensor, such as a VL53L1X, answers at its address");
            }
        }

        // The device's range status, grouped as ST's API groups it.
        private int Interpret(int status, int rangeMm)
        {
            int gapMm = rangeMm > _setbackMm ? rangeMm - _setbackMm : 0;
            return status switch
            {
                // A good sample.
                11 => rangeMm < NoTargetMm ? gapMm : Readings.RangeClear,

                // Too little light came back, or it came from beyond the sensor's reach.
                4 or 6 or 9 => Readings.RangeClear,

                // Too near to measure well, which must never be taken for a clear road.
                8 or 10 => rangeMm < NoTargetMm ? gapMm : Readings.NoRange,
                _ => Readings.NoRange,
            };
        }
    }
}
