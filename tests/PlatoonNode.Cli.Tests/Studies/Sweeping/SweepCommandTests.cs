using System.Diagnostics;
using System.Text.Json;
using System.Xml.Linq;
using PlatoonNode.Cli.Commands;

namespace PlatoonNode.Sim.Studies.Tests.Sweeping;

[TestClass]
public sealed class SweepCommandTests
{
    [TestMethod]
    public async Task The_files_do_not_depend_on_the_thread_count()
    {
        using var folder = new SweepFolder();
        string[] draws = ["--random", "24", "--vary", "network.loss=0..0.8", "--vary", "duration_s=0.5..4", "--vary", "seed=1..1000000"];

        Assert.AreEqual(ExitStatus.Good, (await folder.SweepAsync("one", [.. draws, "--threads", "1"])).Status);
        await folder.SweepAsync("five", [.. draws, "--threads", "5"]);

        folder.AssertSameFiles("one", "five");
        Assert.IsGreaterThan(20, folder.Rows("one").DistinctBy(row => row["min_gap_m"]).Count());
    }

    [TestMethod]
    public async Task Each_follower_has_the_figures_of_its_summary_and_the_run_has_the_worst()
    {
        using var folder = new SweepFolder();
        await folder.SweepAsync("sweep", "--vary", "follower.count=2,3");
        await Platoon.RunAsync("run", folder.Scenario, "--set", "follower.count=3", "--out", folder.PathTo("run"), "--no-trace", "--no-report");

        var rows = folder.Rows("sweep", "followers.csv");
        JsonElement[] cars = [.. JsonElement.Parse(File.ReadAllText(folder.PathTo("run/summary.json"))).GetProperty("followers").EnumerateArray()];
        Assert.AreEqual("1,2,1 1,2,2 2,3,1 2,3,2 2,3,3", string.Join(' ', rows.Select(row => $"{row["run"]},{row["follower.count"]},{row["vehicle"]}")));
        foreach (string name in (string[])["rms_command_mps2", "peak_jerk_mps3", "amplification", "leader_amplification"])
        {
            JsonElement[] figures = [.. cars.Select(car => car.GetProperty(name))];
            Assert.AreSequenceEqual(figures.Select(figure => figure.GetRawText()), rows[2..].Select(row => row[name]));
            Assert.AreEqual(figures.MaxBy(figure => figure.GetDouble()).GetRawText(), folder.Rows("sweep")[1][name]);
        }
    }

    [TestMethod]
    public async Task A_row_s_command_gives_its_figures_when_pasted_into_a_shell()
    {
        if (!File.Exists("/bin/sh"))
        {
            Assert.Inconclusive("Skipped: there is no POSIX shell.");
        }

        using var folder = new SweepFolder("it's $(echo a) `b` \"c\"; d.toml");
        await folder.SweepAsync("sweep", "--random", "3", "--set", "seed=5", "--vary", "network.loss=0.2..0.7", "--vary", "follower.gains=[2, 3, 1],[1,2,1]");
        var row = folder.Rows("sweep")[2];

        using var shell = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", $"platoon() {{ printf '%s\\n' \"$@\"; }}; {row["command"]}"]) { RedirectStandardOutput = true });
        string[] words = (await shell.StandardOutput.ReadToEndAsync()).TrimEnd().Split('\n');
        await Platoon.RunAsync([.. words, "--out", folder.PathTo("run"), "--no-trace", "--no-report"]);

