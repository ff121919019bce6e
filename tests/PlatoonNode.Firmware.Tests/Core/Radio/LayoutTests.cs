using System;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Radio
{
    /// <summary>The bytes on the air, written out by hand. A change here needs a new protocol version.</summary>
    [TestClass]
    public sealed class LayoutTests
    {
        [TestMethod]
        public void A_beacon_has_these_bytes()
        {
            NodeConfig config = Rig.Car(2, 1);
            config.PlatoonId = 0xBEEF;
            config.Key = new byte[0];
            config.RangeReachQ16 = Q(2);
            var rig = new Rig(config);
            rig.Readings.RangeMm = Readings.RangeClear;
            rig.Arm();
            rig.Readings.SpeedQ16 = Q(-1.5);
            rig.Readings.AccelQ16 = Q(0.25);
            rig.Run(20);
            rig.Readings.ClockUs = 0x0102030405060708 - Rig.TickUs;
            rig.Readings.PositionQ16 = Q(-258.5) - (Q(-1.5) / Rig.Second);
            rig.Sense();

            const string Expected = "5021EFBE" + "0200" + "0807060504030201" // header, car, time
                + "0080FDFE" + "0080FEFF" + "00400000" // position, speed, acceleration
                + "4900" + "20" + "01" + "FFFF" // sequence, flags, heard, attention
                + "FFFF" + "0000000000000000" + "0000" // no answer
                + "D007" + "C0FF" + "0000" + "E81C" // gap, command, checks, battery
                + "00" + "00" + "00" + "00" // cause, mark, line error, no data of the law
                + "0000000000000000"; // no key
            Assert.AreEqual(Expected, Hex.Of(rig.Outputs.Beacon));
        }

        [TestMethod]
        public void A_command_has_these_bytes()
        {
            var writer = new CommandWriter(0xBEEF, new PacketSeal(null, false));

            string expected = "5022EFBE" + "0301" + "FEFFFFFFFFFFFFFF" + "08000000" + "00800100" + "00C0FFFF" + new string('0', 2 * 38);
            Assert.AreEqual(expected, Hex.Of(writer.Write(259, -2, Order.Speed, Q(1.5), Q(-0.25))));
        }

        [TestMethod]
        public void The_tag_is_the_hash_of_all_before_it()
        {
            Rig rig = Rig.Follower();
            rig.Sense();

            var body = new byte[56];
            Array.Copy(rig.Outputs.Beacon, body, body.Length);
            Assert.AreEqual(Hex.Of(body) + Hex.Of(new ToyHash().Compute(body)), Hex.Of(rig.Outputs.Beacon));
        }

        [TestMethod]
        public void Beacons_are_due_at_their_period_and_numbered_in_order()
        {
            NodeConfig config = Rig.Car(0);
            config.BeaconTicks = 3;
            var rig = new Rig(config);
            string sent = "";
            for (int tick = 0; tick < 7; tick++)
            {
                rig.Tick();
                sent += rig.Outputs.BeaconDue ? BitConverter.ToUInt16(rig.Outputs.Beacon, Packet.SequenceAt).ToString() : "-";
            }

            Assert.AreEqual("0--1--2", sent);
        }

        /// <summary>A tick is 20 ms. "!" is a broadcast, and "a" an alarm for the listeners alone.</summary>
        [TestMethod]
        [DataRow(1, true, "-!-!a--!-a----a!---a----a----a-!--a----a----a----a----a----a---!")]
        [DataRow(0, false, "!--a----a----a----a----a----a----a----a----a----a-!--a----a----a")]
        [DataRow(7, false, "---a----a--!-a----a----a----a----a----a----a----a----a----a--!-a")]
        public void An_alarm_is_broadcast_in_a_burst_for_the_button_and_else_each_second_in_turn(int id, bool button, string expected)
        {
            NodeConfig config = id == 0 ? Rig.Car(0) : Rig.Car(id, id - 1);
            config.BeaconTicks = 5;
            var rig = new Rig(config);
            rig.Tick();
            rig.Readings.StopButton = button;
            if (!button)
            {
                rig.Send(Order.Stop);
            }

            string sent = "";
            while (sent.Length < expected.Length)
            {
                rig.Tick();
                bool alarms = BitConverter.ToUInt16(rig.Outputs.Beacon, Packet.AttentionAt) == Packet.Everyone;
                sent += !rig.Outputs.BeaconDue ? "-" : rig.Outputs.AlsoTo == Packet.Everyone ? "!" : alarms ? "a" : "b";
            }

            Assert.AreEqual(expected, sent);
        }
    }
}
