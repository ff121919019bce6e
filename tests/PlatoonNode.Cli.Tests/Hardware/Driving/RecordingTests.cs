using System.Text;
using System.Text.Json.Nodes;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Driving;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Records.Stored;

namespace PlatoonNode.Hardware.Tests.Driving;

[TestClass]
public sealed class RecordingTests : IDisposable
{
    private static readonly Lazy<(string Text, FloorRig Rig)> s_played = new(() =>
    {
        var rig = new FloorRig();
        rig.Drive.PlayUnattended(releaseFirst: false);
        rig.Run(25);
        return (Record(rig), rig);
    });

    private readonly ScratchFolder _folder = new();

    private static string[] Lines => s_played.Value.Text.Split('\n');

    private JsonNode Summary => JsonNode.Parse(File.ReadAllText(_folder.PathTo("out/summary.json")));

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task It_gives_the_usual_files_marked_as_estimates_and_near_the_truth()
    {
        var (text, rig) = s_played.Value;
        var (status, output, error) = await Platoon.RunAsync("report", _folder.Write("any name", text), "--out", _folder.PathTo("out"));

        Assert.AreEqual(0, status, output + error);
        Assert.AreEqual("estimated", (string)Summary["states"]);
        Assert.Contains("own estimates", File.ReadAllText(_folder.PathTo("out/report.html")));
        Assert.Contains("seed=7", File.ReadAllText(_folder.PathTo("out/report.html")));
        Assert.AreEqual(rig.Vehicles[0].Vehicle.PositionM, (double)Summary["leader"]["distance_m"], 0.2);
        Assert.AreEqual(rig.LeastGapM, Summary["followers"].AsArray().Min(car => (double)car["min_gap_m"]), 0.04);
        Assert.IsTrue(File.ReadLines(_folder.PathTo("out/trace.csv")).TakeLast(3).All(row => row.Contains("disarmed")));
        Assert.StartsWith("0,0,0,", File.ReadLines(_folder.PathTo("out/trace.csv")).ElementAt(1));
    }

    [TestMethod]
    public async Task Cut_off_anywhere_it_gives_all_that_came_before()
    {
        int lastLine = Array.FindIndex(Lines, line => line.StartsWith("{\"time_s\":6,", StringComparison.Ordinal));
        string whole = string.Join('\n', Lines[..(lastLine + 1)]);
        foreach (string cut in (string[])[whole, whole + "\n", whole[..^1], whole[..^9] + new string('\0', 4096)])
        {
            var (status, output, _) = await ReportAsync(cut);
            Assert.AreEqual(1, status);
            Assert.Contains("the recording was cut off", output);
            Assert.AreEqual(6 - ArmedAtS(), (double)Summary["duration_s"], 0.1);
        }

        Assert.Contains("cut off before it began", (await ReportAsync(whole[..100])).Error);
        Assert.Contains("never armed", (await ReportAsync(Lines[0])).Error);
    }

    [TestMethod]
    public async Task Saved_again_by_an_editor_it_reads_the_same()
    {
        await ReportAsync(s_played.Value.Text);
        string clean = Summary.ToJsonString();
        File.WriteAllText(_folder.PathTo("wide"), string.Join(" \r\n\r\n", Lines), Encoding.Unicode);
        Assert.AreEqual(0, (await Platoon.RunAsync("report", _folder.PathTo("wide"), "--out", _folder.PathTo("out"), "--no-report")).Status);
        Assert.AreEqual(clean, Summary.ToJsonString());
    }

    [TestMethod]
    [DataRow("{\"time_s\":", "damaged")]
    [DataRow("null", "damaged")]
    [DataRow("{\"time_s\":0}", "must not fall")]
    [DataRow("{\"time_s\":1e300}", "nor pass 86400 s")]
    [DataRow("{\"time_s\":20,\"beacon\":{\"car\":1}}", "damaged")]
    public async Task A_damaged_line_is_named_and_what_came_before_it_is_kept(string damage, string cause)
    {
        var (status, _, error) = await ReportAsync(string.Join('\n', [.. Lines[..399], damage, .. Lines[399..]]));
        Assert.AreEqual(2, status);
        Assert.MatchesRegex($"drive.jsonl:400: .*{cause}", error);
        Assert.IsGreaterThan(1, (double)Summary["duration_s"]);
        Assert.AreEqual("estimated", (string)Summary["states"]);
    }

    [TestMethod]
    [DataRow("\"format\":1", "\"format\":2", "has format 2")]
    [DataRow("platoon-drive", "sweep", "neither a node log nor a recording")]
    [DataRow("\"scenario\":", "\"other\":", "first line is damaged")]
    [DataRow("\"car\":2", "\"car\":3", "does not exist")]
    public async Task A_recording_that_this_version_cannot_read_is_refused(string from, string to, string cause)
    {
        var (status, _, error) = await ReportAsync(s_played.Value.Text.Replace(from, to));
        Assert.AreEqual(2, status);
        Assert.Contains(cause, error);
    }

    [TestMethod]
    public async Task It_needs_no_speed_file()
    {
        string text = s_played.Value.Text.Replace("speed = [[0, 0], [2, 1], [6, 1], [7, 0.5], [10, 0.5]]", "speed_file = 'gone.csv'");
        Assert.Contains("gone.csv", text);
        Assert.AreEqual(0, (await ReportAsync(text)).Status);
    }