        using var summary = JsonDocument.Parse(File.ReadAllText(folder.PathTo("run/summary.json")));
        Assert.AreEqual(row["peak_position_error_m"], summary.RootElement.GetProperty("peak_position_error_m").GetRawText());
    }

    [TestMethod]
    [DataRow(false, "")]
    [DataRow(true, "false")]
    public async Task A_refused_or_unstable_point_is_a_row(bool allowUnstable, string contact)
    {
        using var folder = new SweepFolder();

        var (status, output, _) = await folder.SweepAsync("sweep", "--vary", "follower.kv=5000,0.01,3", "--set", $"allow_unstable={(allowUnstable ? 1 : 0)}");

        var rows = folder.Rows("sweep");
        Assert.AreEqual((ExitStatus.BadVerdict, "refused unstable passed", "false false true"), (status, folder.Column("sweep", "status"), folder.Column("sweep", "safe")));
        Assert.Contains("kv = 5000 must be a number", rows[0]["reason"]);
        Assert.Contains("unstable", rows[1]["reason"]);
        Assert.AreEqual(contact, rows[1]["contact"]);
        Assert.Contains("1 unstable, 1 passed and 1 refused", output);
    }

    [TestMethod]
    public async Task Requirements_and_contact_set_the_exit_status_and_the_junit_file()
    {
        using var folder = new SweepFolder();

        var (status, output, _) = await folder.SweepAsync("sweep", "--vary", "platoon.gap_m=20,10,0.1", "--set", "require.min_gap_m=15", "--junit", folder.PathTo("junit.xml"));

        Assert.AreEqual((ExitStatus.BadVerdict, "passed failed failed", "false false true"), (status, folder.Column("sweep", "status"), folder.Column("sweep", "contact")));
        Assert.StartsWith("run 3, failed: Car 1 touched car 0", output.Split('\n')[2]);
        XElement[] cases = [.. XDocument.Load(folder.PathTo("junit.xml")).Descendants("testcase")];
        Assert.AreEqual("finished|run 1: platoon.gap_m=20|run 2: platoon.gap_m=10|run 3: platoon.gap_m=0.1", string.Join('|', cases.Select(one => one.Attribute("name").Value)));
        Assert.IsNull(cases[1].Element("failure"));
        Assert.Contains("at least 15 m is required", cases[2].Element("failure").Value);
        Assert.Contains("--set platoon.gap_m=10", cases[2].Element("failure").Value);
    }

    [TestMethod]
    [DataRow("platoon.gap_m=-1,0.1,50", ExitStatus.Good, "refused unsafe passed")]
    [DataRow("platoon.gap_m=0.1,0.2", ExitStatus.BadVerdict, "unsafe unsafe")]
    public async Task Only_safe_judges_the_safe_points_and_fails_if_there_is_none(string vary, int expected, string statuses)
    {
        using var folder = new SweepFolder();

        var (status, _, _) = await folder.SweepAsync("sweep", "--vary", vary, "--only-safe");

        Assert.AreEqual((expected, statuses), (status, folder.Column("sweep", "status")));
    }

    [TestMethod]
    public async Task A_user_s_text_is_no_formula_in_the_table()
    {
        using var folder = new SweepFolder();

        await folder.SweepAsync("sweep", "--vary", "follower.ka=-0.1,=1+1,@A1");

        Assert.AreEqual("-0.1 '=1+1 '@A1", folder.Column("sweep", "follower.ka"));
    }

    [TestMethod]
    [DataRow("", "needs a key to vary")]
    [DataRow("--vary seed=1,2 --vary seed=3", "given twice")]
    [DataRow("--vary seed=1,2 --set network.los=0.1", "Did you mean \"loss\"?")]
    [DataRow("--vary seed=1..200000 --set platoon.gap_m=-1", "the sweep was not begun")]
    [DataRow("--vary seed=1,2 --random 0", "must be from 1 to 250,000")]
    [DataRow("--vary seed=1,2 --draw-seed 3", "no effect without --random")]
    [DataRow("--vary seed=1,2 --threads 0", "must be from 1 to")]
    [DataRow("--vary seed=1,2 --shard 0/4", "I counts from 1")]
    [DataRow("--vary seed=1,2 --shard 5/4", "I counts from 1")]
    public async Task Bad_input_is_refused_before_anything_is_written(string args, string cause)
    {
        using var folder = new SweepFolder();

        var (status, _, error) = await folder.SweepAsync("sweep", args.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains(cause, error);
        Assert.IsFalse(Path.Exists(folder.PathTo("sweep")));
    }
}
