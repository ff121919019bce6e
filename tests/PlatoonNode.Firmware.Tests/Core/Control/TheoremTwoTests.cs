using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Control
{
    /// <summary>kp &gt; 0, ka &gt; −1/n and kv &gt; τ·kp/(1 + n·ka), each to the last bit. τ is 0.5 s.</summary>
    [TestClass]
    public sealed class TheoremTwoTests
    {
        [TestMethod]
        [DataRow(1, Q16.One / 2)]
        [DataRow(2, 21845)] // A third, rounded down.
        [DataRow(3, Q16.One / 4)]
        public void The_speed_gain_must_exceed_its_bound(int neighbours, int boundQ16)
        {
            Assert.IsFalse(Passes(Car(neighbours, Q(2), boundQ16, Q(1))));
            Assert.IsTrue(Passes(Car(neighbours, Q(2), boundQ16 + 1, Q(1))));
        }

        [TestMethod]
        public void The_position_gain_must_be_positive()
        {
            Assert.IsFalse(Passes(Car(1, -1, Q(1), Q(1))));
            Assert.IsFalse(Passes(Car(1, 0, Q(1), Q(1))));
            Assert.IsTrue(Passes(Car(1, 1, Q(1), Q(1))));
        }

        [TestMethod]
        [DataRow(1)]
        [DataRow(2)]
        [DataRow(4)]
        public void The_acceleration_gain_may_be_negative_down_to_its_bound(int neighbours)
        {
            Assert.IsFalse(Passes(Car(neighbours, 1, Q(1), (-Q16.One / neighbours) - 1)));
            Assert.IsFalse(Passes(Car(neighbours, 1, Q(1), -Q16.One / neighbours)));
            Assert.IsTrue(Passes(Car(neighbours, 1, Q(1), (-Q16.One / neighbours) + 1)));
        }

        [TestMethod]
        public void A_headway_lowers_the_bound_on_the_speed_gain()
        {
            NodeConfig config = Car(1, Q(2), Q(0.25), Q(1));
            config.HeadwayQ16 = Q(0.125);
            Assert.IsFalse(Passes(config));

            config.KvQ16++;
            Assert.IsTrue(Passes(config));
        }

        [TestMethod]
        public void The_largest_gains_do_not_overflow()
        {
            Assert.IsFalse(Passes(Car(4, Q(1000), Q(500), 0)));
            Assert.IsTrue(Passes(Car(4, Q(1000), Q(500) + 1, 0)));
        }

        [TestMethod]
        [DataRow(0, 1, 1, false)]
        [DataRow(1, 0, 1, false)]
        [DataRow(1, 1, 0, true)]
        public void Position_and_speed_must_be_measured_but_acceleration_need_not(int position, int speed, int accel, bool passes)
        {
            NodeConfig config = Rig.Car(1, 0);
            config.MeasuresPosition = position == 1;
            config.MeasuresSpeed = speed == 1;
            config.MeasuresAccel = accel == 1;

            Assert.AreEqual(passes, Passes(config));
        }

        [TestMethod]
        public void Unstable_gains_pass_where_the_user_allows_them()
        {
            NodeConfig config = Car(1, Q(2), 0, 0);
            config.AllowUnstable = true;

            Assert.IsTrue(Passes(config));
        }

        private static NodeConfig Car(int neighbours, int kpQ16, int kvQ16, int kaQ16)
        {
            NodeConfig config = Rig.Car(neighbours, new int[neighbours]);
            for (int car = 0; car < neighbours; car++)
            {
                config.Neighbours[car] = car;
            }

            config.KpQ16 = kpQ16;
            config.KvQ16 = kvQ16;
            config.KaQ16 = kaQ16;
            return config;
        }

        private static bool Passes(NodeConfig config)
        {
            var rig = new Rig(config);
            rig.Run(10);
            return (rig.Outputs.FailedChecks & ArmingChecks.UnstableGains) == 0;
        }
    }
}