    [TestMethod]
    public async Task A_run_in_which_a_car_was_silent_does_not_pass()
    {
        var (status, output, _) = await ReportAsync(string.Join('\n', Lines.Where((line, i) => i is < 300 or > 600 || !line.Contains("\"car\":1"))));
        Assert.AreEqual(1, status);
        Assert.Contains("Car 1 was silent", output);
    }

    [TestMethod]
    public async Task A_cars_motor_log_identifies_it_through_losses_and_repeats()
    {
        var random = new Random(3);
        var rig = new FloorRig("leader.speed=[[0,0],[1,0],[1.1,0.5],[3,0.5],[3.1,1.5],[6,1.5],[6.1,0],[10,0]]", "platoon.mismatch=0");
        rig.Air = (_, to, port, datagram) =>
        {
            if (port == FloorRig.Plan.StationHealthPort && random.Next(10) == 0)
            {
                rig.Deliver(to, port, datagram);
            }

            return random.Next(50) != 0;
        };
        rig.LogMotor(0);
        rig.Drive.PlayUnattended(releaseFirst: false);
        rig.Run(15);
        await ReportAsync(Record(rig));

        Assert.AreEqual("motor-0.csv", Path.GetFileName(Directory.GetFiles(_folder.PathTo("out"), "motor*").Single()));
        var (_, output, error) = await Platoon.RunAsync("identify", _folder.PathTo("out/motor-0.csv"), "--metres-per-count", "0.0035");
        Assert.MatchesRegex(@"\nmotor_lag_s = 0\.4[2-9]", output + error);
    }

    [TestMethod]
    public void A_motor_table_runs_on_through_a_wrap_a_late_row_and_a_reboot()
    {
        using var tables = new MotorTables(_folder.Root);
        tables.Take(5.00, new MotorTick(1, int.MaxValue - 9_999, int.MaxValue - 1, 0.25));
        tables.Take(5.03, new MotorTick(1, int.MinValue + 10_000, int.MinValue + 1, 0.5));
        tables.Take(5.04, new MotorTick(1, int.MaxValue, int.MaxValue, 0.9));
        tables.Take(8.03, new MotorTick(1, 500_000, 70, 0));
        tables.Take(8.04, new MotorTick(1, 520_000, 72, -1));
        Assert.AreEqual("time_s,duty,encoder_count\n0,0.25,0\n0.02,0.5,3\n3.02,0,3\n3.04,-1,5\n", File.ReadAllText(tables.Save().Single()));
    }

    [TestMethod]
    [DataRow(false, "No space left on device")]
    [DataRow(true, "It is as large as this system allows")]
    public async Task A_recording_that_cannot_be_written_is_an_emergency_stop(bool tooLarge, string cause)
    {
        FloorRig rig = new FloorRig().UnderWay();
        string path = _folder.PathTo("drive.jsonl");
        using var file = new FailingFile(path);
        using var recording = new RecordingWriter(new GrowingFile(new Place(path, path, IsStream: false), file, isNew: true), HeaderOf(rig));
        StationLoop.AbortIfDue(rig.Station, recording, nowS: 8, CancellationToken.None);
        rig.Run(1);
        Assert.AreEqual(1, rig.TopSpeedMps, 0.1);

        file.Failure = tooLarge ? FailingFile.TooLarge() : new IOException(cause);
        rig.Recorded.ForEach(recording.Add);
        await Workbench.UntilAsync(() => recording.Failure is not null, "the write has failed");
        StationLoop.AbortIfDue(rig.Station, recording, nowS: 9, CancellationToken.None);
        rig.Run(3.5);

        Assert.StartsWith($"{path}: cannot be written. {cause}", recording.Failure);
        Assert.AreEqual((true, "the recording could not be written"), (rig.Station.Finished, rig.Station.Interruption));
        Assert.AreEqual(Cause.StopCommand, rig.Causes.Distinct().Single());
        Assert.AreEqual(0, rig.TopSpeedMps, 0.01);
    }

    private static double ArmedAtS() => s_played.Value.Rig.Feed.Events.First(line => line.Text == "Armed.").TimeS;

    private static DriveHeader HeaderOf(FloorRig rig) => new(
        DriveHeader.ThisKind, DriveHeader.ThisFormat, Product.Version, "", "floor",
        new StoredScenario("floor.toml", FloorRig.Text, ["seed=7"], rig.Scenario.DurationS, rig.Scenario.Profile.TopSpeedMps));

    private static string Record(FloorRig rig)
    {
        using var folder = new ScratchFolder();
        using (var writer = RecordingWriter.In(folder.Root, HeaderOf(rig)))
        {
            rig.Recorded.ForEach(writer.Add);
        }

        return File.ReadAllText(folder.PathTo("drive-001.jsonl"));
    }

    private Task<(int Status, string Output, string Error)> ReportAsync(string text) =>
        Platoon.RunAsync("report", _folder.Write("drive.jsonl", text), "--out", _folder.PathTo("out"), "--no-report", "--no-trace");

    private sealed class FailingFile(string path) : FileStream(path, FileMode.CreateNew)
    {
        public Exception Failure { get; set; }

        /// <summary>How .NET reports EFBIG.</summary>
        public static ArgumentOutOfRangeException TooLarge(long value = 0) => new(nameof(value));

        public override void Write(byte[] buffer, int offset, int count) => base.Write(buffer, offset, Failure is null ? count : throw Failure);
    }
}
