using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Control
{
    [TestClass]
    public sealed class ManoeuvreTests
    {
        [TestMethod]
        public void A_place_moves_along_the_quintic_and_ends_exactly_where_it_was_told()
        {
            NodeConfig config = Rig.Car(2, 0, 1);
            var neighbours = new NeighbourTable(config);
            var spacing = new SpacingReference(config, neighbours);
            var manoeuvre = new Manoeuvre(config, spacing, new Outputs());
            var order = new FormationOrder { FollowsOn = true, WaitUs = Time.SecondUs, DurationMs = 4000, GapQ16 = Q(3) };
            order.ShiftsQ16[0] = Q(-4);
            manoeuvre.Adopt(order, 0, false);

            manoeuvre.Step(0, 0);
            Assert.AreEqual((long)Q(1), spacing.StandstillQ16);

            // A quarter of the way through: q = 53/512, dq/dt = 135/512 and d²q/dt² = 45/128.
            manoeuvre.Step(2 * Time.SecondUs, 0);
            Assert.AreEqual((long)Q(1 + (2 * 53 / 512.0)), spacing.StandstillQ16);
            Assert.AreEqual(Q(-4 * 53 / 512.0), neighbours.All[0].ShiftQ16);
            Assert.AreEqual((long)Q(2 * 135 / 512.0), spacing.RateQ16);
            Assert.AreEqual((long)Q(-4 * 135 / 512.0), neighbours.All[0].ShiftRateQ16);
            Assert.AreEqual((long)Q(-4 * 45 / 128.0), neighbours.All[0].ShiftAccelQ16);

            manoeuvre.Step(9 * Time.SecondUs, 0);
            Assert.AreEqual((long)Q(3), spacing.StandstillQ16);
            Assert.AreEqual(Q(2), neighbours.Ahead.ShiftQ16);
            Assert.IsTrue(!manoeuvre.UnderWay && !manoeuvre.OutOfStep);
        }

        [TestMethod]
        public void An_order_is_confirmed_at_once_obeyed_at_its_start_and_not_put_off_by_a_repeat()
        {
            Rig rig = Rig.Follower();
            Deliver(rig, Leave(rig));
            Deliver(rig, Leave(rig));
            Deliver(rig, Leave(rig));
            Assert.AreEqual(0x20, (int)rig.Outputs.Beacon[Packet.CauseAt]);
            Assert.AreEqual((int)Role.Member, rig.Outputs.Beacon[Packet.FlagsAt] & Packet.RoleMask);
            rig.Run(3);
            rig.AssertIn(Mode.Cooperative, Cause.None);

            rig.Run(2);
            rig.AssertIn(Mode.ControlledStop, Cause.Left);
            Assert.AreEqual(0x26, (int)rig.Outputs.Beacon[Packet.CauseAt]);
            Assert.AreEqual((int)Role.Left, rig.Outputs.Beacon[Packet.FlagsAt] & Packet.RoleMask);
        }

        [TestMethod]
        public void A_forged_or_old_order_changes_nothing()
        {
            Rig rig = Rig.Follower();
            byte[] old = Leave(rig);
            rig.Run(2 * Rig.Second);
            byte[] forged = Leave(rig);
            forged[30] ^= 1;
            int late = rig.Node.Counters.Late;

            Deliver(rig, old);
            Deliver(rig, forged);
            rig.Run(Rig.Second);

            rig.AssertIn(Mode.Cooperative, Cause.None);
            Assert.AreEqual(late + 1, rig.Node.Counters.Late);
            Assert.AreEqual(1, rig.Node.Counters.Forged);
        }

        [TestMethod]
        public void Neighbours_in_another_formation_count_for_one_timeout_and_no_longer()
        {
            Rig rig = Rig.Follower();
            Deliver(rig, Command(rig, Role.Member));
            rig.Run(Rig.TimeoutTicks);
            rig.AssertIn(Mode.Cooperative, Cause.None);

            rig.Run(1);
            rig.AssertIn(Mode.Degraded, Cause.FormationSplit);

            rig.Run(Rig.TimeoutTicks);
            rig.AssertIn(Mode.RangeOnly, Cause.AheadSilent);
        }

        private static byte[] Leave(Rig rig) => Command(rig, Role.Left);

        /// <summary>For epoch 1, which begins six ticks after the next.</summary>
        private static byte[] Command(Rig rig, Role role)
        {
            var order = new FormationOrder { Epoch = 1, Role = role, WaitUs = 6 * Rig.TickUs, GapQ16 = rig.Config.GapQ16 };
            return new CommandWriter(rig.Config.PlatoonId, new PacketSeal(new ToyHash(), true)).Write(rig.Config.Id, rig.NowUs + Rig.TickUs, order);
        }

        private static void Deliver(Rig rig, byte[] command)
        {
            rig.Sense();
            rig.Hear();
            rig.Receive(command);
            rig.Node.Act();
        }
    }
}
