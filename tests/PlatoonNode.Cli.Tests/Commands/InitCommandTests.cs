using System.Text.RegularExpressions;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Cli.Tests.Commands;

[TestClass]
public sealed partial class InitCommandTests
{
    [TestMethod]
    public async Task The_starter_checks_and_runs_and_so_do_its_commented_keys()
    {
        using var folder = new ScratchFolder();
        string path = folder.PathTo("new/convoy.toml");

        Assert.AreEqual(ExitStatus.Good, (await Platoon.RunAsync("init", path)).Status);

        Assert.AreEqual(ExitStatus.Good, (await Platoon.RunAsync("check", path)).Status);
        Assert.AreEqual(ExitStatus.Good, (await Platoon.RunAsync("run", path, "--out", folder.PathTo("out"), "--no-trace", "--no-report")).Status);
        folder.Write("new/udds.txt", "0,0\n10,36\n");
        Scenario everything = ScenarioLoader.Parse(CommentedKey().Replace(File.ReadAllText(path).Replace("\nspeed = ", "\n#speed = "), ""), path);
        Assert.AreEqual((10, 1, "custom"), (Math.Round(everything.Profile.TopSpeedMps), everything.Faults.Count, everything.TopologyName));
    }

    [TestMethod]
    public async Task A_built_in_scenario_is_copied_as_it_is_and_never_over_a_file()
    {
        using var folder = new ScratchFolder();
        string path = folder.PathTo("convoy.toml");
        await Platoon.RunAsync("init", path, "--from", "blackout");

        var (status, _, error) = await Platoon.RunAsync("init", path);

        Assert.AreEqual((ExitStatus.Refused, File.ReadAllText(Repository.PathTo("hil-sim/scenarios/blackout.toml"))), (status, File.ReadAllText(path)));
        Assert.Contains("is already there", error);
    }

    [TestMethod]
    [DataRow("convoy.toml", "blakout", "Did you mean \"blackout\"?")]
    [DataRow("", "paper", "is a folder")]
    [DataRow("file/convoy.toml", "paper", "cannot be written")]
    public async Task A_bad_name_or_place_is_refused(string name, string from, string cause)
    {
        using var folder = new ScratchFolder();
        folder.Write("file", "");

        var (status, _, error) = await Platoon.RunAsync("init", folder.PathTo(name), "--from", from);

        Assert.AreEqual((ExitStatus.Refused, 1), (status, Directory.GetFileSystemEntries(folder.Root).Length));
        Assert.Contains(cause, error);
    }

    [TestMethod]
    public async Task The_list_gives_each_built_in_scenario_a_sentence()
    {
        string output = (await Platoon.RunAsync("init", "--list")).Output;

        foreach (string file in Directory.GetFiles(Repository.PathTo("hil-sim/scenarios"), "*.toml"))
        {
            Assert.MatchesRegex($@"(?m)^{Path.GetFileNameWithoutExtension(file)} +[A-Z].+\.\r?$", output);
        }
    }

    [GeneratedRegex(@"(?m)^# (?=\w+ = |\[\[)")]
    private static partial Regex CommentedKey();
}
