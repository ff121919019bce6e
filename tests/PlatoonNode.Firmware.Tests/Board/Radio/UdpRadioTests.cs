using CsCheck;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Radio;

[TestClass]
public sealed class UdpRadioTests
{
    // It hears the leader, and cars 3 and 4.
    private const int Self = 5;

    private static readonly string[] EveryTick = ["network.beacon_period_s=0.02"];
    private static readonly Provisioned Platoon = new(8, "TPLF", overrides: EveryTick);
    private static readonly Provisioned Staggered = new(8, "TPLF");
    private static readonly AddressPlan Plan = Platoon.Plan;

    private readonly FakeWifi _wifi = new();

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_beacon_reaches_its_listeners_and_whoever_else_it_names_once(bool broadcast)
    {
        var platoon = new Provisioned(8, "TPLF", broadcast, overrides: EveryTick);
        UdpRadio[] radios = [.. Enumerable.Range(0, 8).Select(car => Open(car, platoon))];
        string Reached(int from, int alsoTo)
        {
            radios[from].SendBeacon(Beacon(from, 1), alsoTo);
            return string.Concat(radios.Select(radio => radio.Receive()));
        }

        Assert.AreEqual("01111111", Reached(0, Packet.Nobody));
        Assert.AreEqual("00001100", Reached(3, Packet.Nobody));
        Assert.AreEqual("10001100", Reached(3, 0));
        Assert.AreEqual("00001100", Reached(3, 4));
        Assert.AreEqual("11111110", Reached(7, Packet.Everyone));
    }

    [TestMethod]
    public void Only_the_newest_beacon_of_each_sender_is_handed_over()
    {
        UdpRadio radio = Open(Self);
        Send(Plan.BeaconPort(Self, 0), Beacon(0, 1), Beacon(0, 2), Beacon(0, 3));
        Send(Plan.BeaconPort(Self, 4), Beacon(4, 4), Beacon(4, 5), new byte[Packet.Size], [.. Beacon(4, 6), 0], []);

        CollectionAssert.AreEquivalent(new[] { 3, 5 }, Marks(radio));
        Assert.IsEmpty(Marks(radio));
    }

    [TestMethod]
    public void A_beacon_that_answers_this_car_is_not_passed_over_and_the_newest_follows_a_tick_later()
    {
        UdpRadio radio = Open(Self);
        Send(Plan.BeaconPort(Self, 0), Beacon(0, 1), Beacon(0, 2, answers: Self), Beacon(0, 3), Beacon(0, 4));
        Send(Plan.CommandPort(Self), Command(9));

        CollectionAssert.AreEqual(new[] { 9, 2 }, Marks(radio));
        CollectionAssert.AreEqual(new[] { 4 }, Marks(radio));
    }

    [TestMethod]
    public void Commands_and_inbox_beacons_take_turns_and_no_command_is_lost()
    {
        UdpRadio radio = Open(Self);
        Send(Plan.CommandPort(Self), [1, 2], Command(1), Command(2), Command(3));
        List<int> marks = [];
        for (int tick = 0; tick < 6; tick++)
        {
            Send(Plan.InboxPort(Self), Beacon(7, 100 + tick));
            marks.AddRange(Marks(radio));
        }

        CollectionAssert.AreEqual(new[] { 1, 101, 2, 103, 3, 105 }, marks);
    }

    [TestMethod]
    public void Cars_that_keep_asking_in_the_same_order_are_all_heard()
    {
        UdpRadio radio = Open(Self);
        HashSet<int> heard = [];
        for (int tick = 0; tick < 6; tick++)
        {
            Send(Plan.InboxPort(Self), Beacon(1, 1), Beacon(2, 2), Beacon(6, 6), Beacon(7, 7));
            heard.UnionWith(Marks(radio));
        }

        CollectionAssert.AreEquivalent(new[] { 1, 2, 6, 7 }, heard.ToArray());
    }

    [TestMethod]
    public void However_much_arrives_a_follower_of_three_gets_three_packets_in_a_tick()
    {
        UdpRadio radio = Open(Self);
        int most = 0;
        Seeded.Each(Gen.Select(Gen.Int[Plan.CommandPort(Self), Plan.LastPort], Gen.Int[0, 2]).Array[0, 80], 300, datagrams =>
        {
            Array.ForEach(datagrams, each => Send(each.Item1, each.Item2 == 0 ? Command(0) : Beacon(0, 0, each.Item2 == 1 ? Self : Packet.Nobody)));
            most = Math.Max(most, radio.Receive());
        });

        Assert.AreEqual(3, most);
    }

    [TestMethod]
    public void In_a_full_tick_the_senders_take_turns_to_wait_and_lose_nothing()
    {
        UdpRadio radio = Open(Self);
        List<int> waited = [];
        for (int tick = 0; tick < 3; tick++)
        {
            Array.ForEach([0, 3, 4], sender => Send(Plan.BeaconPort(Self, sender), Beacon(sender, sender)));
            Send(Plan.CommandPort(Self), Command(9));
            Assert.AreEqual(9, Marks(radio)[0]);
            waited.Add(Marks(radio).Single());
        }

        CollectionAssert.AreEquivalent(new[] { 0, 3, 4 }, waited);
    }

