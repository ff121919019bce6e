using PlatoonNode.Cli;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Sim.Studies.Sweeping;
using static PlatoonNode.Tests.SweepFolder;

namespace PlatoonNode.Sim.Studies.Tests.Sweeping;

[TestClass]
public sealed class ResumeTests
{
    [TestMethod]
    [DataRow(0, 5, "", "")]
    [DataRow(0, 60, "", "")]
    [DataRow(5, 0, "", "4 runs are done, and 8 are left")]
    [DataRow(5, 90, "", "4 runs are done, and 8 are left")]
    [DataRow(5, 90, "\0\0\0\0", "4 runs are done, and 8 are left")]
    [DataRow(13, 0, "", "12 runs are done, and 0 are left")]
    public async Task A_sweep_that_was_cut_off_anywhere_ends_as_an_unbroken_one(int wholeLines, int characters, string debris, string note)
    {
        using var folder = new SweepFolder();
        await folder.SweepAsync("whole", Grid);
        string journal = File.ReadAllText(folder.PathTo("whole/journal.jsonl"));
        Directory.CreateDirectory(folder.PathTo("cut"));
        File.WriteAllText(folder.PathTo("cut/journal.jsonl"), journal[..(journal.Split('\n').Take(wholeLines).Sum(line => line.Length + 1) + characters)] + debris);

        var (status, _, error) = await folder.SweepAsync("cut", Grid);

        Assert.AreEqual(ExitStatus.Good, status);
        Assert.Contains(note, error);
        folder.AssertSameFiles("whole", "cut");
    }

    [TestMethod]
    public async Task Ctrl_C_keeps_and_reports_what_is_done_and_a_run_that_is_done_is_not_run_again()
    {
        using var folder = new SweepFolder();
        await folder.SweepAsync("sweep", Grid);
        string path = folder.PathTo("sweep/journal.jsonl");
        File.WriteAllLines(path, File.ReadAllLines(path).Take(3).Select(line => line.Replace("\"reason\":\"\"", "\"reason\":\"kept\"")));
        using var cancel = new CancellationTokenSource();
        using var output = new StringWriter();
        using var error = new CancellingWriter(cancel);

        int status = await Program.RunAsync(["sweep", folder.Scenario, "--out", folder.PathTo("sweep"), .. Grid], output, error, cancel.Token);

        Assert.AreEqual((ExitStatus.Interrupted, "1 2"), (status, folder.Column("sweep", "run")));
        Assert.Contains("INTERRUPTED. 2 of 12 runs are done.", output.ToString());
        Assert.AreEqual(ExitStatus.Good, (await folder.SweepAsync("sweep", Grid)).Status);
        Assert.AreEqual("kept kept" + new string(' ', 10), folder.Column("sweep", "reason"));
    }

    [TestMethod]
    [DataRow("--vary tick_s=0.01", "--vary differs")]
    [DataRow("--set platoon.gap_m=21", "--set differs")]
    [DataRow("--random 12", "--random differs")]
    [DataRow("--only-safe", "--only-safe differs")]
    [DataRow("--shard 1/2", "not sharded")]
    public async Task Another_sweep_is_not_mixed_in_but_may_replace_it(string change, string cause)
    {
        using var folder = new SweepFolder();
        await folder.SweepAsync("sweep", Grid);
        string before = File.ReadAllText(folder.PathTo("sweep/journal.jsonl"));

        var (status, _, error) = await folder.SweepAsync("sweep", [.. Grid, .. change.Split(' ')]);

        Assert.AreEqual((ExitStatus.Refused, before), (status, File.ReadAllText(folder.PathTo("sweep/journal.jsonl"))));
        Assert.Contains(cause, error);
        await folder.SweepAsync("sweep", [.. Grid, .. change.Split(' '), "--restart"]);
        await folder.SweepAsync("fresh", [.. Grid, .. change.Split(' ')]);
        folder.AssertSameFiles("fresh", "sweep");
    }

    [TestMethod]
    [DataRow("convoy.toml", "tau_s = 0.4", "tau_s = 0.5", "the scenario's text differs")]
    [DataRow("b.csv", "2,4", "2,5", "a speed file differs")]
    [DataRow("sweep/journal.jsonl", "\"build_digest\":\"", "\"build_digest\":\"0", "another build")]
    [DataRow("sweep/journal.jsonl", "\"format\":1", "\"format\":2", "has format 2")]
    [DataRow("sweep/journal.jsonl", "{\"scenario\"", "my notes", "does not begin with the definition of a sweep")]
    public async Task A_changed_file_is_noticed(string name, string before, string after, string cause)
    {
        using var folder = new SweepFolder();
        File.WriteAllText(folder.PathTo("a.csv"), "time s,speed m/s\n0,5\n2,4\n");
        File.Copy(folder.PathTo("a.csv"), folder.PathTo("b.csv"));
        string[] args = ["--vary", $"leader.speed_file={folder.PathTo("a.csv")},{folder.PathTo("b.csv")}"];
        Assert.AreEqual(ExitStatus.Good, (await folder.SweepAsync("sweep", args)).Status);

        File.WriteAllText(folder.PathTo(name), File.ReadAllText(folder.PathTo(name)).Replace(before, after));

        Assert.Contains(cause, (await folder.SweepAsync("sweep", args)).Error);
    }

    [TestMethod]
    public async Task Two_sweeps_cannot_share_a_folder_at_once()
    {
        using var folder = new SweepFolder();
        using var running = Journal.Open(folder.PathTo("sweep"), new SweepPlan(new("paper", [], ["seed=1"], null, 1, false, Shard.Whole)), restart: false);

        var (status, _, error) = await folder.SweepAsync("sweep", [.. Grid, "--restart"]);

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains("journal.jsonl: cannot be written", error);
    }

    /// <summary>Presses Ctrl-C when the sweep says that it is resuming.</summary>
    private sealed class CancellingWriter(CancellationTokenSource cancel) : StringWriter
    {
        public override Task WriteLineAsync(string value) => cancel.CancelAsync();
    }
}
