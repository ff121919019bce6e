using System.Runtime.Versioning;
using PlatoonNode.Board.Service;
using PlatoonNode.Hardware.Floor;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Hardware.Tests.Flashing;

/// <summary>Whole platoons: who gets which board, and what is done again.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux, IgnoreMessage = "Skipped: the cable is a Linux pseudo-terminal.")]
[SupportedOSPlatform("linux")]
public sealed class FlashTests : IDisposable
{
    private readonly FlashRig _rig = new();

    private StandInBoard[] Boards => _rig.Boards;

    public void Dispose() => _rig.Dispose();

    [TestMethod]
    public async Task One_cable_serves_every_car_and_the_person_is_asked_again_for_a_wrong_board_or_none()
    {
        _rig.Attend(Boards[0], Boards[0], null, Boards[1], Boards[2]);

        var (status, output, error) = await _rig.FlashAsync();

        Assert.AreEqual((0, ""), (status, error));
        Assert.Contains("This is car 0's board", output);
        Assert.Contains("No ESP32 answers", output);
        Assert.Contains("All 3 cars are done.", output);
        string password = File.ReadAllText(Path.Combine(_rig.Cars, "wifi-password.txt")).Trim();
        Assert.DoesNotContain(password, output);
        foreach ((int car, StandInBoard board) in Boards.Index())
        {
            Assert.AreSequenceEqual(File.ReadAllBytes(Path.Combine(_rig.Cars, $"car-{car}", "car.cfg")), board.Files[SettingsStore.CablePath]);
            Assert.AreEqual(($"192.168.4.1{car}", password), board.Wifi);
            Assert.AreEqual(("ESP32_REV0", "1.17.0.339", 1), (board.Firmware?.Target, board.Firmware?.Version, board.Erasures));
        }

        Assert.AreEqual(0, (await _rig.FlashAsync()).Status);
        Assert.IsEmpty(_rig.Commands, "Nothing is left to do.");
    }

    [TestMethod]
    public async Task A_script_with_one_cable_gets_a_car_further_each_time_and_status_0_only_at_the_end()
    {
        List<int> statuses = [];
        foreach (StandInBoard board in Boards)
        {
            _rig.Plug(board);
            statuses.Add((await _rig.FlashAsync()).Status);
        }

        Assert.AreSequenceEqual([1, 1, 0], statuses);
        Assert.AreSequenceEqual([0, 1, 2], Boards.Select(board => board.Config!.Id));
    }

    [TestMethod]
    public async Task Cars_with_a_cable_each_are_flashed_without_a_question()
    {
        _rig.Attend();

        var (status, _, error) = await _rig.FlashAsync(
            "--serial-port", _rig.Cable, "--serial-port", $"2={_rig.AddCable(Boards[1])}", "--serial-port", $"1={_rig.AddCable(Boards[2])}");

        Assert.AreEqual((0, ""), (status, error));
        Assert.AreSequenceEqual([0, 2, 1], Boards.Select(board => board.Config!.Id));
    }

