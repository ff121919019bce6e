using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Radio;

[TestClass]
public sealed class WifiTests
{
    private const string Address = "192.168.4.11";

    private static readonly Provisioned Platoon = new(4);

    private readonly FakeWifi _wifi = new();
    private readonly FakeClock _clock = new();

    [TestMethod]
    public void A_stored_address_gets_nothing_until_it_is_claimed()
    {
        FakeWifiHost host = _wifi.Join(Address, _clock);
        IUdpReceiver socket = host.Listen(9);
        Assert.AreEqual(-1, Exchange());
        StaticAddress.Claim(host, Address);
        Assert.AreEqual(1, Exchange());

        int Exchange()
        {
            Send(9, [7]);
            _clock.TrueUs += 200_000;
            return socket.Receive(new byte[1]);
        }
    }

    [TestMethod]
    [DataRow("192.168.4.12", false, false)]
    [DataRow(Address, true, false)]
    [DataRow(Address, false, true)]
    public void Wifi_that_was_not_set_up_for_this_car_is_refused(string stored, bool dhcp, bool off)
    {
        FakeWifiHost host = _wifi.Join(stored, _clock);
        (host.UsesDhcp, host.SwitchedOff) = (dhcp, off);
        Assert.Contains("Deploy this car's network.json", Assert.ThrowsExactly<SetupException>(() => StaticAddress.Claim(host, Address)).Message);
    }

    [TestMethod]
    public void A_car_that_loses_its_wifi_pays_no_exception_and_rejoins()
    {
        Floor floor = new Floor(Platoon).Driving();
        floor.Wifi.Down.Add(Address);
        floor.Cruise(2);
        floor.Wifi.Down.Clear();
        floor.Cruise(5);

        Assert.AreEqual((0, 0, Mode.Cooperative), (floor.Wifi[Address].Exceptions, floor.Cars[1].Health.Overruns, floor.Cars[1].Mode));
        Assert.IsGreaterThan(0.3, floor.LeastGapM);
    }

    [TestMethod]
    public void When_every_send_fails_a_tick_pays_one_exception_at_most_and_still_reads_its_commands()
    {
        UdpRadio radio = Open();
        _wifi.Unreachable.UnionWith([Platoon.Plan.StationAddress, .. Enumerable.Range(0, 4).Select(Platoon.Plan.AddressOf)]);
        int read = 0;
        for (int tick = 0; tick < 100; tick++)
        {
            int before = _wifi[Address].Exceptions;
            _wifi[Address].Deliver(Platoon.Plan.CommandPort(1), new byte[Packet.Size]);
            BeginTick(radio, new Outputs { BeaconDue = tick % 2 == 0 });
            read += radio.Receive(_clock.NowUs);
            radio.SendReport([0]);
            Assert.IsLessThanOrEqualTo(before + 1, _wifi[Address].Exceptions);
        }

        Assert.IsInRange(50, 100, read);
        Assert.IsInRange(5, 50, radio.SendFailures);
    }

    [TestMethod]
    public void A_socket_that_fails_is_left_alone_for_a_while_and_the_others_are_not()
    {
        UdpRadio radio = Open();
        _wifi[Address].BrokenPorts.Add(Platoon.Plan.InboxPort(1));
        Send(Platoon.Plan.InboxPort(1), new byte[Packet.Size]);
        for (int tick = 0; tick < 20; tick++)
        {
            Send(Platoon.Plan.BeaconPort(1, 0), new byte[Packet.Size]);
            BeginTick(radio, new Outputs());
            Assert.AreEqual(1, radio.Receive(_clock.NowUs));
        }

        Assert.AreEqual(4, _wifi[Address].Exceptions);
    }

    [TestMethod]
    public void Empty_and_long_datagrams_neither_close_a_port_nor_cost_an_exception()
    {
        UdpRadio radio = Open();
        int port = Platoon.Plan.CommandPort(1);
        Send(port, [], [], [], [], [], []);
        for (int second = 0; second < 6 * 3; second++)
        {
            BeginTick(radio);
            radio.Tidy();
        }

        Send(port, new byte[1000], new byte[Packet.Size]);
        BeginTick(radio);
        int[] counts = [.. Enumerable.Range(0, 3).Select(_ => radio.Receive(_clock.NowUs))];
        Assert.AreEqual(("0 1 0", 0), (string.Join(' ', counts), _wifi[Address].Exceptions));
    }

    private void BeginTick(UdpRadio radio, Outputs? outputs = null)
    {
        // Long enough for the access point to wake a board that dozes.
        _clock.TrueUs += 200_000;
        radio.Send(outputs ?? new Outputs { BeaconDue = true });
    }

    private UdpRadio Open()
    {
        // Beacons in every tick give the budget room for all that these tests do in one.
        var platoon = new Provisioned(4, overrides: ["network.beacon_period_s=0.02"]);
        Array.ForEach([platoon.Plan.StationAddress, platoon.Plan.AddressOf(2)], address => _wifi.Host(address));
        FakeWifiHost host = _wifi.Board(Address, _clock);
        return new(host, new Peers(host, platoon.Plan, _clock), platoon.Plan, platoon.Configs[1], listeners: [2]);
    }

    private void Send(int port, params byte[][] datagrams) =>
        Array.ForEach(datagrams, datagram => _wifi.Send(Platoon.Plan.StationAddress, Address, port, datagram));
}
