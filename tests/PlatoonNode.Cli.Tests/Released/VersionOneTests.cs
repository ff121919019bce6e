using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Cli.Tests.Released;

/// <summary>Opens the files of tests/released/v1 as a user would, and expects what their own release gave.</summary>
[TestClass]
public sealed class VersionOneTests : IDisposable
{
    private readonly ReleasedFiles _files = new("v1");

    private string[] Output => ["--out", _files.Out, "--no-report", "--trace-period", "0.1"];

    public void Dispose() => _files.Dispose();

    [TestMethod]
    [DataRow("run", "linear.toml", 0)]
    [DataRow("run", "torque.toml", 1)]
    [DataRow("report", "linear.log", 0)]
    [DataRow("report", "torque.log", 1)]
    [DataRow("report", "scale.log", 0)]
    [DataRow("report", "node.log", 0)]
    [DataRow("report", "drive.jsonl", 0)]
    public async Task A_scenario_a_log_or_a_recording_gives_the_released_results(string command, string file, int expectedStatus)
    {
        var (status, _, error) = await Platoon.RunAsync([command, _files.PathTo(file), .. Output]);

        Assert.AreEqual((expectedStatus, ""), (status, error));
        _files.AssertSummaryKept(Path.GetFileNameWithoutExtension(file));
        _files.AssertTableKept(Path.GetFileNameWithoutExtension(file), "trace.csv");
    }

    /// <summary>That release simulated an encoder with evenly spaced counts, which a board does not have.</summary>
    [TestMethod]
    public async Task A_scenario_of_scale_cars_gives_the_released_gaps_to_a_centimetre()
    {
        var (status, _, error) = await Platoon.RunAsync(["run", _files.PathTo("scale.toml"), .. Output]);

        Assert.AreEqual((0, ""), (status, error));
        _files.AssertColumnsNear("scale", "trace.csv", "gap", 0.01);
    }

    [TestMethod]
    [DataRow("linear")]
    [DataRow("torque")]
    [DataRow("scale")]
    [DataRow("node")]
    public async Task A_log_replays_until_the_firmwares_part_and_says_that_older_firmware_wrote_it(string name)
    {
        var (status, output, error) = await Platoon.RunAsync("replay", _files.PathTo($"{name}.log"));

        Assert.AreEqual((1, ""), (status, error));
        Assert.StartsWith("The log is from firmware 0.1.0", output);
        Assert.Contains("Older firmware wrote this log", output);
    }

    [TestMethod]
    public async Task The_station_takes_a_provisioned_folder_and_waits_for_its_cars()
    {
        // That release gave car 1, which has an ESC, the settings of a car whose motor brakes.
        string[] drive = ["drive", _files.PathTo("scale.toml"), "--cars", _files.PathTo("cars"), "--play", "--wait", "1", "--no-live", .. Output];
        Assert.Contains("car 1 freewheels, but", (await Platoon.RunAsync(drive)).Error);

        var (status, output, error) = await Platoon.RunAsync([.. drive, "--set", "allow_unsafe=true"]);

        Assert.AreEqual((1, ""), (status, error));
        Assert.Contains("Listening for 3 cars on 127.0.0.1:23700.", output);
        Assert.Contains("Cars 0, 1 and 2: nothing has come from it", output);
    }

    [TestMethod]
    public async Task Provisioning_again_keeps_the_key_and_the_password()
    {
        string[] Secrets() => [File.ReadAllText(_files.PathTo("cars/platoon.key")), File.ReadAllText(_files.PathTo("cars/wifi-password.txt"))];
        string[] before = Secrets();

        await ProvisionAsync();

        CollectionAssert.AreEqual(before, Secrets());
    }

    [TestMethod]
    public async Task A_released_configuration_says_what_provisioning_says_today()
    {
        string[] Cars() => [.. Enumerable.Range(0, 3).Select(car => Contents(_files.PathTo($"cars/car-{car}/car.cfg")))];
        string[] released = Cars();

        // That release took every sensor to see 2 m, and an ESC to brake. It summed no gaps.
        await ProvisionAsync("--set", "platoon.range_reach_m=2", "--set", "follower.1.freewheels=false", "--set", "platoon.sum_gaps=false");

        CollectionAssert.AreEqual(Cars(), released);

        static string Contents(string path)
        {
            var config = new NodeConfig();
            Assert.AreEqual("", ConfigFile.Read(File.ReadAllBytes(path), new Crc32Checksum(), config));

            // Released files do not state these two.
            (config.RangeNoiseQ16, config.OdometryErrorQ16) = (0, 0);
            config.BoardSettings = BoardSettings.Of(config).Encode();

            // A sample is now fetched in whole ticks, and the timeout follows from that.
            (config.RangePeriodUs, config.RangeTimeoutUs) = (25_000, 200_000);

            // The guard's figures are derived, and today's argument allows for more than the released one did.
            new GuardLimits(0, 1, 1, 1, 1, 1, 0).Write(config);
            config.SlowestReverseQ16 = config.AheadFastestQ16 = config.SightingErrorQ16 = config.FloorEchoQ16 = config.WheelDriftQ16 = config.ClosingAccelQ16 = 0;
            return Convert.ToHexString(ConfigFile.Write(config, new Crc32Checksum()));
        }
    }

    [TestMethod]
    public async Task The_journals_of_a_sweep_merge_into_the_released_table()
    {
        var (status, _, error) = await Platoon.RunAsync("merge", _files.PathTo("shards"), "--out", _files.Out);

        Assert.AreEqual((0, ""), (status, error));
        _files.AssertTableKept("shards", "runs.csv");
        _files.AssertColumnsEmpty("runs.csv", "rms_command_mps2", "peak_jerk_mps3", "amplification", "leader_amplification");
    }

    [TestMethod]
    public async Task A_journal_is_recognised_and_kept_but_takes_no_runs_of_another_build()
    {
        string journal = _files.PathTo("shards/1/journal.jsonl");
        byte[] before = File.ReadAllBytes(journal);

        var (status, _, error) = await Platoon.RunAsync(
            "sweep", _files.PathTo("linear.toml"), "--set", "platoon.gap_m=12", "--vary", "follower.epsilon=1,3", "--vary", "network.loss=0,0.3",
            "--shard", "1/2", "--out", _files.PathTo("shards/1"));

        Assert.AreEqual(2, status);
        Assert.Contains("it was run by another build of platoon", error);
        CollectionAssert.AreEqual(before, File.ReadAllBytes(journal));
    }

    /// <summary>The released cars have an ESC, trims and a port of their own, which no flag repeats here.</summary>
    private async Task ProvisionAsync(params string[] flags)
    {
        var (status, _, error) = await Platoon.RunAsync(
            ["provision", _files.PathTo("scale.toml"), "--out", _files.PathTo("cars"), "--board", "esp32-s3-devkitc", .. flags]);
        Assert.AreEqual((0, ""), (status, error));
    }
}
