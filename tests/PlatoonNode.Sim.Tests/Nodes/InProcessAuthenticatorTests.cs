using System.Security.Cryptography;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Tests.Safety;

namespace PlatoonNode.Sim.Tests.Nodes;

[TestClass]
public sealed class InProcessAuthenticatorTests
{
    private static readonly Scenario Platoon = Outing.Describe(["duration_s=8", "follower.count=2", .. Outing.Fault("reboot", 1, 4)]);

    private readonly byte[] _key = Bytes(32, seed: 1);
    private readonly byte[] _packet = Bytes(Packet.Size, seed: 2);

    [TestMethod]
    public void A_packet_with_any_one_bit_changed_is_refused()
    {
        Seal(_key).Sign(_packet);

        Assert.IsTrue(Seal(_key).IsAuthentic(_packet));
        Assert.DoesNotContain(Seal(_key).IsAuthentic, WithOneBitChanged(_packet));
    }

    [TestMethod]
    public void A_packet_is_refused_under_a_key_that_differs_in_any_one_bit()
    {
        Seal(_key).Sign(_packet);

        Assert.DoesNotContain(key => Seal(key).IsAuthentic(_packet), WithOneBitChanged(_key));
    }

    [TestMethod]
    public void A_packet_that_nobody_signed_is_refused() => Assert.DoesNotContain(Seal(_key).IsAuthentic, new[] { _packet, new byte[Packet.Size] });

    [TestMethod]
    public void A_run_gives_the_same_samples_as_with_HMAC()
    {
        var fast = new Outing(Platoon);
        var real = new Outing(Platoon, _ => new LocalNode());

        foreach (CarSpec car in Platoon.Cars)
        {
            Assert.IsGreaterThan(1, fast.Summary.Cars[car.Id].DistanceM);
            CollectionAssert.AreEqual(real.Between(0, 8, car.Id).ToArray(), fast.Between(0, 8, car.Id).ToArray());
        }
    }

    [TestMethod]
    public void Every_packet_that_reaches_a_port_carries_the_true_HMAC()
    {
        TappedNode[] cars = [.. Platoon.Cars.Select(_ => new TappedNode())];
        new Outing(Platoon, car => cars[car]).WithoutContact();
        byte[] key = NodeConfigs.For(Platoon)[0].Key;
        byte[][] packets = [.. cars.SelectMany(car => car.Received.SelectMany(tick => tick))];

        Assert.Contains(packet => (packet[1] & 0xF) == Packet.BeaconKind, packets);
        Assert.Contains(packet => (packet[1] & 0xF) == Packet.CommandKind, packets);
        foreach (byte[] packet in packets)
        {
            CollectionAssert.AreEqual(HMACSHA256.HashData(key, packet[..Packet.TagAt])[..Packet.TagSize], packet[Packet.TagAt..]);
        }
    }

    private static PacketSeal Seal(byte[] key) => new(new InProcessAuthenticator(key), keyed: true);

    private static IEnumerable<byte[]> WithOneBitChanged(byte[] bytes) =>
        Enumerable.Range(0, 8 * bytes.Length).Select(bit => bytes.Select((value, at) => at == bit / 8 ? (byte)(value ^ (1 << (bit % 8))) : value).ToArray());

    private static byte[] Bytes(int count, int seed)
    {
        byte[] bytes = new byte[count];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }
}
