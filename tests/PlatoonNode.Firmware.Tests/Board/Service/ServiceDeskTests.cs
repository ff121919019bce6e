using System.Text;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Service;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Board.Tests.Service;

/// <summary>The real <see cref="Firmware"/>, and a station that writes each packet by hand.</summary>
[TestClass]
public sealed class ServiceDeskTests
{
    private static readonly byte[] Spin = Hold(Q16.One / 4, 1600, 1000);

    private readonly Provisioned _platoon = new(2);
    private readonly FakeWifi _wifi = new();
    private readonly FakeBoard _board;
    private readonly IUdpReceiver _reports;
    private readonly IUdpSender _toCar;
    private Firmware _firmware;
    private byte[] _status = [];
    private long _nonce;

    public ServiceDeskTests()
    {
        IUdpNetwork station = _wifi.Host(_platoon.Plan.StationAddress, queueLength: 1000);
        _reports = station.Listen(_platoon.Plan.StationHealthPort);
        _toCar = station.SenderTo(_platoon.Plan.AddressOf(1), _platoon.Plan.ServicePort(1));
        _board = new FakeBoard(_wifi, _platoon.File(1));
        _firmware = new Firmware(_board);
        Run(1);
    }

    [TestMethod]
    public void A_spin_ends_by_itself_and_its_packet_never_spins_the_wheels_again()
    {
        byte[] request = Fresh(ServiceKind.Hold, Spin);
        Assert.AreEqual(ServiceKind.Done, KindOf(Send(request)));
        Run(0.7);
        Assert.AreEqual((0.25, 800, true), (_board.Duty, _board.Levels[_board.Pins.Steering], _board.MotorEnabled));

        Assert.AreEqual(ServiceKind.Done, KindOf(Send(request)), "A lost answer is repeated.");
        Run(0.2);
        Assert.AreEqual((0, 750), (_board.Duty, _board.Levels[_board.Pins.Steering]));

        Send(Fresh(ServiceKind.Ask, []));
        Assert.AreEqual(ServiceKind.Stale, KindOf(Send(request)));
        Reboot();
        Assert.AreEqual(ServiceKind.Stale, KindOf(Send(request)));
        Assert.AreEqual(0, _board.Duty);
    }

    [TestMethod]
    public void A_request_that_is_late_altered_or_too_bold_moves_nothing()
    {
        byte[] late = Fresh(ServiceKind.Hold, Spin);
        Run(1.1);
        Assert.AreEqual(ServiceKind.Stale, KindOf(Send(late)));
        for (int at = 0; at < late.Length; at++)
        {
            byte[] altered = Fresh(ServiceKind.Hold, Spin);
            altered[at] ^= 1;
            Assert.IsEmpty(Send(altered));
            Assert.IsEmpty(Send(late[..at]));
        }

        foreach (byte[] body in (byte[][])[Hold(Q16.One, 1500, 100), Hold(-9000, 1500, 100), Hold(9000, 2100, 100), Hold(9000, 1500, 1501), Spin[..8]])
        {
            Assert.AreEqual(ServiceKind.Refused, KindOf(Send(Fresh(ServiceKind.Hold, body))));
        }

        Assert.AreEqual(0, _board.Duty);
    }

    [TestMethod]
    public void The_stop_button_ends_a_spin_for_good()
    {
        Send(Fresh(ServiceKind.Hold, Spin));
        _board.StopButton = true;
        Run(0.1);
        Assert.Contains("stop button is pressed", TextOf(Send(Fresh(ServiceKind.Hold, Spin))));
        _board.StopButton = false;
        Run(0.1);
        Assert.AreEqual(0, _board.Duty);
    }

    [TestMethod]
    public void A_halted_car_says_why_spins_nothing_and_takes_a_push()
    {
        _board.OnUse = device => BootTests.ThrowIf(device == "Encoder");
        Run(0.5);
        Assert.EndsWith("an exception, IOException: broken", TextOf(_status));
        Assert.Contains("it has halted", TextOf(Send(Fresh(ServiceKind.Hold, Spin))));

        Assert.AreEqual(ServiceKind.Done, KindOf(Send(Fresh(ServiceKind.Store, WiderGap()))));
        Run(0.5);
        Assert.IsTrue(_board.Rebooting);
        _board.OnUse = _ => { };
        Reboot();
        Assert.HasCount(StatusReport.HaltReasonAt, _status);
        Assert.AreEqual((1, ResetCause.Requested), (_status[StatusReport.PushedAt], (ResetCause)_status[StatusReport.ResetAt]));
    }

