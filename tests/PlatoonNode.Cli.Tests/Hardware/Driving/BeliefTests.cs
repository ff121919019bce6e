using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Sim.Radio;

namespace PlatoonNode.Hardware.Tests.Driving;

/// <summary>The station believes only beacons that are authentic and fresh.</summary>
[TestClass]
public sealed class BeliefTests
{
    [TestMethod]
    public void A_car_with_another_key_is_named_and_never_believed()
    {
        var rig = new FloorRig();
        rig.Boot(2, rig.WithKey(2));
        rig.Type("arm");
        rig.Run(6);
        Assert.Contains("Arming refused.\nCar 2: its beacons are signed with another key.", rig.Log);
        Assert.IsFalse(rig.Recorded.Any(line => line.Beacon?.Car == 2 || line.Health?.Car == 2));
    }

    [TestMethod]
    public void An_earlier_run_played_back_with_its_answers_and_its_timing_is_not_believed()
    {
        List<byte[]>[] earlier = Overhear(new FloorRig());
        var rig = new FloorRig();
        Array.ForEach([0, 1, 2], rig.SwitchOff);
        PlayBack(rig, earlier);
        Assert.IsFalse(rig.Drive.HasHeardACar);
        Assert.IsTrue(rig.Now.Cars.All(car => car.Trouble.Contains("replay")));
    }

    [TestMethod]
    public void A_replay_beside_the_live_cars_neither_gets_in_nor_shuts_them_out()
    {
        List<byte[]>[] earlier = Overhear(new FloorRig());
        var rig = new FloorRig();
        PlayBack(rig, earlier);
        Assert.IsTrue(rig.Recorded.All(line => line.Beacon is null or { Cause: Cause.NotArmed }));
        Assert.IsTrue(rig.Now.Cars.All(car => car.Link > 0.95));
        rig.UnderWay();
    }

    [TestMethod]
    public void A_replay_of_this_run_cannot_keep_a_dead_car_alive()
    {
        var rig = new FloorRig();
        List<byte[]>[] overheard = Overhear(rig);
        Array.ForEach([0, 1, 2], rig.SwitchOff);
        rig.Recorded.Clear();
        PlayBack(rig, overheard);
        Assert.IsFalse(rig.Recorded.Any(line => line.Beacon is not null));
        Assert.IsTrue(rig.Now.Cars.All(car => car.Silent));
    }

    [TestMethod]
    public void Beacons_that_were_held_back_are_not_believed_when_they_come()
    {
        FloorRig rig = new FloorRig().UnderWay();
        List<byte[]> held = [];
        rig.Air = (_, _, port, datagram) => port != FloorRig.Plan.StationBeaconPort || !Keep(held, datagram);
        rig.Run(0.2);
        byte[][] old = [.. held];
        rig.Run(0.6);
        rig.Recorded.Clear();
        PlayBack(rig, [[.. old]]);
        Assert.IsFalse(rig.Recorded.Any(line => line.Beacon is not null));
    }

    [TestMethod]
    public void Altered_and_random_datagrams_change_nothing()
    {
        FloorRig rig = new FloorRig().UnderWay();
        var random = new Random(7);
        rig.Air = (_, to, port, datagram) =>
        {
            if (port == FloorRig.Plan.StationBeaconPort)
            {
                byte[] altered = [.. datagram];
                altered[random.Next(altered.Length)] ^= (byte)random.Next(1, 256);
                byte[] noise = new byte[random.Next(100)];
                random.NextBytes(noise);
                rig.Deliver(to, port, altered);
                rig.Deliver(to, port + random.Next(2), noise);
            }

            return port != FloorRig.Plan.StationBeaconPort;
        };
        rig.Recorded.Clear();
        rig.Run(20);
        Assert.IsFalse(rig.Recorded.Any(line => line.Beacon is not null));
    }

    /// <summary>A leader that reboots has a new clock, and every follower's then steps to it.</summary>
    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void After_a_reboot_every_car_is_believed_again_and_can_be_armed(int car)
    {
        FloorRig rig = new FloorRig().UnderWay();
        rig.Boot(car);
        rig.Run(2);
        Assert.IsFalse(rig.Now.Cars.Any(one => one.Silent), rig.Log);
        rig.Run(5);
        Assert.AreEqual(0, rig.TopSpeedMps, 0.05, rig.Log);
        rig.UnderWay();
        Assert.AreEqual(rig.Vehicles[0].Vehicle.PositionM, rig.Now.Cars[0].Sample.PositionM, 0.6);
    }

    [TestMethod]
    public void A_stop_reaches_cars_whose_clocks_are_not_proved()
    {
        FloorRig rig = new FloorRig().UnderWay();
        rig.Air = (from, _, port, _) => from != FloorRig.Plan.StationAddress || port != FloorRig.Plan.InboxPort(0);
        rig.StartStation();
        rig.Run(1.5);
        Assert.AreEqual(Cause.StationLost, rig.Causes[0]);
        rig.Type("stop");
        rig.Run(0.1);
        Assert.IsFalse(rig.Drive.HasHeardACar);
        Assert.IsTrue(rig.Causes.All(cause => cause == Cause.StopCommand));
    }

    /// <summary>Two hours at 200 ppm are more than a beacon may be late by; and this clock wraps on the way.</summary>
    [TestMethod]
    [DataRow(-200)]
    [DataRow(200)]
    public void A_drifting_clock_is_followed(int ppm)
    {
        var freshness = new Freshness(nonce: long.MaxValue - 1_000_000_000);
        byte[] beacon = new byte[Packet.Size];
        for (long nowUs = 0; nowUs < 7_200_000_000; nowUs += 100_000)
        {
            long? question = freshness.Question(nowUs);
            Packet.WriteInt64(beacon, Packet.TimeAt, long.MaxValue - 60_000_000 + nowUs + (nowUs * ppm / 1_000_000));
            Packet.WriteInt16(beacon, Packet.EchoCarAt, question is null ? Packet.Nobody : Freshness.StationId);
            Packet.WriteInt64(beacon, Packet.EchoTimeAt, question ?? 0);
            Assert.IsTrue(freshness.Admits(new Beacon(beacon), nowUs + 20_000));
            Assert.IsFalse(freshness.Admits(new Beacon(beacon), nowUs + 21_000));
        }
    }

    private static bool Keep(List<byte[]> kept, byte[] datagram)
    {
        kept.Add([.. datagram]);
        return true;
    }

    /// <summary>The beacons of a drive's first eight seconds, by the step in which they came.</summary>
    private static List<byte[]>[] Overhear(FloorRig rig)
    {
        var steps = new List<byte[]>[800];
        rig.Type("arm", "speed 1");
        for (int step = 0; step < steps.Length; step++)
        {
            List<byte[]> heard = steps[step] = [];
            rig.Air = (_, _, port, datagram) => port != FloorRig.Plan.StationBeaconPort || Keep(heard, datagram);
            rig.Run(0.01);
        }

        Assert.IsTrue(rig.Drive.HasDriven);
        return steps;
    }

    private static void PlayBack(FloorRig rig, List<byte[]>[] steps)
    {
        foreach (List<byte[]> step in steps)
        {
            step.ForEach(beacon => rig.Deliver(FloorRig.Plan.StationAddress, FloorRig.Plan.StationBeaconPort, beacon));
            rig.Run(0.01);
        }
    }
}
