using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Sim.Tests.Safety;

/// <summary>Every car of a driving platoon is given packets that it must not believe. Each motor must do, bit for bit, what it does without them.</summary>
[TestClass]
public sealed class IntruderTests
{
    private static readonly Scenario Platoon = Outing.Describe("duration_s=12", "follower.count=3");

    [TestMethod]
    public void Altered_packets_move_no_car()
    {
        var random = new SeededRandom(1, RandomUse.Sweep);
        byte[] Alter(byte[] packet)
        {
            // A little newer than the original, so that only the tag can give it away.
            byte[] altered = [.. packet];
            Packet.WriteInt64(altered, Packet.TimeAt, BitConverter.ToInt64(packet, Packet.TimeAt) + 1);
            altered[Packet.SpeedAt + (int)(random.NextUnit() * 8)] ^= 1;
            return altered;
        }

        TappedNode[] cars = AssertUnmoved(tap => tap.Received[^1].Select(Alter));
        Assert.IsTrue(cars.All(car => car.Counters.Forged > 50));
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(3)]
    public void Replayed_beacons_and_commands_move_no_car(int ticksLate)
    {
        // A question for the time is left out: answering it again is harmless, but costs another car its turn.
        TappedNode[] cars = AssertUnmoved(tap => tap.Received.Count < 200 ? [] : tap.Received[^(1 + ticksLate)].Where(packet => !CallsAttention(packet)));
        Assert.IsTrue(cars.All(car => car.Counters.Duplicate + car.Counters.Late > 30));
    }

    [TestMethod]
    public void A_whole_earlier_run_under_the_same_key_moves_no_car()
    {
        // The cars wait on the floor, disarmed, while all that drove them before is played to them again.
        TappedNode[] earlier = Drive(_ => []);
        var configs = NodeConfigs.For(Platoon);
        for (int id = 0; id < configs.Length; id++)
        {
            var car = new LocalNode();
            car.Boot(configs[id], bootNonce: 0x0123_4567_89AB_CDEF + id);
            var readings = new Core.Signals.Readings { BatteryMv = 7800 };
            foreach (List<byte[]> packets in earlier[id].Received)
            {
                readings.ClockUs += configs[id].TickUs;
                readings.RangeMm = 1200 + (int)(readings.ClockUs / configs[id].TickUs % 7);
                car.Sense(readings);
                packets.ForEach(packet => car.Receive(packet, packet.Length));
                car.Act();
                Assert.AreEqual((0L, Core.Signals.Mode.Disarmed), (car.Outputs.DriveQ16, car.Outputs.Mode));
            }

            Assert.Contains(drive => drive > 0, earlier[id].Drives);
            Assert.AreEqual(0, car.Counters.Forged);
        }
    }

    private static bool CallsAttention(byte[] packet) =>
        (packet[1] & 0xF) == Packet.BeaconKind && BitConverter.ToUInt16(packet, Packet.AttentionAt) != Packet.Nobody;

    private static TappedNode[] AssertUnmoved(Func<TappedNode, IEnumerable<byte[]>> intrude)
    {
        TappedNode[] alone = Drive(_ => []);
        TappedNode[] intruded = Drive(intrude);
        for (int car = 0; car < alone.Length; car++)
        {
            CollectionAssert.AreEqual(alone[car].Drives, intruded[car].Drives);
        }

        return intruded;
    }

    private static TappedNode[] Drive(Func<TappedNode, IEnumerable<byte[]>> intrude)
    {
        TappedNode[] cars = [.. Platoon.Cars.Select(_ => new TappedNode(intrude))];
        new Outing(Platoon, car => cars[car]).WithoutContact();
        return cars;
    }
}