    [TestMethod]
    public void A_car_that_staggers_takes_one_beacon_when_it_sends_and_two_when_it_does_not()
    {
        UdpRadio radio = Open(Self, Staggered);
        Array.ForEach([0, 3, 4], sender => Send(Plan.BeaconPort(Self, sender), Beacon(sender, sender)));
        int[] sending = Tick(radio, sends: true), receiving = Tick(radio, sends: false);

        Assert.HasCount(1, sending);
        CollectionAssert.AreEquivalent(new[] { 0, 3, 4 }, sending.Concat(receiving).ToArray());
    }

    [TestMethod]
    public void A_car_that_staggers_takes_a_command_at_once_from_behind_full_queues_and_then_catches_up()
    {
        UdpRadio radio = Open(Self, Staggered);
        Array.ForEach([0, 3, 4], sender => Send(Plan.BeaconPort(Self, sender), [.. Enumerable.Range(1, 6).Select(n => Beacon(sender, (10 * sender) + n))]));
        Send(Plan.CommandPort(Self), Command(99));
        IEnumerable<string> ticks = Enumerable.Range(0, 9).Select(tick => string.Join(' ', Tick(radio, sends: tick % 2 == 1)));

        // A mark's last digit is the beacon's place in its queue. So these ticks read three datagrams and two, in turn.
        Assert.AreEqual("99 32|42|3|34|45|5|36 46|6|", string.Join('|', ticks));
    }

    [TestMethod]
    public void An_unreachable_listener_rests_after_a_failure_and_starves_no_other()
    {
        UdpRadio[] radios = [.. Enumerable.Range(0, 8).Select(car => Open(car))];
        _wifi.Unreachable.Add(Plan.AddressOf(2));
        radios[0].SendBeacon(Beacon(0, 1), Packet.Nobody);
        radios[0].BeginTick();
        radios[0].SendBeacon(Beacon(0, 2), Packet.Nobody);

        Assert.AreEqual(1, radios[0].SendFailures);
        Assert.AreEqual("- 2 - 2 2 2 2 2", string.Join(' ', radios.Select(radio => Marks(radio) is [int mark] ? $"{mark}" : "-")));
    }

    [TestMethod]
    public void The_station_gets_one_of_each_two_beacons_and_every_answer_of_its_own()
    {
        IUdpReceiver station = _wifi.Host(Plan.StationAddress).Listen(Plan.StationBeaconPort);
        UdpRadio radio = Open(Self);
        List<int> copied = [];
        for (int sequence = 0; sequence < 8; sequence++)
        {
            byte[] beacon = Beacon(Self, 0, answers: sequence switch { 5 => Plan.Cars, 7 => 1, _ => Packet.Nobody });
            beacon[Packet.SequenceAt] = (byte)sequence;
            radio.SendBeacon(beacon, alsoTo: sequence == 2 ? 0 : Packet.Nobody);
            copied.AddRange(station.Receive(beacon) < 0 ? [] : [sequence]);
        }

        CollectionAssert.AreEqual(new[] { 0, 3, 4, 5, 6 }, copied);
    }

    [TestMethod]
    public void On_one_host_no_two_sockets_share_a_port()
    {
        var plan = new AddressPlan(AddressPlan.MaxCars, 0x7F000001, 0x7F000001, 30000, broadcast: true);
        IEnumerable<int> cars = Enumerable.Range(0, plan.Cars);
        int[] ports =
        [
            plan.StationBeaconPort, plan.StationHealthPort, .. cars.Select(plan.CommandPort), .. cars.Select(plan.InboxPort),
            .. cars.SelectMany(car => cars.Select(sender => plan.BeaconPort(car, sender))),
        ];

        CollectionAssert.AllItemsAreUnique(ports);
        Assert.AreEqual((ports.Max(), "127.0.0.1", false), (plan.LastPort, plan.AddressOf(9), plan.Broadcast));
    }

    private static byte[] Beacon(int sender, int mark, int answers = Packet.Nobody)
    {
        byte[] packet = Marked(Packet.BeaconKind, mark);
        Packet.WriteInt16(packet, Packet.CarAt, sender);
        Packet.WriteInt16(packet, Packet.AttentionAt, Packet.Nobody);
        Packet.WriteInt16(packet, Packet.EchoCarAt, answers);
        return packet;
    }

    private static byte[] Command(int mark) => Marked(Packet.CommandKind, mark);

    private static byte[] Marked(int kind, int mark)
    {
        byte[] packet = new byte[Packet.Size];
        Packet.WriteInt32(packet, Packet.HeaderAt, Packet.Header(kind, Platoon.Configs[0].PlatoonId));
        packet[Packet.TimeAt] = (byte)mark;
        return packet;
    }

    private static int[] Marks(UdpRadio radio) => [.. radio.Packets[..radio.Receive()].Select(packet => (int)packet[Packet.TimeAt])];

    private static int[] Tick(UdpRadio radio, bool sends)
    {
        radio.BeginTick();
        if (sends)
        {
            radio.SendBeacon(Beacon(Self, 0), Packet.Nobody);
        }

        return Marks(radio);
    }

    private UdpRadio Open(int car, Provisioned? platoon = null)
    {
        platoon ??= Platoon;
        return new(_wifi.Host(Plan.AddressOf(car)), platoon.Plan, platoon.Configs[car], AddressPlan.ListenersOf(car, platoon.Configs));
    }

    private void Send(int port, params byte[][] datagrams)
    {
        IUdpSender sender = _wifi.Host(Plan.StationAddress).SenderTo(Plan.AddressOf(Self), port);
        Array.ForEach(datagrams, datagram => sender.Send(datagram));
    }
}