    [TestMethod]
    public void A_full_flash_is_reported_and_keeps_the_old_settings()
    {
        _board.Flash.Full = true;
        Assert.Contains("its flash failed", TextOf(Send(Fresh(ServiceKind.Store, WiderGap()))));
        Run(1);
        Assert.IsFalse(_board.Rebooting || new SettingsStore(_board).WasPushed);
    }

    [TestMethod]
    public void The_status_has_the_free_heap_and_counts_losses_of_wifi()
    {
        _wifi.Down.Add(_platoon.Plan.AddressOf(1));
        Run(2);
        Assert.Contains("Wi-Fi down (lost 1)", _board.Console[^1]);
        _wifi.Down.Clear();
        Run(3);
        Assert.AreEqual(1, _status[StatusReport.WifiLossesAt]);
        Assert.IsGreaterThan(0, BitConverter.ToInt32(_status, StatusReport.FreeHeapAt));
    }

    [TestMethod]
    public void Settings_in_parts_are_stored_only_once_all_have_come_in_order()
    {
        byte[] settings = WiderGap();
        ServiceKind Part(int size, int from, int to) => KindOf(Send(Fresh(ServiceKind.StorePart, [.. Hold(size, from), .. settings[from..to]])));

        Assert.AreEqual(ServiceKind.Refused, Part(settings.Length, 100, settings.Length));
        Assert.AreEqual(ServiceKind.Refused, Part(int.MaxValue, 0, 100));
        Assert.AreEqual(ServiceKind.Refused, Part(50, 0, 100));
        Assert.AreEqual(ServiceKind.Done, Part(settings.Length, 0, 100));
        Assert.AreEqual(ServiceKind.Refused, Part(settings.Length, 104, settings.Length));
        Assert.IsNotNull(_board.Config);

        Assert.AreEqual(ServiceKind.Done, Part(settings.Length, 100, settings.Length));
        Assert.AreEqual(2 * _platoon.Configs[1].GapQ16, new SettingsStore(_board).Config.GapQ16);
    }

    private static byte[] Hold(params int[] numbers) => [.. numbers.SelectMany(BitConverter.GetBytes)];

    private static ServiceKind KindOf(byte[] answer) => (ServiceKind)answer[ServicePacket.KindAt];

    private static string TextOf(byte[] packet) => Encoding.ASCII.GetString(packet);

    private byte[] WiderGap()
    {
        NodeConfig config = _platoon.Configs[1].Copy();
        config.GapQ16 *= 2;
        return KeylessSettings.Of(config, new Crc32Checksum());
    }

    private void Reboot()
    {
        _board.Restart();
        _firmware = new Firmware(_board);
        Run(1);
    }

    private byte[] Fresh(ServiceKind kind, byte[] body)
    {
        byte[] Write(long timeUs) => ServicePacket.Write(1, kind, ++_nonce, timeUs, body, new HmacAuthenticator(_platoon.Key));

        return Write(BitConverter.ToInt64(Send(Write(0)), ServicePacket.TimeAt));
    }

    private byte[] Send(byte[] request)
    {
        // In a hold the car's radio dozes, and then looks for packets only every 102 ms.
        _toCar.Send(request);
        return Run(0.06) is [_, ..] answer ? answer : Run(0.1);
    }

    /// <summary>Gives the last answer of that time, or no bytes.</summary>
    private byte[] Run(double forS)
    {
        for (long untilUs = _board.Time.TrueUs + (long)(forS * 1e6); _board.Time.TrueUs < untilUs && !_board.Rebooting;)
        {
            _firmware.Step();
        }

        byte[] answer = [], datagram = new byte[ServicePacket.MaxSize];
        for (int length; (length = _reports.Receive(datagram)) >= 0;)
        {
            _status = datagram[0] == StatusReport.Magic ? datagram[..length] : _status;
            answer = datagram[0] == 'S' ? datagram[..length] : answer;
        }

        return answer;
    }
}
