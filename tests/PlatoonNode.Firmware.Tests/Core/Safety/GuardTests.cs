using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Safety
{
    /// <summary>Both sides of each limit. PlatoonNode.Firmware.Tests fails unless these tests execute all of the guard.</summary>
    [TestClass]
    public sealed class GuardTests
    {
        /// <summary>A millimetre, or a millimetre a second.</summary>
        private const int Hair = Q16.One / 1000;

        [TestMethod]
        public void Acceleration_is_limited()
        {
            var guard = new GuardRig();

            Assert.AreEqual(Q(2) - 1, guard.Limit(Q(2) - 1));
            Assert.AreEqual(Q(2), guard.Limit(Q(2) + 1));
            Assert.IsFalse(guard.Intervened);
        }

        [TestMethod]
        public void Braking_is_limited()
        {
            var guard = new GuardRig();

            Assert.AreEqual(Q(-6) + 1, guard.Limit(Q(-6) + 1));
            Assert.AreEqual(Q(-6), guard.Limit(Q(-6) - 1));
        }

        [TestMethod]
        public void Speed_is_limited()
        {
            var guard = new GuardRig();
            guard.Config.MaxSpeedQ16 = Q(20);
            Assert.AreEqual(Q(1), guard.Limit(Q(1)));

            guard.Config.MaxSpeedQ16 = Q(2) + Hair;
            Assert.IsTrue(guard.Limit(Q(1)) > 0 && guard.Intervened);

            guard.Config.MaxSpeedQ16 = Q(2) - Hair;
            Assert.IsTrue(guard.Limit(Q(1)) < 0);

            guard.SpeedQ16 = guard.AheadSpeedQ16 = Q(20);
            Assert.AreEqual(Q(-6), guard.Limit(Q(1)));
            Assert.AreEqual((long)Q(-6), guard.CeilingQ16);
        }

        [TestMethod]
        public void A_track_lowers_the_speed_limit_and_never_raises_it()
        {
            var guard = new GuardRig { TrackLimitQ16 = Q(2) + Hair };
            guard.Config.MaxSpeedQ16 = Q(20);
            Assert.IsTrue(guard.Limit(Q(1)) > 0);

            guard.TrackLimitQ16 = Q(2) - Hair;
            Assert.IsTrue(guard.Limit(Q(1)) < 0);

            guard.TrackLimitQ16 = Q(20);
            guard.Config.MaxSpeedQ16 = Q(2) - Hair;
            Assert.IsTrue(guard.Limit(Q(1)) < 0);
        }

        [TestMethod]
        public void The_speed_limit_allows_for_a_powertrains_lag()
        {
            var guard = new GuardRig { AccelQ16 = Q(1) };
            guard.Config.Actuator = Actuator.Acceleration;
            guard.Config.MaxSpeedQ16 = Q(2.5) + Hair;
            Assert.IsTrue(guard.Limit(Q(1)) > 0);

            guard.Config.MaxSpeedQ16 = Q(2.5) - Hair;
            Assert.IsTrue(guard.Limit(Q(1)) < 0);
        }

        [TestMethod]
        public void The_speed_limit_holds_while_closing_from_afar()
        {
            var guard = new GuardRig { AheadSpeedQ16 = 0 };
            guard.Config.MaxSpeedQ16 = Q(2);

            Assert.AreEqual(0, guard.Limit(Q(1)));
        }

        [TestMethod]
        public void At_equal_speeds_it_keeps_the_margin_and_the_reaction_distance() => AssertBrakesInside(0.25 + 0.5, new GuardRig());

        [TestMethod]
        public void A_car_ahead_with_better_brakes_needs_more_room()
        {
            var guard = new GuardRig();
            guard.Config.AheadBrakingQ16 = Q(8);

            AssertBrakesInside(0.25 + 0.5 + 0.5 - 0.25, guard);
        }

        [TestMethod]
        public void It_does_not_fight_a_formation_that_the_user_chose_too_tight()
        {
            var guard = new GuardRig { GapQ16 = Q(0.5) };
            guard.Config.GapQ16 = Q(0.25);
            guard.Config.HeadwayQ16 = Q(0.125);
            guard.Config.GuardYields = true;
            Assert.AreEqual(Q(1), guard.Limit(Q(1)));

            guard.GapQ16 = Q(0.25);
            Assert.IsTrue(guard.Limit(Q(1)) < 0);

            // Speed well beyond that of the car ahead gets its room: here 0.44 m of reaction and 0.5 m of braking.
            guard.AheadSpeedQ16 = 0;
            guard.GapQ16 = Q(1.15);
            Assert.AreEqual(Q(-6), guard.Limit(Q(1)));
        }

        [TestMethod]
        public void In_a_formation_that_is_wide_enough_it_keeps_its_room_at_any_speed()
        {
            var guard = new GuardRig();
            guard.Config.GapQ16 = Q(0.5);
            guard.Config.GuardYields = false;

            AssertBrakesInside(0.25 + 0.5, guard);
        }

        [TestMethod]
        public void A_car_that_may_lose_power_keeps_the_room_to_roll_out()
        {
            var guard = new GuardRig();
            guard.Config.GuardRollQ16 = Q(1);
            AssertBrakesInside(2 - 0.5, guard);

            guard.Config.GuardRollQ16 = Q(0.5);
            AssertBrakesInside(0.25 + 0.5, guard);
        }

        [TestMethod]
        public void A_powertrain_that_is_gaining_speed_needs_room_for_what_it_gains_in_its_reaction_time()
        {
            var guard = new GuardRig { AccelQ16 = Q(4) };
            guard.Config.Actuator = Actuator.Acceleration;

            AssertBrakesInside(0.25 + 0.75 + 1.125 - 0.5, guard);
        }

        [TestMethod]
        public void A_command_that_is_still_in_the_dead_time_counts_as_speed_gained()
        {
            var guard = new GuardRig { GapQ16 = Q(0.8) };
            guard.Config.Actuator = Actuator.Acceleration;
            Assert.AreEqual(Q(2), guard.Limit(Q(2), ticks: 2));

            guard.Config.ActuatorDelayUs = guard.Config.TickUs;
            Assert.AreEqual(Q(2), guard.Limit(Q(2)));
            Assert.IsTrue(guard.Limit(Q(2), ticks: 2) < 0);
        }

        [TestMethod]
        public void The_end_of_the_free_road_is_braked_for_as_a_wall_is()
        {
            var guard = new GuardRig { Clear = true, Walled = true, AheadSpeedQ16 = 0, GapQ16 = Q(1.25) - Hair };

            Assert.AreEqual(Q(-6), guard.Limit(Q(1)));
        }

        [TestMethod]
        public void Having_no_room_never_softens_the_braking_for_the_speed_limit()
        {
            var guard = new GuardRig { SpeedQ16 = Q(4), AheadSpeedQ16 = 0, GapQ16 = 0 };
            guard.Config.MaxBrakingQ16 = Q16.Max;
            guard.Config.MaxSpeedQ16 = Q(2);

            Assert.AreEqual(Q(-8), guard.Limit(0));
        }

        [TestMethod]
        public void A_car_that_its_brakes_hold_at_rest_is_not_eased_off()
        {
            var guard = new GuardRig { SpeedQ16 = Q(1), AccelQ16 = Q(-2) };
            guard.Config.Actuator = Actuator.Acceleration;
            guard.Config.NoReverse = true;
            Assert.AreEqual(Q(-3), guard.Limit(Q(-3)));

            guard.Cause = Cause.StopCommand;
            Assert.AreEqual(Q(-6), guard.Limit(0));
        }

        [TestMethod]
        [DataRow(0)]
        [DataRow(-1)] // A car that seems to reverse is taken for a wall.
        public void Before_a_wall_it_brakes_early_and_then_fully(int aheadMps)
        {
            var guard = new GuardRig { AheadSpeedQ16 = Q(aheadMps) };
            Assert.AreEqual(Q(1), guard.Limit(Q(1)));

            guard.GapQ16 = Q(1.25) + Hair;
            int earlyQ16 = guard.Limit(Q(1));
            Assert.IsTrue(earlyQ16 < 0 && earlyQ16 > Q(-6));
            Assert.AreEqual((long)earlyQ16, guard.CeilingQ16);

            guard.GapQ16 = Q(1.25) - Hair;
            Assert.AreEqual(Q(-6), guard.Limit(Q(1)));
        }

        [TestMethod]
        public void With_no_room_it_brakes_harder_the_faster_it_closes()
        {
            var guard = new GuardRig { GapQ16 = Q(0.75) - Hair };
            int lastQ16 = guard.Limit(Q(1));
            Assert.IsTrue(lastQ16 > Q(-0.1));
            for (; guard.AheadSpeedQ16 > Q(1); guard.AheadSpeedQ16 -= 10 * Hair)
            {
                int commandQ16 = guard.Limit(Q(1));
                Assert.IsTrue(commandQ16 <= lastQ16);
                lastQ16 = commandQ16;
            }

            Assert.AreEqual(Q(-6), lastQ16);
        }

        [TestMethod]
        [DataRow(0, true)]
        [DataRow(2, true)]
        [DataRow(2, false)]
        public void Deep_in_the_margin_it_brakes_fully_though_nothing_closes(int speedMps, bool exact)
        {
            int edgeQ16 = (exact ? Q(0.1875) : 0) + (speedMps * Q(0.25));
            var guard = new GuardRig { SpeedQ16 = Q(speedMps), AheadSpeedQ16 = Q(speedMps), GapQ16 = edgeQ16 + Hair };
            guard.Config.Actuator = exact ? Actuator.Acceleration : Actuator.Duty;
            guard.Config.NoReverse = true;
            Assert.IsTrue(guard.Limit(Q(1)) > Q(-2));

            guard.GapQ16 = edgeQ16 - Hair;
            Assert.AreEqual(Q(-6), guard.Limit(Q(1)));
        }

        [TestMethod]
        public void With_room_the_noise_of_a_closing_speed_is_ignored()
        {
            var guard = new GuardRig { GapQ16 = Q(0.8), AheadSpeedQ16 = Q(2 - 0.04) };
            Assert.AreEqual(Q(1), guard.Limit(Q(1)));

            guard.GapQ16 = Q(1);
            guard.AheadSpeedQ16 = Q(1.5);
            Assert.IsTrue(guard.Limit(Q(1)) < 0);
        }

        [TestMethod]
        public void With_nothing_in_sight_it_goes_no_faster_than_it_can_stop_within_reach()
        {
            var guard = new GuardRig { Clear = true, AheadSpeedQ16 = 0, GapQ16 = Q(1.25) + Hair };
            Assert.IsTrue(guard.Limit(Q(1)) > 0 && guard.Intervened);

            guard.GapQ16 = Q(1.25) - Hair;
            Assert.IsTrue(guard.Limit(Q(1)) < 0);
        }

        [TestMethod]
        [DataRow(0)]
        [DataRow(-Hair)]
        public void At_rest_inside_the_margin_it_neither_starts_nor_reverses(int speedQ16)
        {
            var guard = new GuardRig { SpeedQ16 = speedQ16, AheadSpeedQ16 = 0, GapQ16 = Q(0.25) - Hair };
            Assert.AreEqual(0, guard.Limit(Q(1)));

            guard.GapQ16 = Q(0.25) + Hair;
            Assert.IsTrue(guard.Limit(Q(1)) > 0);
        }

        [TestMethod]
        public void A_car_with_no_stated_limit_is_braked_by_what_it_can_count_on()
        {
            var guard = new GuardRig { SpeedQ16 = Q(1), AheadSpeedQ16 = Q(1), GapQ16 = Q(-5) };
            guard.Config.MaxBrakingQ16 = Q16.Max;

            Assert.AreEqual(Q(-4), guard.Limit(Q(1)));
        }

        [TestMethod]
        public void Switched_off_it_ignores_the_range_until_the_car_falls_back()
        {
            var guard = new GuardRig { GapQ16 = 0, AheadSpeedQ16 = 0 };
            guard.Config.Guard = false;
            Assert.AreEqual(Q(1), guard.Limit(Q(1)));

            guard.Cause = Cause.NeighbourSilent;
            Assert.AreEqual(Q(-6), guard.Limit(Q(1)));
        }

        [TestMethod]
        public void A_stop_is_gentle_only_while_the_car_can_see_and_has_room()
        {
            for (Cause cause = Cause.NothingToFollow; cause <= Cause.StopButton; cause++)
            {
                var guard = new GuardRig { Cause = cause };
                int commandQ16 = guard.Limit(Q(1));
                Assert.IsTrue(commandQ16 < 0);
                Assert.AreEqual(cause >= Cause.RangeFault, commandQ16 == Q(-6));
                Assert.AreEqual((long)commandQ16, guard.CeilingQ16);

                guard.GapQ16 = Q(1);
                guard.AheadSpeedQ16 = 0;
                Assert.AreEqual(Q(-6), guard.Limit(Q(1)));
            }
        }

        [TestMethod]
        public void A_stop_above_the_speed_limit_keeps_to_the_braking_limit()
        {
            var guard = new GuardRig { Cause = Cause.StopCommand, SpeedQ16 = Q(20) };
            guard.Config.MaxSpeedQ16 = Q(2);

            Assert.AreEqual(Q(-6), guard.Limit(0));
        }

        [TestMethod]
        public void A_lagging_powertrain_is_eased_off_at_the_end_of_a_stop()
        {
            var guard = new GuardRig { Cause = Cause.StopCommand, SpeedQ16 = Q(20), AccelQ16 = Q(-2) };
            guard.Config.Actuator = Actuator.Torque;
            Assert.AreEqual(Q(-6), guard.Limit(0));

            // The lag alone will take off 1 m/s.
            guard.SpeedQ16 = Q(1) + Hair;
            Assert.IsTrue(guard.Limit(0) < 0);
            guard.SpeedQ16 = Q(1) - Hair;
            Assert.IsTrue(guard.Limit(0) > 0);

            // Easing off keeps to the limit on acceleration, or to the stop's own rate where that is less.
            guard.SpeedQ16 = 0;
            Assert.AreEqual(Q(2), guard.Limit(0));
            guard.Cause = Cause.BatteryLow;
            Assert.AreEqual(Q(1.5), guard.Limit(0));
        }

        [TestMethod]
        public void While_it_watches_it_keeps_a_lagging_powertrain_from_reversing()
        {
            // The lag alone will take off all of the speed.
            var guard = new GuardRig { SpeedQ16 = Q(1), AccelQ16 = Q(-2), GapQ16 = 0, AheadSpeedQ16 = 0 };
            guard.Config.Actuator = Actuator.Acceleration;
            Assert.AreEqual(0, guard.Limit(Q(-3)));

            guard.Config.RollingAccelQ16 = Q(0.125);
            Assert.AreEqual(Q(-0.125), guard.Limit(Q(-3)));

            guard.Config.Guard = false;
            Assert.AreEqual(Q(-3), guard.Limit(Q(-3)));

            guard.Manoeuvred = true;
            Assert.AreEqual(Q(-0.125), guard.Limit(Q(-3)));

            guard.Manoeuvred = false;
            guard.Cause = Cause.BatteryLow;
            Assert.AreEqual(Q(-0.125), guard.Limit(0));

            guard.Config.RollingAccelQ16 = 0;
            Assert.AreEqual(0, guard.Limit(0));
            Assert.IsFalse(guard.Intervened);
        }

        [TestMethod]
        public void It_never_raises_a_motors_command()
        {
            var guard = new GuardRig();
            for (int state = 0; state < 5 * 5 * 5 * 3; state++)
            {
                guard.SpeedQ16 = Q(state % 5 * 0.7);
                guard.AheadSpeedQ16 = Q(state / 5 % 5 * 0.7);
                guard.GapQ16 = Q(state / 25 % 5 * 0.6);
                int commandQ16 = Q((state / 125 * 3) - 5);
                int limitedQ16 = guard.Limit(commandQ16);
                Assert.IsTrue(limitedQ16 <= commandQ16 && limitedQ16 <= guard.CeilingQ16);
                Assert.AreEqual(limitedQ16 < commandQ16, guard.Intervened);
            }
        }

        [TestMethod]
        public void At_full_throttle_behind_a_car_that_brakes_its_hardest_there_is_no_contact()
        {
            var guard = new GuardRig { GapQ16 = Q(2) };
            for (int tick = 0; tick < 8 * Rig.Second; tick++)
            {
                int aheadAccelQ16 = tick < 4 * Rig.Second ? 0 : Q(-4);
                guard.SpeedQ16 = (int)Q16.Clamp(guard.SpeedQ16 + (guard.Limit(Q(2)) / Rig.Second), 0, Q16.Max);
                guard.AheadSpeedQ16 = (int)Q16.Clamp(guard.AheadSpeedQ16 + (aheadAccelQ16 / Rig.Second), 0, Q16.Max);
                guard.GapQ16 += (guard.AheadSpeedQ16 - guard.SpeedQ16) / Rig.Second;
                Assert.IsTrue(guard.GapQ16 > Q(0.15));
            }
        }

        private static void AssertBrakesInside(double gapM, GuardRig guard)
        {
            guard.GapQ16 = Q(gapM) + Hair;
            Assert.AreEqual(Q(1), guard.Limit(Q(1)));
            Assert.IsFalse(guard.Intervened);

            guard.GapQ16 = Q(gapM) - Hair;
            Assert.IsTrue(guard.Limit(Q(1)) < 0 && guard.Intervened);
        }
    }
}
