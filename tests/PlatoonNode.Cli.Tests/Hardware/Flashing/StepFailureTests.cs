using System.Runtime.Versioning;
using PlatoonNode.Board.Service;

namespace PlatoonNode.Hardware.Tests.Flashing;

/// <summary>One car, and all that can go wrong with it.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux, IgnoreMessage = "Skipped: the cable is a Linux pseudo-terminal.")]
[SupportedOSPlatform("linux")]
public sealed class StepFailureTests : IDisposable
{
    private readonly FlashRig _rig = new();

    private StandInBoard Board => _rig.Boards[0];

    public void Dispose() => _rig.Dispose();

    /// <summary>A blank board takes 14 commands. The third to fifth ask it for a nanoFramework that it does not have, and so fail anyway.</summary>
    [TestMethod]
    [DataRow(1, "1/6 port", 1)]
    [DataRow(2, "2/6 board", 1)]
    [DataRow(6, "3/6 firmware", 2)]
    [DataRow(7, "3/6 firmware", 1)]
    [DataRow(8, "3/6 firmware", 1)]
    [DataRow(9, "4/6 image", 1)]
    [DataRow(10, "4/6 image", 1)]
    [DataRow(11, "4/6 image", 1)]
    [DataRow(12, "5/6 settings", 1)]
    [DataRow(13, "5/6 settings", 1)]
    [DataRow(14, "5/6 settings", 1)]
    public async Task A_failure_or_ctrl_c_in_any_command_names_its_step_and_the_same_command_finishes(int failing, string step, int erasures)
    {
        foreach (var (car, mishap, status, words) in new[] { (0, Mishap.Fails, 1, "failed"), (1, Mishap.CtrlC, 130, "was interrupted") })
        {
            _rig.Plug(_rig.Boards[car]);
            _rig.Before = command => _rig.Commands.Count >= failing && command == _rig.Commands[failing - 1] ? mishap : Mishap.None;
            var stopped = await _rig.FlashAsync("--car", $"{car}");
            Assert.AreEqual(status, stopped.Status, stopped.Output);
            Assert.StartsWith($"platoon: car {car} {words} at step {step}.", stopped.Error);
            Assert.Contains($"Still to flash: cars {car}", stopped.Error);

            _rig.Before = _ => Mishap.None;
            Assert.AreEqual(0, (await _rig.FlashAsync("--car", $"{car}")).Status);
            Assert.AreEqual((car, erasures), (_rig.Boards[car].Config!.Id, _rig.Boards[car].Erasures));
            Assert.AreNotEqual("", _rig.Boards[car].Wifi!.Value.Password);
        }
    }

    [TestMethod]
    public async Task A_hung_nanoff_is_stopped()
    {
        _rig.Before = _ => Mishap.Hangs;
        await FailsAsync("1/6 port", "had not finished after 1 s", "--timeout", "1");
    }

    [TestMethod]
    public async Task A_port_that_is_absent_ambiguous_or_held_is_told_apart()
    {
        _rig.Nanoff.PortIsHeld = true;
        await FailsAsync("2/6 board", "Another nanoFramework program has the port");
        await FailsAsync("1/6 port", "there is no such port", "--serial-port", Path.Combine(_rig.Cars, "ttyUSB9"));
        _rig.AddCable(null);
        await FailsAsync("1/6 port", "Name the board's with --serial-port");
        _rig.Nanoff.Ports.Clear();
        await FailsAsync("1/6 port", "no USB serial port");
    }

    [TestMethod]
    [DataRow("ESP32-S3", "0.2", "ESP32_REV0", "This chip is an ESP32-S3, and --board esp32-devkitc has an ESP32.")]
    [DataRow("ESP32", "1.0", "ESP32_PSRAM_REV3", "of revision 1")]
    public async Task The_wrong_chip_is_left_untouched(string chip, string revision, string target, string cause)
    {
        var board = new StandInBoard(9) { Chip = chip, Revision = revision };
        _rig.Plug(board);

        await FailsAsync("2/6 board", cause, "--target", target);

        Assert.AreEqual(0, board.Erasures);
    }

    [TestMethod]
    public async Task Without_the_internet_the_firmware_is_named()
    {
        _rig.Nanoff.IsOffline = true;
        await FailsAsync("3/6 firmware", "could not download ESP32_PSRAM_REV0 1.17.0.285", "--target", "ESP32_PSRAM_REV0");
    }

