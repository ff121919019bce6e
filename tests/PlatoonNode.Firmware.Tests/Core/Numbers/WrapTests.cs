using nanoFramework.TestFramework;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Numbers
{
    /// <summary>Only differences count, so a run across a wrap must equal the same run from zero.</summary>
    [TestClass]
    public sealed class WrapTests
    {
        [TestMethod]
        public void Positions_may_wrap() => AssertSameAsFromZero(int.MaxValue - Q(3), 0);

        [TestMethod]
        public void The_clock_may_pass_32_bits() => AssertSameAsFromZero(0, (1L << 32) - 1_500_000);

        [TestMethod]
        public void The_clock_may_change_sign() => AssertSameAsFromZero(0, -1_500_000);

        [TestMethod]
        public void The_clock_may_wrap() => AssertSameAsFromZero(0, long.MaxValue - 1_500_000);

        private static void AssertSameAsFromZero(int positionQ16, long clockUs)
        {
            Rig plain = Start(0, 0);
            Rig wrapping = Start(positionQ16, clockUs);
            for (int tick = 0; tick < Rig.Second; tick++)
            {
                // Two beacons in three are lost, so that states are extrapolated across the wrap.
                plain.Silent = wrapping.Silent = tick % 3 == 0 ? 0 : -1;
                plain.Tick();
                wrapping.Tick();
                Assert.AreEqual(plain.Outputs.CommandQ16, wrapping.Outputs.CommandQ16);
                wrapping.AssertIn(Mode.Cooperative, Cause.None);
            }

            AssertNear(2, wrapping.Outputs.CommandQ16);
        }

        private static Rig Start(int positionQ16, long clockUs)
        {
            var rig = new Rig(Rig.Car(2, 1, 0)) { LeadQ16 = Q(0.5) };
            rig.Readings.PositionQ16 = positionQ16;
            rig.Readings.SpeedQ16 = Q(2);
            rig.Readings.ClockUs = clockUs;
            return rig.Arm();
        }
    }
}
