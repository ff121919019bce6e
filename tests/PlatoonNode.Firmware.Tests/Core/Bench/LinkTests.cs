using System;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using static PlatoonNode.Core.Tests.Rigs.Fixed;

namespace PlatoonNode.Core.Tests.Bench
{
    /// <summary>The board's end of the link, on the board's own runtime too. Its many failures are tested on the desktop.</summary>
    [TestClass]
    public sealed class LinkTests
    {
        private const long Nonce = -5;

        [TestMethod]
        public void A_node_behind_a_damaged_link_puts_out_what_it_does_alone()
        {
            NodeConfig config = Rig.Car(1, 0);
            var link = new BenchResponder(new ToyHash(), new NodeFactory(key => new ToyHash()));
            var alone = new Node(config, new ToyHash(), Nonce);
            var leader = new Node(Rig.Car(0), new ToyHash(), 0);
            var station = new CommandWriter(config.PlatoonId, new PacketSeal(new ToyHash(), true));
            var readings = new Readings { RangeMm = 1000, BatteryMv = 7400, PositionQ16 = Q(-3), SpeedQ16 = Q(1), AccelQ16 = Q(-0.5) };
            var expected = new byte[NodeState.Size];
            var inputs = new byte[NodeInputs.Size];
            Assert.AreEqual((int)Due.Reply, Send(link, FrameKind.Boot, 0xFFF0, Join(BitConverter.GetBytes(Nonce), ConfigFile.Write(config, new ToyHash()))));

            for (int tick = 1; tick <= Rig.Second; tick++)
            {
                readings.ClockUs = (tick * Rig.TickUs) - 700_000;
                leader.Sense(readings);
                readings.PositionQ16 += Q(0.03);
                byte[] order = station.Write(1, readings.ClockUs, Order.Arm, 0, 0);
                alone.Sense(readings);
                NodeState.WriteSensed(alone.Outputs, expected, 0);
                alone.Receive(leader.Outputs.Beacon, Packet.Size);
                alone.Receive(order, Packet.Size);
                alone.Act();
                NodeState.WriteActed(alone.Outputs, alone.Counters, expected, 0);

                NodeInputs.Write(readings, inputs, 0);
                Assert.AreEqual((int)Due.Tick, Send(link, FrameKind.Tick, 0xFFF0 + tick, Join(inputs, Join(leader.Outputs.Beacon, order))));
                link.RunTick();

                var state = new byte[NodeState.Size];
                Assert.AreEqual(Frame.StateSize, link.SealReply());
                Array.Copy(link.Reply, Frame.BodyAt, state, 0, state.Length);
                Assert.AreEqual(Hex.Of(expected), Hex.Of(state));
            }

            Assert.IsTrue(alone.Outputs.CommandQ16 < 0);
        }

        /// <summary>Sends a part of the frame, as if the rest were lost, and then all of it.</summary>
        private static int Send(BenchResponder link, FrameKind kind, int sequence, byte[] body)
        {
            byte[] frame = Join(new byte[Frame.BodyAt], Join(body, new byte[Frame.ChecksumSize]));
            frame[Frame.KindAt] = (byte)kind;
            Packet.WriteInt16(frame, Frame.SequenceAt, sequence);
            Frame.Seal(frame, frame.Length, new ToyHash());
            Append(link.Requests, frame, sequence * 3 % (frame.Length - Frame.ChecksumSize));
            Assert.AreEqual((int)Due.Nothing, (int)link.Poll());
            Append(link.Requests, frame, frame.Length);
            return (int)link.Poll();
        }

        private static void Append(FrameReader reader, byte[] bytes, int count)
        {
            Array.Copy(bytes, 0, reader.Buffer, reader.Count, count);
            reader.Count += count;
        }

        private static byte[] Join(byte[] first, byte[] second)
        {
            var both = new byte[first.Length + second.Length];
            Array.Copy(first, both, first.Length);
            Array.Copy(second, 0, both, first.Length, second.Length);
            return both;
        }
    }
}
