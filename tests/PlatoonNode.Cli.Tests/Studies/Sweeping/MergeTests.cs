using PlatoonNode.Cli.Commands;
using static PlatoonNode.Tests.SweepFolder;

namespace PlatoonNode.Sim.Studies.Tests.Sweeping;

[TestClass]
public sealed class MergeTests
{
    [TestMethod]
    public async Task Merged_shards_give_the_files_and_the_status_of_the_whole_sweep()
    {
        using var folder = new SweepFolder();
        string[] args = ["--random", "7", "--vary", "platoon.gap_m=0.1,20", "--vary", "network.loss=0..0.5"];
        Assert.AreEqual(ExitStatus.BadVerdict, (await folder.SweepAsync("whole", args)).Status);
        foreach (int shard in (int[])[1, 2, 3])
        {
            await folder.SweepAsync($"shards/{shard}", [.. args, "--shard", $"{shard}/3"]);
        }

        // A shard that is named twice counts once.
        var (status, _, _) = await Platoon.RunAsync("merge", folder.PathTo("shards/3"), folder.PathTo("shards"), "--out", folder.PathTo("merged"));

        Assert.AreEqual((ExitStatus.BadVerdict, "2 5"), (status, folder.Column("shards/2", "run")));
        folder.AssertSameFiles("whole", "merged");
    }

    [TestMethod]
    public async Task A_missing_unfinished_or_foreign_shard_is_named()
    {
        using var folder = new SweepFolder();
        await folder.SweepAsync("shards/1", [.. Grid, "--shard", "1/3"]);
        await folder.SweepAsync("shards/3", [.. Grid, "--shard", "3/3"]);
        await folder.SweepAsync("foreign", [.. Grid, "--shard", "2/3", "--set", "platoon.gap_m=21"]);
        string journal = folder.PathTo("shards/3/journal.jsonl");
        File.WriteAllText(journal, File.ReadAllText(journal)[..^10]);

        Assert.Contains("5 of 12 runs are missing, from shard 2/3 and 3/3", await RefusalAsync("shards"));
        Assert.Contains("is not of the same sweep", await RefusalAsync("shards", "foreign"));
        Assert.Contains("there is no such folder", await RefusalAsync("shard"));

        async Task<string> RefusalAsync(params string[] names)
        {
            var (status, _, error) = await Platoon.RunAsync(["merge", .. names.Select(folder.PathTo), "--out", folder.PathTo("merged")]);
            Assert.AreEqual((ExitStatus.Refused, false), (status, Path.Exists(folder.PathTo("merged"))));
            return error;
        }
    }

    [TestMethod]
    public async Task A_shard_with_no_runs_passes()
    {
        using var folder = new SweepFolder();

        Assert.AreEqual(ExitStatus.Good, (await folder.SweepAsync("shard", "--vary", "seed=1,2", "--shard", "3/3")).Status);
        Assert.IsEmpty(folder.Rows("shard"));
    }
}