    [TestMethod]
    [DataRow("1.17.0.200")]
    [DataRow("1.18.0.5")]
    public async Task Without_the_internet_another_version_from_the_cache_is_not_taken_for_the_pinned_one(string cached)
    {
        (_rig.Nanoff.IsOffline, _rig.Nanoff.Cached) = (true, cached);
        await FailsAsync("3/6 firmware", $"{cached} from its cache");
    }

    [TestMethod]
    public async Task A_firmware_that_the_server_lacks_is_not_blamed_on_the_network()
    {
        _rig.Nanoff.ServerLacksFirmware = true;
        await FailsAsync("3/6 firmware", "server does not have it");
    }

    [TestMethod]
    [DataRow("ESP32_REV0", "1.17.0.339", 12, 0)]
    [DataRow("ESP32_REV0", "1.17.0.400", 12, 0)]
    [DataRow("ESP32_REV0", "1.17.0.400", 13, 1)]
    [DataRow("ESP32_REV0", "1.17.0.100", 12, 1)]
    [DataRow("ESP32_REV3", "1.17.0.339", 12, 1)]
    public async Task Firmware_is_installed_only_if_the_boards_own_will_not_do(string target, string version, int native, int erasures)
    {
        Board.Firmware = (target, version, [FlashRig.Corlib, FlashRig.Net with { NativeVersion = new(100, 2, 0, native) }]);
        Board.Files[SettingsStore.FirstPath] = [1];

        Assert.AreEqual(0, (await _rig.FlashAsync("--car", "0")).Status);

        Assert.AreEqual((erasures, SettingsStore.CablePath), (Board.Erasures, Board.Files.Keys.Single()));
    }

    [TestMethod]
    [DataRow("System.Net", 11, 0xD82C1452u, "the board has v100.2.0.11 with 0xD82C1452.")]
    [DataRow("System.Net", 12, 0x0B887B6Fu, "the board has v100.2.0.12 with 0x0B887B6F.")]
    [DataRow("Other", 12, 0xD82C1452u, "the board has none.")]
    public async Task A_native_half_that_differs_in_version_or_checksum_or_is_absent_stops_the_deployment(string name, int native, uint checksum, string found)
    {
        _rig.Nanoff.Natives = [FlashRig.Corlib, new(name, new(), new(100, 2, 0, native), checksum)];

        await FailsAsync("3/6 firmware", $"System.Net: the image needs v100.2.0.12 with checksum 0xD82C1452, and {found}");
        await FailsAsync("3/6 firmware", "does not fit the image");

        Assert.AreEqual((null, 1), (Board.Image, Board.Erasures));
    }

    [TestMethod]
    public async Task An_image_that_nanoff_calls_deployed_and_the_board_does_not_load_is_a_failure()
    {
        _rig.Before = _ =>
        {
            Board.Image = Board.Image is { } image ? image with { Assemblies = [FlashRig.Corlib] } : null;
            return Mishap.None;
        };
        await FailsAsync("4/6 image", "has not loaded System.Net and PlatoonNode");
    }

    [TestMethod]
    public async Task A_car_that_halts_or_stays_silent_is_not_done_until_it_starts()
    {
        Board.Fault = "the range sensor does not answer.";
        await FailsAsync("6/6 boot", "halts: the range sensor does not answer.");

        (Board.Fault, Board.IsMute) = (null, true);
        _rig.Host = _rig.Host with { BootWait = TimeSpan.FromMilliseconds(50) };
        await FailsAsync("6/6 boot", "Take off the bench jumper");

        Board.IsMute = false;
        _rig.Host = _rig.Host with { BootWait = Workbench.Forever };
        Assert.AreEqual((0, 1), ((await _rig.FlashAsync("--car", "0")).Status, Board.Erasures));
    }

    private async Task FailsAsync(string step, string cause, params string[] flags)
    {
        var (status, _, error) = await _rig.FlashAsync(["--car", "0", .. flags]);

        Assert.AreEqual(1, status);
        Assert.StartsWith($"platoon: car 0 failed at step {step}.", error);
        Assert.Contains(cause, error);
    }
}
