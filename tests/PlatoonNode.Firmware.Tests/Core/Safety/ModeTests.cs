using nanoFramework.TestFramework;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Safety
{
    /// <summary>Each cause, its mode, and its way back.</summary>
    [TestClass]
    public sealed class ModeTests
    {
        private const int Leader = 1 << 0;
        private const int Ahead = 1 << 1;

        [TestMethod]
        public void The_table_has_a_row_for_every_cause_in_order_of_precedence()
        {
            for (Cause cause = Cause.NeighbourSilent; cause <= Cause.StopButton; cause++)
            {
                ModeTable row = ModeTable.Row(cause);
                Assert.AreEqual((int)cause, (int)row.Cause);
                Assert.IsTrue(row.Mode >= ModeTable.Row(cause - 1).Mode && row.Mode != Mode.Cooperative);
                Assert.AreEqual(row.Mode == Mode.EmergencyStop, row.ClearCondition == ClearCondition.Disarm);
            }
        }

        [TestMethod]
        public void A_car_boots_disarmed_and_gives_no_drive_whatever_it_hears()
        {
            var rig = new Rig(Rig.Car(2, 1, 0)) { LeadQ16 = Q(1) };
            for (int tick = 0; tick < 2 * Rig.Second; tick++)
            {
                rig.Tick();
                rig.AssertIn(Mode.Disarmed, Cause.NotArmed);
                Assert.AreEqual(0L, rig.Outputs.DriveQ16);
            }
        }

        [TestMethod]
        public void A_neighbour_is_silent_only_after_the_timeout()
        {
            Rig rig = Rig.Follower();
            rig.Silent = Leader;
            rig.Run(Rig.TimeoutTicks);
            rig.AssertIn(Mode.Cooperative, Cause.None);

            rig.Tick();
            rig.AssertIn(Mode.Degraded, Cause.NeighbourSilent);
            rig.Silent = 0;
            AssertRecovers(rig);
        }

        [TestMethod]
        public void A_split_ahead_degrades_and_is_passed_on()
        {
            Rig rig = Rig.Follower();
            rig.AheadStatus |= Packet.SplitFlag;
            rig.Run(5);
            rig.AssertIn(Mode.Degraded, Cause.FormationSplit);
            Assert.AreEqual(Packet.SplitFlag, rig.Outputs.Beacon[Packet.FlagsAt] & Packet.SplitFlag);

            rig.AheadStatus &= ~Packet.SplitFlag;
            AssertRecovers(rig);
        }

        [TestMethod]
        public void With_the_car_ahead_silent_it_follows_by_range_and_opens_the_gap()
        {
            Rig rig = Rig.Follower();
            rig.Readings.SpeedQ16 = Q(1);
            rig.Run(2 * Rig.Second);
            rig.Silent = Ahead;
            rig.Run(2 * Rig.Second);
            rig.AssertIn(Mode.RangeOnly, Cause.AheadSilent);
            Assert.IsTrue(rig.Outputs.CommandQ16 < Q(-0.01));

            rig.Silent = 0;
            AssertRecovers(rig);
        }

        [TestMethod]
        public void With_nothing_heard_or_seen_it_stops()
        {
            var rig = new Rig(Rig.Car(2, 1, 0));
            rig.Readings.RangeMm = Readings.RangeClear;
            rig.Arm().Silent = Ahead;
            rig.Run(Rig.Second);
            rig.AssertIn(Mode.ControlledStop, Cause.NothingToFollow);

            rig.Silent = 0;
            AssertRecovers(rig);
        }

        [TestMethod]
        public void A_silent_range_sensor_stops_it()
        {
            Rig rig = Rig.Follower();
            rig.Readings.RangeMm = Readings.NoRange;
            rig.Run(Rig.Second);
            rig.AssertIn(Mode.ControlledStop, Cause.RangeFault);

            rig.Readings.RangeMm = 1000;
            AssertRecovers(rig);
        }

        [TestMethod]
        public void A_range_that_leaps_away_stops_it_until_it_is_armed()
        {
            Rig rig = Rig.Follower();
            rig.Readings.RangeMm = 1600;
            AssertLatched(rig, Cause.RangeJumped);
        }

        [TestMethod]
        public void A_low_battery_stops_it_until_it_is_armed_but_a_dip_does_not()
        {
            Rig rig = Rig.Follower();
            rig.Readings.BatteryMv = rig.Config.BatteryLowMv - 1;
            rig.Run(Rig.Second / 5);
            rig.Readings.BatteryMv++;
            rig.Run(3 * Rig.Second);
            rig.AssertIn(Mode.Cooperative, Cause.None);

            rig.Readings.BatteryMv--;
            rig.Run(3 * Rig.Second);
            rig.Readings.BatteryMv++;
            AssertLatched(rig, Cause.BatteryLow);
        }

        [TestMethod]
        public void A_leader_that_loses_the_station_stops_until_it_is_armed()
        {
            Rig rig = new Rig(Rig.Car(0)).Arm();
            rig.Silent = Leader;
            rig.Run(3 * Rig.Second);
            rig.Silent = 0;
            AssertLatched(rig, Cause.StationLost);
        }

        [TestMethod]
        public void A_link_that_comes_and_goes_causes_no_chatter()
        {
            Rig rig = Rig.Follower();
            rig.Silent = Leader;
            rig.Run(Rig.Second);
            for (int tick = 0; tick < 5 * Rig.Second; tick++)
            {
                rig.Silent = tick % (3 * Rig.TimeoutTicks) < Rig.TimeoutTicks ? 0 : Leader;
                rig.Tick();
                rig.AssertIn(Mode.Degraded, Cause.NeighbourSilent);
            }
        }

        /// <summary>The cause has just gone: the mode holds for a while, and then gives way by itself.</summary>
        private static void AssertRecovers(Rig rig)
        {
            Mode mode = rig.Outputs.Mode;
            Cause cause = rig.Outputs.Cause;
            rig.Run(Rig.Second / 4);
            rig.AssertIn(mode, cause);
            rig.Run(8 * Rig.Second);
            rig.AssertIn(Mode.Cooperative, Cause.None);
        }

        private static void AssertLatched(Rig rig, Cause cause)
        {
            rig.Run(5 * Rig.Second);
            rig.AssertIn(Mode.ControlledStop, cause);
            rig.Send(Order.Arm);
            rig.Run(3 * Rig.Second);
            rig.AssertIn(Mode.Cooperative, Cause.None);
        }
    }
}
