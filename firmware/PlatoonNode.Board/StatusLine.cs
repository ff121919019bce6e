using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board
{
    /// <summary>What a car at rest prints on its USB console: all that the first power-up has to check.</summary>
    internal static class StatusLine
    {
        public static string Of(int id, ControlLoop loop, Car car, StatusReport status)
        {
            Readings readings = loop.Readings;
            LoopHealth health = loop.Pacer.Health;
            return "car " + id.ToString() + (loop.Outputs.Mode == Mode.Disarmed ? " disarmed" : " emergency stop")
                + " | button " + (readings.StopButton ? "pressed" : "released")
                + ", encoder " + readings.EncoderCount.ToString()
                + ", range " + Range(car)
                + (car.FollowsLine ? ", line " + Eyes(readings.LineBits) : string.Empty)
                + ", battery " + readings.BatteryMv.ToString()
                + " mV | work " + health.WorkUs.ToString() + " us (worst " + health.WorstWorkUs.ToString()
                + "), late " + health.LateUs.ToString() + " us (worst " + health.WorstLateUs.ToString()
                + "), overruns " + health.Overruns.ToString()
                + ", failed sends " + health.SendFailures.ToString()
                + " | Wi-Fi " + (status.WifiIsUp ? "up" : "down") + " (lost " + status.WifiLosses.ToString()
                + "), free heap " + (status.FreeHeapBytes / 1000).ToString() + " kB, reset " + Reset(status.Reset)
                + ", settings " + SettingsNumber(status.Fingerprint)
                + " | " + Checks(loop.Outputs.FailedChecks);
        }

        /// <summary>Enough of a fingerprint for `platoon flash` to tell that a car has started with the settings that it was given.</summary>
        public static string SettingsNumber(long fingerprint) => ((int)(fingerprint & int.MaxValue)).ToString();

        private static string Reset(ResetCause cause) =>
            cause == ResetCause.PowerOn ? "power-on" : cause == ResetCause.Requested ? "requested" : "unexpected";

        private static string Range(Car car) =>
            car.BusIsStuck ? "bus stuck"
            : car.LastRangeMm == Readings.NoRange ? "none"
            : car.LastRangeMm == Readings.RangeClear ? "clear"
            : car.LastRangeMm.ToString() + " mm";

        /// <summary>From the car's left to its right, with # for tape.</summary>
        private static string Eyes(int bits)
        {
            var eyes = new char[8];
            for (int i = 0; i < eyes.Length; i++)
            {
                eyes[i] = (bits & (0x80 >> i)) != 0 ? '#' : '.';
            }

            return new string(eyes);
        }

        // On nanoCLR an enum prints as its number.
        private static string Checks(ArmingChecks failed) => failed == ArmingChecks.None
            ? "ready to arm"
            : "cannot arm:"
                + Named(failed, ArmingChecks.UnstableGains, " unstable-gains")
                + Named(failed, ArmingChecks.NoClock, " no-clock")
                + Named(failed, ArmingChecks.NeighbourSilent, " neighbour-silent")
                + Named(failed, ArmingChecks.NoRange, " no-range")
                + Named(failed, ArmingChecks.BatteryLow, " battery-low")
                + Named(failed, ArmingChecks.EmergencyStop, " emergency-stop")
                + Named(failed, ArmingChecks.NoSpeedOrder, " no-speed-order")
                + Named(failed, ArmingChecks.NoLine, " no-line")
                + Named(failed, ArmingChecks.NotPlaced, " not-placed")
                + Named(failed, ArmingChecks.Settling, " settling")
                + Named(failed, ArmingChecks.NoCommand, " no-command");

        private static string Named(ArmingChecks failed, ArmingChecks check, string name) => (failed & check) != 0 ? name : string.Empty;
    }
}
