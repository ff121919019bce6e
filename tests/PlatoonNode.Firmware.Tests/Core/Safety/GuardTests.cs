using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Safety
{
    /// <summary>The guard's values by hand, on the desktop and on nanoCLR. InductionTests shows why they are the right ones.</summary>
    [TestClass]
    public sealed class GuardTests
    {
        private const int Hair = Q16.One / 1000;

        [TestMethod]
        public void The_room_is_the_gap_plus_the_stop_ahead_less_the_cars_own()
        {
            var guard = new Guard(new LimiterRig().Config);

            AssertNear(10 - 0.25 - 0.5 - 0.5, guard.RoomQ16(Q(10), 0, Q(2)));
            AssertNear(10 - 0.25 - 0.5 - 0.5 + 2, guard.RoomQ16(Q(10), Q(4), Q(2)));
            Assert.AreEqual(guard.RoomQ16(Q(10), 0, Q(2)), guard.RoomQ16(Q(10), Q(-4), Q(2)));
        }

        [TestMethod]
        public void A_car_ahead_that_may_have_braked_unseen_counts_for_less_but_never_for_less_than_a_wall()
        {
            NodeConfig config = new LimiterRig().Config;
            config.AheadDelayQ16 = Q(-0.25);
            var guard = new Guard(config);

            AssertNear(-0.25 + 2 - 1, guard.RoomQ16(0, Q(4), 0));
            AssertNear(-0.25, guard.RoomQ16(0, Q(1), 0));
        }

        [TestMethod]
        public void With_room_it_allows_the_acceleration_that_uses_it_up_in_one_hold()
        {
            // 1 m/s² for 1/8 s adds 1/8 m/s, and that takes 1/8 · (1/4 + (4 + 1/4)/8) m more.
            var guard = new Guard(new LimiterRig().Config);

            AssertNear(1, guard.CeilingQ16(Q(1.25 + (0.125 * 0.78125)), 0, Q(2)));
        }

        [TestMethod]
        public void Without_room_it_brakes_in_proportion_and_fully_once_the_holds_distance_has_gone()
        {
            var guard = new Guard(new LimiterRig().Config);

            AssertNear(-3, guard.CeilingQ16(Q(1.25 - 0.125), 0, Q(2)));
            Assert.AreEqual((long)Q(-6), guard.CeilingQ16(Q(1.25 - 0.25) - Hair, 0, Q(2)));
            Assert.AreEqual((long)Q(-6), guard.CeilingQ16(Q(0.25) - Hair, 0, 0));
        }

        private static void AssertNear(double expected, long actualQ16)
        {
            Assert.IsTrue(actualQ16 > Q(expected) - (4 * Hair) && actualQ16 < Q(expected) + (4 * Hair));
        }
    }
}