    [TestMethod]
    [DataRow("--steering-us 1=1540", "car 1.")]
    [DataRow("--wifi-ssid lab", "cars 0, 1 and 2.")]
    [DataRow("--target ESP32_REV3", "cars 0, 1 and 2.")]
    [DataRow("", "cars 0, 1 and 2.")]
    public async Task A_record_does_not_count_for_other_settings_or_another_image(string flags, string left)
    {
        await FlashAllAsync();
        _rig.ImageEdition = (byte)(flags == "" ? 1 : 0);
        _rig.Attend();

        var (status, _, error) = await _rig.FlashAsync(flags.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.AreEqual(1, status);
        Assert.Contains($"Still to flash: {left}", error);
    }

    [TestMethod]
    public async Task A_push_may_have_changed_a_car_even_if_it_was_not_confirmed()
    {
        string[] port = ["--udp-port", $"{VirtualFloor.FreePlan(3).FirstPort}"];
        await FlashAllAsync(port);

        await Platoon.RunAsync(["push", .. FlashRig.Platoon, "--cars", _rig.Cars, "--car", "1", "--steering-us", "1540", "--wait", "1"]);

        Assert.Contains("Still to flash: car 1.", (await _rig.FlashAsync(port)).Error);
    }

    [TestMethod]
    public async Task A_named_car_that_is_done_is_only_heard_and_is_flashed_again_if_it_runs_other_settings()
    {
        await FlashAllAsync();

        Assert.Contains("it was done already", (await _rig.FlashAsync("--car", "2")).Output);
        Assert.AreSequenceEqual([NanoffCommand.ListPorts, NanoffCommand.Identify], _rig.Commands);

        Boards[2].Files[SettingsStore.CablePath] = Boards[1].Files[SettingsStore.CablePath];
        Assert.AreEqual(0, (await _rig.FlashAsync("--car", "2")).Status);
        Assert.AreEqual((2, 1), (Boards[2].Config!.Id, Boards[2].Erasures));
    }

    [TestMethod]
    public async Task A_car_changes_boards_only_when_it_is_named_and_never_takes_another_cars()
    {
        await _rig.FlashAsync("--car", "0");
        Assert.Contains("This is car 0's board", (await _rig.FlashAsync("--car", "1")).Error);

        _rig.Plug(Boards[1]);
        Assert.Contains("If this one is to replace it, give --car 0", (await _rig.FlashAsync("--wifi-ssid", "lab")).Error);
        Assert.IsNull(Boards[1].Firmware);

        var (status, output, _) = await _rig.FlashAsync("--car", "0");
        Assert.AreEqual((0, 0), (status, Boards[1].Config!.Id));
        Assert.Contains($"in place of {Boards[0].Mac}", output);
    }

    [TestMethod]
    [DataRow(nameof(NanoffCommand.Update))]
    [DataRow(nameof(NanoffCommand.Deploy))]
    [DataRow(nameof(NanoffCommand.Files))]
    [DataRow(nameof(NanoffCommand.Network))]
    [DataRow("Deploy", true)]
    public async Task A_finished_board_that_is_swapped_in_midway_is_noticed_and_flashed_again(string before, bool fails = false)
    {
        await _rig.FlashAsync("--car", "0");
        _rig.Plug(Boards[1]);
        _rig.Before = command =>
        {
            _rig.Plug($"{command}" == before ? Boards[0] : _rig.Nanoff.Ports[_rig.Cable]);
            return fails && $"{command}" == before ? Mishap.Fails : Mishap.None;
        };

        var (status, _, error) = await _rig.FlashAsync();

        Assert.AreEqual(1, status);
        Assert.Contains("The board was swapped", error);
        Assert.Contains("Still to flash: cars 0, 1 and 2.", error);
        _rig.Before = _ => Mishap.None;
        await FlashAllAsync();
        Assert.AreSequenceEqual([(0, "192.168.4.10"), (1, "192.168.4.11")], Boards[..2].Select(board => (board.Config!.Id, board.Wifi!.Value.Address)));
    }

    [TestMethod]
    public async Task A_damaged_record_is_refused_by_name()
    {
        await _rig.FlashAsync("--car", "0");
        File.WriteAllText(Path.Combine(_rig.Cars, "car-0", "flashed.txt"), "platoon-flash 1 24:6F");

        Assert.Contains("flashed.txt: this record is damaged", (await Assert.ThrowsAsync<InputException>(() => _rig.FlashAsync())).Message);
    }

    [TestMethod]
    [DataRow("--set follower.2.gains=[3,0.05,0]", "follower 2 is unstable")]
    [DataRow("--set platoon.gap_m=0.15", "set allow_unsafe = true")]
    [DataRow("--motor esc", "taken to freewheel")]
    [DataRow("--car 3", "cars 0 to 2")]
    [DataRow("--timeout 0", "from 1 to 3600")]
    [DataRow("", "no compiler")]
    public async Task A_refusal_comes_before_anything_is_written(string flags, string cause)
    {
        _rig.Host = _rig.Host with { BuildImage = (_, _, _) => throw new InputException("no compiler") };

        var refusal = await Assert.ThrowsAsync<InputException>(() => _rig.FlashAsync(flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

        Assert.Contains(cause, refusal.Message);
        Assert.IsFalse(Directory.Exists(_rig.Cars));
    }

    [TestMethod]
    public async Task With_allow_unsafe_a_car_is_flashed_and_the_warning_is_printed()
    {
        _rig.Plug(Boards[0]);

        var (status, output, _) = await _rig.FlashAsync("--car", "0", "--set", "platoon.gap_m=0.15", "--set", "allow_unsafe=true");

        Assert.AreEqual(0, status, output);
        Assert.MatchesRegex("# Warning: .*under the safe gap", output);
    }

    private async Task FlashAllAsync(params string[] flags)
    {
        _rig.Attend(Boards);
        var (status, _, error) = await _rig.FlashAsync(flags);
        Assert.AreEqual((0, ""), (status, error));
    }
}
