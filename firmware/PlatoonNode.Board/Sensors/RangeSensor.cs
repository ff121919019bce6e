using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Sensors
{
    /// <summary>Gaps from whichever <see cref="RangeChip"/> is fitted. A sample takes two transfers.</summary>
    internal sealed class RangeSensor
    {
        /// <summary>Before this, it is not worth asking.</summary>
        public long DueUs;

        private readonly RangeChip _chip;
        private readonly BusWatch _watch;
        private readonly int _setbackMm;
        private readonly int _reachMm;
        private readonly long _waitUs;

        /// <summary>Finds the chip and starts it. Throws <see cref="SetupException"/> unless it sees as much as the configuration counts on.</summary>
        public RangeSensor(IRangeSensorBus bus, BusWatch watch, NodeConfig config, BoardSettings settings)
        {
            bool isVl53L1X = Vl53L1X.IsOn(bus);
            bool laps = config.LapQ16 != 0;
            _chip = isVl53L1X ? new Vl53L1X(bus, watch.Clock) : new Vl53L0X(bus, watch.Clock);

            // The VL53L1X sees further, but its cone is narrower, which matters in a curve.
            if (isVl53L1X == settings.ExpectsVl53L0X && (laps || !isVl53L1X))
            {
                string fitted = isVl53L1X ? "VL53L1X" : "VL53L0X";
                throw new SetupException("its settings count on another range sensor than its " + fitted
                    + ". Change the sensor, or set range_sensor = \"" + fitted + "\" and provision it again.");
            }

            int reachMm = (int)Q16.Round(config.RangeReachQ16 * 1000L);
            if (reachMm > _chip.FarthestMm)
            {
                throw new SetupException("its range sensor cannot see as far as its range_reach_m. Leave that key out, and provision it again.");
            }

            // A wall shows from further off than a card, so beyond the reach a range may not be the nearest thing. On a track the core sees to that.
            _reachMm = laps ? _chip.FarthestMm : reachMm;
            _watch = watch;
            _setbackMm = settings.RangeSetbackMm;

            // The next sample is fetched in the tick that is nearest to a period later.
            _waitUs = config.RangePeriodUs - (config.TickUs / 2);
        }

        /// <summary>A new gap from the bumper, <see cref="Readings.RangeClear"/>, or <see cref="Readings.NoRange"/>. No sample is given twice.</summary>
        public int ReadMm(long nowUs)
        {
            DueUs = nowUs + _waitUs;
            int rangeMm = _watch.Stuck ? Readings.NoRange : _chip.FetchMm();
            if (rangeMm >= 0)
            {
                int gapMm = rangeMm - _setbackMm;
                return gapMm > _reachMm ? Readings.RangeClear : gapMm > 0 ? gapMm : 0;
            }

            if (rangeMm == RangeChip.TransferFailed)
            {
                _watch.NoteFailure(nowUs);
            }

            return Readings.NoRange;
        }
    }
}
