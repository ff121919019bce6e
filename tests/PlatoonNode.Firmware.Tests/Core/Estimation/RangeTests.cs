using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Estimation
{
    /// <summary>A guarded follower at 1 m/s, 1 m behind a car whose beacons say that all is well.</summary>
    [TestClass]
    public sealed class RangeTests
    {
        [TestMethod]
        [DataRow(200)]
        [DataRow(1800)]
        [DataRow(Readings.RangeClear)]
        public void One_wild_sample_changes_nothing(int rangeMm)
        {
            Rig rig = Cruising();
            for (int tick = 0; tick < Rig.Second; tick++)
            {
                rig.Readings.RangeMm = tick == 0 ? rangeMm : 1000;
                rig.Tick();
                rig.AssertIn(Mode.Cooperative, Cause.None);
                Assert.AreEqual(0, rig.Outputs.CommandQ16);
            }
        }

        [TestMethod]
        public void Something_that_stays_near_is_braked_for_whatever_the_radio_says()
        {
            Rig rig = Cruising();
            rig.LeadQ16 = Q(1);
            rig.Readings.RangeMm = 200;
            rig.Run(3);

            Assert.IsTrue(rig.Outputs.Guarded && rig.Outputs.CommandQ16 < Q(-1));
        }

        [TestMethod]
        public void A_noisy_sensor_that_repeats_itself_under_way_is_stuck()
        {
            NodeConfig config = Rig.Car(1, 0);
            config.RangeIsNoisy = true;
            Rig rig = new Rig(config).Arm();
            rig.Run(Rig.Second);
            rig.AssertIn(Mode.Cooperative, Cause.None);

            rig.Readings.SpeedQ16 = Q(1);
            rig.Run(Rig.Second);
            rig.AssertIn(Mode.ControlledStop, Cause.RangeFault);
        }

        private static Rig Cruising()
        {
            NodeConfig config = Rig.Car(1, 0);
            config.Guard = true;
            var rig = new Rig(config);
            rig.Readings.SpeedQ16 = Q(1);
            rig.Run(Rig.Second);
            return rig.Arm();
        }
    }
}
