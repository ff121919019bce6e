using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;

namespace PlatoonNode.Core.Tests.Safety
{
    [TestClass]
    public sealed class ArmingTests
    {
        [TestMethod]
        [DataRow((int)ArmingChecks.UnstableGains)]
        [DataRow((int)ArmingChecks.NeighbourSilent)]
        [DataRow((int)ArmingChecks.NoRange)]
        [DataRow((int)ArmingChecks.BatteryLow)]
        [DataRow((int)ArmingChecks.EmergencyStop)]
        [DataRow((int)ArmingChecks.Settling)]
        public void One_failed_check_is_enough_to_refuse(int check) => AssertRefused((ArmingChecks)check, Failing((ArmingChecks)check));

        [TestMethod]
        public void Every_failed_check_is_listed_at_once()
        {
            const ArmingChecks All = ArmingChecks.UnstableGains | ArmingChecks.NoClock | ArmingChecks.NeighbourSilent | ArmingChecks.NoRange
                | ArmingChecks.BatteryLow | ArmingChecks.EmergencyStop | ArmingChecks.Settling;

            AssertRefused(All, Failing(All));
        }

        [TestMethod]
        public void A_leader_needs_an_order_for_its_speed()
        {
            var rig = new Rig(Rig.Car(0)) { Silent = -1 };
            rig.Run(Rig.Second);
            AssertRefused(ArmingChecks.NoSpeedOrder, rig);

            rig.Silent = 0;
            rig.Arm();
        }

        [TestMethod]
        public void A_refused_order_is_not_carried_out_later()
        {
            Rig rig = Failing(ArmingChecks.NeighbourSilent);
            rig.Send(Order.Arm);
            rig.Silent = 0;
            rig.Run(2 * Rig.Second);

            Assert.AreEqual(0, (int)rig.Outputs.FailedChecks);
            rig.AssertIn(Mode.Disarmed, Cause.NotArmed);
        }

        [TestMethod]
        public void An_order_recorded_before_a_reboot_does_not_arm()
        {
            NodeConfig config = Rig.Car(0);
            config.SharedClock = false;
            var before = new Rig(config, 0x1234_5678_9ABC_DEF0);
            var after = new Rig(config, -0x0FED_CBA9_8765_4321);
            before.Run(Rig.Second);
            after.Run(Rig.Second);
            byte[] order = before.Command(Order.Arm, before.NowUs + 1);
            foreach (Rig rig in new[] { before, after })
            {
                rig.Sense();
                rig.Receive(order);
                rig.Node.Act();
                rig.Run(2);
            }

            before.AssertIn(Mode.Cooperative, Cause.None);
            after.AssertIn(Mode.Disarmed, Cause.NotArmed);
        }

        private static Rig Failing(ArmingChecks checks)
        {
            NodeConfig config = Rig.Car(2, 1, 0);
            config.KvQ16 = (checks & ArmingChecks.UnstableGains) != 0 ? 0 : config.KvQ16;
            config.SharedClock = (checks & ArmingChecks.NoClock) == 0;
            var rig = new Rig(config) { Silent = (checks & ArmingChecks.NeighbourSilent) != 0 ? 1 : 0 };
            rig.Readings.RangeMm = (checks & ArmingChecks.NoRange) != 0 ? Readings.NoRange : 1000;
            rig.Readings.BatteryMv = config.BatteryLowMv - ((checks & ArmingChecks.BatteryLow) != 0 ? 1 : 0);
            rig.Readings.StopButton = (checks & ArmingChecks.EmergencyStop) != 0;
            rig.Run((checks & ArmingChecks.Settling) != 0 ? 2 : Rig.Second);
            return rig;
        }

        private static void AssertRefused(ArmingChecks checks, Rig rig)
        {
            rig.Send(Order.Arm);
            rig.Run(2);
            Assert.AreEqual((int)checks, (int)rig.Outputs.FailedChecks);
            Assert.IsTrue(rig.Outputs.Mode >= Mode.Disarmed);
        }
    }
}
