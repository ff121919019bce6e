using System.Text.Json;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Studies.Sweeping;

namespace PlatoonNode.Cli.Tests.Released;

/// <summary>Opens the files of tests/released/v2 as a user would, and expects what their own release gave.</summary>
[TestClass]
public sealed class VersionTwoTests : IDisposable
{
    private readonly ReleasedFiles _files = new("v2");

    public void Dispose() => _files.Dispose();

    [TestMethod]
    [DataRow("path.log", 1)]
    [DataRow("ploeg.log", 0)]
    [DataRow("acc.log", 0)]
    [DataRow("own.log", 0)]
    [DataRow("torque.log", 0)]
    [DataRow("laps.log", 0)]
    [DataRow("node.log", 0)]
    [DataRow("drive.jsonl", 0)]
    public async Task A_log_or_a_recording_is_drawn_and_gives_the_released_results(string file, int expectedStatus)
    {
        var (status, _, error) = await Platoon.RunAsync("report", _files.PathTo(file), "--out", _files.Out, "--trace-period", "0.2");

        Assert.AreEqual((expectedStatus, ""), (status, error));
        _files.AssertSummaryKept(Path.GetFileNameWithoutExtension(file));
        _files.AssertTableKept(Path.GetFileNameWithoutExtension(file), "trace.csv");
        Assert.Contains("Who hears whom", File.ReadAllText(_files.PathTo("out/report.html")));
    }

    [TestMethod]
    [DataRow("acc.log")]
    [DataRow("laps.log")]
    [DataRow("node.log")]
    [DataRow("torque.log")]
    [DataRow("split.log")]
    public async Task A_log_with_version_1_of_the_packet_replays_bit_for_bit(string file)
    {
        var (status, output, error) = await Platoon.RunAsync("replay", _files.PathTo(file));

        Assert.AreEqual((0, ""), (status, error), output);
    }

    [TestMethod]
    [DataRow("path.log")]
    [DataRow("ploeg.log")]
    public async Task A_log_of_a_law_that_took_its_gap_by_radio_differs_first_in_its_command(string file)
    {
        var (status, output, error) = await Platoon.RunAsync("replay", _files.PathTo(file));

        Assert.AreEqual((1, ""), (status, error));
        Assert.MatchesRegex(@"first differs at its tick \d+: command_q16 was", output);
        Assert.Contains("platoon 0.2.0 replays it", output);
    }

    [TestMethod]
    public async Task A_recording_gives_the_released_motor_table()
    {
        await Platoon.RunAsync("report", _files.PathTo("drive.jsonl"), "--out", _files.Out, "--no-report");

        _files.AssertTableKept("drive", "motor-1.csv");
    }

    [TestMethod]
    public async Task The_journals_of_a_sweep_merge_into_the_released_table()
    {
        var (_, _, error) = await Platoon.RunAsync("merge", _files.PathTo("shards"), "--out", _files.Out);

        Assert.AreEqual("", error);
        _files.AssertTableKept("shards", "runs.csv");
        _files.AssertColumnsEmpty("runs.csv", "rms_command_mps2", "peak_jerk_mps3", "amplification", "leader_amplification");
    }

    [TestMethod]
    public void Each_line_of_a_recording_is_written_again_as_it_was()
    {
        foreach (string line in File.ReadLines(_files.PathTo("drive.jsonl")).Skip(1))
        {
            Assert.AreEqual(line, JsonSerializer.Serialize(JsonSerializer.Deserialize(line, DriveJson.Types.DriveLine), DriveJson.Types.DriveLine));
        }
    }

    [TestMethod]
    [DataRow("shards/1/journal.jsonl")]
    [DataRow("shards/2/journal.jsonl")]
    public void A_journal_is_written_again_as_it_was(string name)
    {
        using FileStream file = File.OpenRead(_files.PathTo(name));

        var (sweep, rows) = JournalFormat.Read(file, name).Value;

        CollectionAssert.AreEqual(File.ReadAllBytes(file.Name), (byte[])[.. JournalFormat.Line(sweep), .. rows.SelectMany(JournalFormat.Line)]);
    }

    [TestMethod]
    public async Task Released_summaries_and_traces_are_compared()
    {
        var (status, output, error) = await Platoon.RunAsync("compare", _files.PathTo("expected/ploeg"), _files.PathTo("expected/acc"), "--out", _files.Out);

        Assert.AreEqual((0, ""), (status, error));
        Assert.MatchesRegex(@"platoon\.law\W+ploeg\W+acc", output);
        Assert.DoesNotMatchRegex(@"(RMS command, m/s|Peak jerk, m/s|Amplification).*0", output);
    }

    [TestMethod]
    [DataRow("check", "laps.toml")]
    [DataRow("design", "torque.toml")]
    [DataRow("identify", "steps.csv")]
    public async Task A_commands_json_keeps_every_released_field(string command, string file)
    {
        var (_, output, _) = await Platoon.RunAsync(command, _files.PathTo(file), "--json");

        _files.AssertFieldsKept($"{command}.json", output);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void A_released_configuration_is_read_with_every_field(int car)
    {
        byte[] released = File.ReadAllBytes(_files.PathTo($"cars/car-{car}/car.cfg"));
        var config = new NodeConfig();

        Assert.AreEqual("", ConfigFile.Read(released, new Crc32Checksum(), config));

        Assert.AreEqual(car, config.Id);
        CollectionAssert.AreEqual(released, ConfigFile.Write(config, new Crc32Checksum()));
    }
}
