using System.Collections;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Portable
{
    /// <summary>A board's life from boot to halt. This folder runs on nanoCLR too, so it keeps to C# 9 and to what both test frameworks share.</summary>
    [TestClass]
    public sealed class LifeTests
    {
        private const int CruiseQ16 = Q16.One / 2;

        [TestMethod]
        public void It_boots_disarmed_with_a_heartbeat_and_prints_its_sensors()
        {
            TrackCar car = new Track().Run(25, 0).Follower;

            Assert.AreEqual("", car.Firmware.HaltReason);
            Assert.IsTrue(car.MotorEnabled);
            AssertNear(0, car.Duty, 0);
            AssertHas("car 1 disarmed | button released, encoder 0, range 750 mm, battery 7797 mV", car.LastLine);
            AssertHas("overruns 0,", car.LastLine);
        }

        [TestMethod]
        public void Without_its_file_it_halts_and_says_what_to_do()
        {
            var car = new TrackCar(new ArrayList(), null, 0);
            car.Step(gapM: 1);

            Assert.IsFalse(car.MotorEnabled);
            AssertHas("car.cfg is missing. Run `platoon provision`", car.LastLine);
        }

        [TestMethod]
        public void It_arms_on_the_stations_order_and_stands_still()
        {
            Track track = new Track().Armed();

            AssertCooperative(track);
            AssertNear(0, track.Follower.TravelledM, 0.01);
        }

        [TestMethod]
        [DataRow(1)]
        [DataRow(2)]
        public void It_drives_at_the_ordered_speed_and_keeps_its_gap(int encoderChannels)
        {
            Track track = new Track(encoderChannels).Driving();

            AssertCooperative(track);
            AssertNear(0.5, track.Leader.SpeedMps, 0.05);
            AssertNear(0.5, track.Follower.SpeedMps, 0.05);
            AssertNear(Track.SetGapM, track.GapM, 0.05);
        }

        [TestMethod]
        public void Without_wifi_it_follows_by_range_and_leaves_the_sockets_alone_until_the_link_is_back()
        {
            Track track = new Track().Driving();
            track.Follower.Wifi.IsUp = false;
            for (int tenth = 0; tenth < 15; tenth++)
            {
                track.Run(1, CruiseQ16);
                Assert.IsTrue(track.Follower.MotorEnabled && track.Follower.SpeedMps > 0.1 && track.GapM > 0.6);
            }

            AssertNear(0, track.Follower.Wifi.FailedCalls, 3);
            track.Follower.Wifi.IsUp = true;

            // Following by range has widened the gap, and the car is degraded until it has closed that again.
            AssertCooperative(track.Run(60, CruiseQ16));
        }

        [TestMethod]
        public void An_exception_under_way_halts_it_with_the_motor_off()
        {
            Track track = new Track().Driving();
            Assert.IsTrue(track.Follower.Duty > 0);

            track.Follower.Broken = "Encoder";
            track.Run(2, CruiseQ16);

            AssertNear(0, track.Follower.Duty, 0);
            Assert.IsFalse(track.Follower.MotorEnabled);
            AssertHas("motor locked off: an exception, InvalidOperationException: broken", track.Follower.LastLine);
        }

        private static void AssertCooperative(Track track)
        {
            Assert.AreEqual((int)Mode.Cooperative, (int)track.ModeOf(0), track.Leader.LastLine);
            Assert.AreEqual((int)Mode.Cooperative, (int)track.ModeOf(1), track.Follower.LastLine);
        }

        private static void AssertNear(double expected, double actual, double tolerance) =>
            Assert.IsTrue(actual >= expected - tolerance && actual <= expected + tolerance, actual.ToString() + " is not near " + expected.ToString());

        private static void AssertHas(string part, string line) => Assert.IsTrue(line.Contains(part), line);
    }
}
