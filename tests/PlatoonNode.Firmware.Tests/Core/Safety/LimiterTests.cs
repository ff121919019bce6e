using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Safety
{
    /// <summary>Both sides of each limit. PlatoonNode.Firmware.Tests fails unless these tests and GuardTests execute all of the limiter and the guard.</summary>
    [TestClass]
    public sealed class LimiterTests
    {
        /// <summary>A millimetre, or a millimetre a second.</summary>
        private const int Hair = Q16.One / 1000;

        [TestMethod]
        public void Acceleration_is_limited()
        {
            var rig = new LimiterRig();

            Assert.AreEqual(Q(2) - 1, rig.Limit(Q(2) - 1));
            Assert.AreEqual(Q(2), rig.Limit(Q(2) + 1));
            Assert.IsFalse(rig.Intervened);
        }

        [TestMethod]
        public void Braking_is_limited()
        {
            var rig = new LimiterRig();

            Assert.AreEqual(Q(-6) + 1, rig.Limit(Q(-6) + 1));
            Assert.AreEqual(Q(-6), rig.Limit(Q(-6) - 1));
        }

        [TestMethod]
        public void Speed_is_limited()
        {
            var rig = new LimiterRig();
            rig.Config.MaxSpeedQ16 = Q(20);
            Assert.AreEqual(Q(1), rig.Limit(Q(1)));

            rig.Config.MaxSpeedQ16 = Q(2) + Hair;
            Assert.IsTrue(rig.Limit(Q(1)) > 0 && rig.Intervened);

            rig.Config.MaxSpeedQ16 = Q(2) - Hair;
            Assert.IsTrue(rig.Limit(Q(1)) < 0);

            rig.SpeedQ16 = rig.AheadSpeedQ16 = Q(20);
            Assert.AreEqual(Q(-6), rig.Limit(Q(1)));
            Assert.AreEqual((long)Q(-6), rig.CeilingQ16);
        }

        [TestMethod]
        public void A_track_lowers_the_speed_limit_and_never_raises_it()
        {
            var rig = new LimiterRig { TrackLimitQ16 = Q(2) + Hair };
            rig.Config.MaxSpeedQ16 = Q(20);
            Assert.IsTrue(rig.Limit(Q(1)) > 0);

            rig.TrackLimitQ16 = Q(2) - Hair;
            Assert.IsTrue(rig.Limit(Q(1)) < 0);

            rig.TrackLimitQ16 = Q(20);
            rig.Config.MaxSpeedQ16 = Q(2) - Hair;
            Assert.IsTrue(rig.Limit(Q(1)) < 0);
        }

        [TestMethod]
        public void The_speed_limit_allows_for_a_powertrains_lag()
        {
            var rig = new LimiterRig { AccelQ16 = Q(1) };
            rig.Config.Actuator = Actuator.Acceleration;
            rig.Config.MaxSpeedQ16 = Q(2.5) + Hair;
            Assert.IsTrue(rig.Limit(Q(1)) > 0);

            rig.Config.MaxSpeedQ16 = Q(2.5) - Hair;
            Assert.IsTrue(rig.Limit(Q(1)) < 0);
        }

        [TestMethod]
        public void The_speed_limit_holds_while_closing_from_afar()
        {
            var rig = new LimiterRig { AheadSpeedQ16 = 0 };
            rig.Config.MaxSpeedQ16 = Q(2);

            Assert.AreEqual(0, rig.Limit(Q(1)));
        }

        [TestMethod]
        public void At_equal_speeds_it_keeps_the_margin_and_the_reaction_distance() => AssertBrakesInside(0.25 + 0.5, new LimiterRig());

        [TestMethod]
        public void A_car_ahead_with_better_brakes_needs_more_room()
        {
            var rig = new LimiterRig();
            rig.Config.AheadBrakingQ16 = Q(8);

            AssertBrakesInside(0.25 + 0.5 + 0.5 - 0.25, rig);
        }

        [TestMethod]
        public void Having_no_room_never_softens_the_braking_for_the_speed_limit()
        {
            var rig = new LimiterRig { SpeedQ16 = Q(4), AheadSpeedQ16 = 0, GapQ16 = 0 };
            rig.Config.MaxBrakingQ16 = Q16.Max;
            rig.Config.MaxSpeedQ16 = Q(2);

            Assert.AreEqual(Q(-8), rig.Limit(0));
        }

        [TestMethod]
        public void A_car_that_its_brakes_hold_at_rest_is_not_eased_off()
        {
            var rig = new LimiterRig { SpeedQ16 = Q(1), AccelQ16 = Q(-2) };
            rig.Config.Actuator = Actuator.Acceleration;
            rig.Config.NoReverse = true;
            Assert.AreEqual(Q(-3), rig.Limit(Q(-3)));

            rig.Cause = Cause.StopCommand;
            Assert.AreEqual(Q(-6), rig.Limit(0));
        }

        [TestMethod]
        public void With_no_room_it_brakes_harder_the_faster_it_closes()
        {
            var rig = new LimiterRig { GapQ16 = Q(0.75) - Hair };
            int lastQ16 = rig.Limit(Q(1));
            Assert.IsTrue(lastQ16 > Q(-0.1));
            for (; rig.AheadSpeedQ16 > Q(1); rig.AheadSpeedQ16 -= 10 * Hair)
            {
                int commandQ16 = rig.Limit(Q(1));
                Assert.IsTrue(commandQ16 <= lastQ16);
                lastQ16 = commandQ16;
            }

            Assert.AreEqual(Q(-6), lastQ16);
        }

        [TestMethod]
        [DataRow(0)]
        [DataRow(-Hair)]
        public void At_rest_inside_the_margin_it_keeps_its_brakes_on(int speedQ16)
        {
            var rig = new LimiterRig { SpeedQ16 = speedQ16, AheadSpeedQ16 = 0, GapQ16 = Q(0.25) - Hair };
            Assert.AreEqual(Q(-6), rig.Limit(Q(1)));

            rig.GapQ16 = Q(0.25) + Hair;
            Assert.IsTrue(rig.Limit(Q(1)) > 0);
        }

        [TestMethod]
        public void A_car_with_no_stated_limit_is_braked_by_what_it_can_count_on()
        {
            var rig = new LimiterRig { SpeedQ16 = Q(1), AheadSpeedQ16 = Q(1), GapQ16 = Q(-5) };
            rig.Config.MaxBrakingQ16 = Q16.Max;

            Assert.AreEqual(Q(-4), rig.Limit(Q(1)));
        }

        [TestMethod]
        public void Switched_off_it_ignores_the_range_until_the_car_falls_back()
        {
            var rig = new LimiterRig { GapQ16 = 0, AheadSpeedQ16 = 0 };
            rig.Config.Guard = false;
            Assert.AreEqual(Q(1), rig.Limit(Q(1)));

            rig.Cause = Cause.NeighbourSilent;
            Assert.AreEqual(Q(-6), rig.Limit(Q(1)));
        }

        [TestMethod]
        public void A_stop_is_gentle_only_while_the_car_can_see_and_has_room()
        {
            for (Cause cause = Cause.NothingToFollow; cause <= Cause.StopButton; cause++)
            {
                var rig = new LimiterRig { Cause = cause };
                int commandQ16 = rig.Limit(Q(1));
                Assert.IsTrue(commandQ16 < 0);
                Assert.AreEqual(cause >= Cause.RangeFault, commandQ16 == Q(-6));
                Assert.AreEqual((long)commandQ16, rig.CeilingQ16);

                rig.GapQ16 = Q(1);
                rig.AheadSpeedQ16 = 0;
                Assert.AreEqual(Q(-6), rig.Limit(Q(1)));
            }
        }

        [TestMethod]
        public void A_stop_above_the_speed_limit_keeps_to_the_braking_limit()
        {
            var rig = new LimiterRig { Cause = Cause.StopCommand, SpeedQ16 = Q(20) };
            rig.Config.MaxSpeedQ16 = Q(2);

            Assert.AreEqual(Q(-6), rig.Limit(0));
        }

        [TestMethod]
        public void A_lagging_powertrain_is_eased_off_at_the_end_of_a_stop()
        {
            var rig = new LimiterRig { Cause = Cause.StopCommand, SpeedQ16 = Q(20), AccelQ16 = Q(-2) };
            rig.Config.Actuator = Actuator.Torque;
            Assert.AreEqual(Q(-6), rig.Limit(0));

            // The lag alone will take off 1 m/s.
            rig.SpeedQ16 = Q(1) + Hair;
            Assert.IsTrue(rig.Limit(0) < 0);
            rig.SpeedQ16 = Q(1) - Hair;
            Assert.IsTrue(rig.Limit(0) > 0);

            // Easing off keeps to the limit on acceleration, or to the stop's own rate where that is less.
            rig.SpeedQ16 = 0;
            Assert.AreEqual(Q(2), rig.Limit(0));
            rig.Cause = Cause.BatteryLow;
            Assert.AreEqual(Q(1.5), rig.Limit(0));
        }

        [TestMethod]
        public void While_it_watches_it_keeps_a_lagging_powertrain_from_reversing()
        {
            // The lag alone will take off all of the speed.
            var rig = new LimiterRig { SpeedQ16 = Q(1), AccelQ16 = Q(-2), GapQ16 = 0, AheadSpeedQ16 = 0 };
            rig.Config.Actuator = Actuator.Acceleration;
            Assert.AreEqual(0, rig.Limit(Q(-3)));

            rig.Config.RollingAccelQ16 = Q(0.125);
            Assert.AreEqual(Q(-0.125), rig.Limit(Q(-3)));

            rig.Config.Guard = false;
            Assert.AreEqual(Q(-3), rig.Limit(Q(-3)));

            rig.Manoeuvred = true;
            Assert.AreEqual(Q(-0.125), rig.Limit(Q(-3)));

            rig.Manoeuvred = false;
            rig.Cause = Cause.BatteryLow;
            Assert.AreEqual(Q(-0.125), rig.Limit(0));

            rig.Config.RollingAccelQ16 = 0;
            Assert.AreEqual(0, rig.Limit(0));
            Assert.IsFalse(rig.Intervened);
        }

        [TestMethod]
        public void It_never_raises_a_motors_command()
        {
            var rig = new LimiterRig();
            for (int state = 0; state < 5 * 5 * 5 * 3; state++)
            {
                rig.SpeedQ16 = Q(state % 5 * 0.7);
                rig.AheadSpeedQ16 = Q(state / 5 % 5 * 0.7);
                rig.GapQ16 = Q(state / 25 % 5 * 0.6);
                int commandQ16 = Q((state / 125 * 3) - 5);
                int limitedQ16 = rig.Limit(commandQ16);
                Assert.IsTrue(limitedQ16 <= commandQ16 && limitedQ16 <= rig.CeilingQ16);
                Assert.AreEqual(limitedQ16 < commandQ16, rig.Intervened);
            }
        }

        [TestMethod]
        public void At_full_throttle_behind_a_car_that_brakes_its_hardest_there_is_no_contact()
        {
            var rig = new LimiterRig { GapQ16 = Q(2) };
            for (int tick = 0; tick < 8 * Rig.Second; tick++)
            {
                int aheadAccelQ16 = tick < 4 * Rig.Second ? 0 : Q(-4);
                rig.SpeedQ16 = (int)Q16.Clamp(rig.SpeedQ16 + (rig.Limit(Q(2)) / Rig.Second), 0, Q16.Max);
                rig.AheadSpeedQ16 = (int)Q16.Clamp(rig.AheadSpeedQ16 + (aheadAccelQ16 / Rig.Second), 0, Q16.Max);
                rig.GapQ16 += (rig.AheadSpeedQ16 - rig.SpeedQ16) / Rig.Second;
                Assert.IsTrue(rig.GapQ16 > Q(0.15));
            }
        }

        private static void AssertBrakesInside(double gapM, LimiterRig rig)
        {
            rig.GapQ16 = Q(gapM) + Hair;
            Assert.AreEqual(0, rig.Limit(0));
            Assert.IsFalse(rig.Intervened);

            rig.GapQ16 = Q(gapM) - Hair;
            Assert.IsTrue(rig.Limit(Q(1)) < 0 && rig.Intervened);
        }
    }
}
