using System;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Radio
{
    /// <summary>Each refused packet would have moved the car, had it been believed.</summary>
    [TestClass]
    public sealed class RefusalTests
    {
        private const int TimeoutUs = Rig.TimeoutTicks * Rig.TickUs;

        [TestMethod]
        public void A_good_beacon_is_counted_and_moves_the_car()
        {
            Rig rig = Listening();

            Assert.AreEqual("accepted", Fate(rig, rig.Beacon(1)));
            Assert.IsTrue(rig.Outputs.CommandQ16 > 0);
        }

        [TestMethod]
        [DataRow(0)]
        [DataRow(3)]
        [DataRow(59)]
        [DataRow(61)]
        public void A_packet_of_another_length_is_malformed(int length)
        {
            Rig rig = Listening();
            var packet = new byte[length];
            Array.Copy(rig.Beacon(1), packet, length < Packet.Size ? length : Packet.Size);

            AssertRefused("malformed", rig, packet);
        }

        [TestMethod]
        [DataRow(0, 0x51, "malformed")] // magic
        [DataRow(1, 0x11, "malformed")] // version
        [DataRow(1, 0x13, "malformed")] // kind
        [DataRow(2, 9, "foreign")] // platoon
        [DataRow(3, 0x80, "foreign")]
        [DataRow(4, 2, "foreign")] // this car's own
        [DataRow(4, 7, "foreign")] // no neighbour
        [DataRow(5, 0xFF, "foreign")]
        public void A_signed_beacon_with_another_header_is_refused(int at, int value, string fate)
        {
            Rig rig = Listening();
            byte[] beacon = rig.Beacon(1);
            beacon[at] = (byte)value;

            AssertRefused(fate, rig, rig.Sign(beacon));
        }

        [TestMethod]
        [DataRow(Rig.TickUs, "duplicate")]
        [DataRow(Rig.TickUs + 1, "late")]
        [DataRow(-TimeoutUs - 1, "late")]
        [DataRow(int.MaxValue, "late")]
        public void A_beacon_that_is_not_newer_or_is_out_of_time_is_refused(int ageUs, string fate)
        {
            Rig rig = Listening();

            AssertRefused(fate, rig, rig.Beacon(1, ageUs));
        }

        [TestMethod]
        [DataRow(TimeoutUs, "accepted")]
        [DataRow(TimeoutUs + 1, "late")]
        public void After_a_silence_a_beacon_may_be_as_old_as_the_timeout(int ageUs, string fate)
        {
            Rig rig = Rig.Follower();
            rig.Silent = 1 << 0;
            rig.Run(Rig.Second);
            rig.Sense();

            Assert.AreEqual(fate, Fate(rig, rig.Beacon(0, ageUs)));
        }

        [TestMethod]
        public void A_beacon_under_another_key_is_forged()
        {
            Rig rig = Listening();
            byte[] beacon = rig.Beacon(1);
            new PacketSeal(new ToyHash(2), true).Sign(beacon);

            AssertRefused("forged", rig, beacon);
        }

        [TestMethod]
        public void No_altered_byte_of_a_beacon_or_a_command_is_accepted()
        {
            Rig rig = Listening();
            for (int i = 0; i < 2 * Packet.Size; i++)
            {
                byte[] packet = i < Packet.Size ? rig.Beacon(1) : rig.Command(Order.Stop, rig.NowUs);
                packet[i % Packet.Size] ^= 1;
                int accepted = rig.Node.Counters.Accepted;
                rig.Receive(packet);
                Assert.AreEqual(accepted, rig.Node.Counters.Accepted, "Byte " + i);
            }

            rig.Node.Act();
            AssertUnmoved(rig);
        }

        [TestMethod]
        [DataRow(Packet.CarAt, 3, "foreign")]
        [DataRow(Packet.HeaderAt + 2, 9, "foreign")]
        [DataRow(Packet.OrderAt, 0, "malformed")]
        [DataRow(Packet.OrderAt, (int)(Order.Stop | Order.Arm), "malformed")]
        [DataRow(Packet.OrderAt, (int)Order.Alarm, "malformed")]
        public void A_signed_command_for_another_car_or_of_no_known_order_is_refused(int at, int value, string fate)
        {
            Rig rig = Listening();
            byte[] command = rig.Command(Order.Stop, rig.NowUs);
            command[at] = (byte)value;

            AssertRefused(fate, rig, rig.Sign(command));
        }

        [TestMethod]
        [DataRow(0, "duplicate")]
        [DataRow(-1, "late")]
        [DataRow(60_000_000, "late")]
        public void A_command_must_be_newer_than_the_last_and_not_from_the_future(int afterLastUs, string fate)
        {
            Rig rig = Listening();
            rig.Receive(rig.Command(Order.Speed, rig.NowUs));

            AssertRefused(fate, rig, rig.Command(Order.Stop, rig.NowUs + afterLastUs));
        }

        [TestMethod]
        public void A_command_that_was_held_back_for_seconds_is_late()
        {
            Rig rig = Rig.Follower();
            byte[] command = rig.Command(Order.Stop, rig.NowUs);
            rig.Run(3 * Rig.Second);
            rig.Sense();

            AssertRefused("late", rig, command);
        }

        [TestMethod]
        public void A_command_under_another_key_is_forged()
        {
            Rig rig = Listening();

            AssertRefused("forged", rig, new CommandWriter(1, new PacketSeal(new ToyHash(2), true)).Write(2, rig.NowUs, Order.Stop, 0, 0));
        }

        [TestMethod]
        public void A_strangers_alarm_must_be_recent_and_authentic()
        {
            Rig rig = Listening();
            AssertRefused("late", rig, rig.Beacon(7, TimeoutUs + 1, Packet.Everyone));

            rig.Sense();
            byte[] alarm = rig.Beacon(7, 0, Packet.Everyone);
            alarm[Packet.TagAt] ^= 1;
            AssertRefused("forged", rig, alarm);
        }

        /// <summary>In the middle of a tick. From now on the neighbours claim to be a metre out of place.</summary>
        private static Rig Listening()
        {
            Rig rig = Rig.Follower();
            rig.Sense();
            rig.LeadQ16 = Q(1);
            return rig;
        }

        private static void AssertRefused(string fate, Rig rig, byte[] packet)
        {
            Assert.AreEqual(fate, Fate(rig, packet));
            AssertUnmoved(rig);
        }

        private static void AssertUnmoved(Rig rig)
        {
            rig.AssertIn(Mode.Cooperative, Cause.None);
            Assert.AreEqual(0, rig.Outputs.CommandQ16);
        }

        /// <summary>Ends the tick with this packet, and names every counter that it raised.</summary>
        private static string Fate(Rig rig, byte[] packet)
        {
            string[] names = { "accepted", "malformed", "foreign", "duplicate", "late", "forged" };
            int[] before = Counts(rig.Node.Counters);
            rig.Receive(packet);
            rig.Node.Act();
            int[] after = Counts(rig.Node.Counters);
            string fate = "";
            for (int i = 0; i < names.Length; i++)
            {
                for (int count = before[i]; count < after[i]; count++)
                {
                    fate += names[i];
                }
            }

            return fate;
        }

        private static int[] Counts(PacketCounters c) => new[] { c.Accepted, c.Malformed, c.Foreign, c.Duplicate, c.Late, c.Forged };
    }
}
