using System.Text.Json.Nodes;

namespace PlatoonNode.Cli.Tests.OwnLaws;

[TestClass]
public sealed class MeasureFlagTests
{
    private static readonly string[] s_check = ["check", "sinusoid", "--set", "follower.count=2"];

    [TestMethod]
    public async Task For_a_built_in_law_the_flag_only_adds_a_field()
    {
        JsonObject with = await JsonAsync("--measure");

        Assert.IsTrue((bool)with["measurement"]["trusted"]);
        with.Remove("measurement");
        Assert.IsTrue(JsonNode.DeepEquals(await JsonAsync(), with));
    }

    [TestMethod]
    [DataRow("0", false, "Measured   Not string stable: car 1 amplifies by 1.080")]
    [DataRow("1", true, "Measured   String stable")]
    public async Task The_papers_law_as_a_file_measures_as_the_built_in_one_is_analysed(string headwayS, bool stable, string said)
    {
        using var folder = new SweepFolder();
        string[] headway = ["--set", $"platoon.headway_s={headwayS}"];
        string[] flags = [.. headway, "--measure", "--law", Save(folder, "")];
        double analysed = (double)(await JsonAsync(headway))["followers"][1]["leader_amplification"];

        JsonObject json = await JsonAsync(flags);

        Assert.AreEqual((stable, stable), ((bool)json["string_stable"], (bool)json["followers"][1]["string_stable"]));
        Assert.AreEqual(analysed, (double)json["measurement"]["followers"][1]["leader_amplification"], 0.01 * analysed);
        Assert.Contains(said, (await Platoon.RunAsync([.. s_check, .. flags])).Output);
    }

    [TestMethod]
    [DataRow("return -now.PositionErrorM;", "may be unstable")]
    [DataRow("return 0;", "no answer to the leader's swing")]
    [DataRow("return Math.Sin(ageS) - now.PositionErrorM - 2 * now.SpeedErrorMps;", "no answer to the leader's swing")]
    [DataRow("return 1;", "held back by its guard", "--set", "platoon.guard=true", "--set", "platoon.no_reverse=true")]
    [DataRow("if (ageS > 200) return double.NaN;", "law-fault")]
    public async Task A_law_that_has_no_gain_to_measure_gets_no_verdict(string statement, string why, params string[] more)
    {
        using var folder = new SweepFolder();

        JsonObject json = await JsonAsync(["--measure", "--law", Save(folder, statement), .. more]);

        Assert.IsNull(json["string_stable"]);
        Assert.IsFalse((bool)json["measurement"]["trusted"]);
        Assert.Contains(why, (string)json["measurement"]["doubts"][0]);
    }

    private static string Save(SweepFolder folder, string statement)
    {
        File.WriteAllText(folder.PathTo("mine.cs"), Laws.With(statement));
        return folder.PathTo("mine.cs");
    }

    private static async Task<JsonObject> JsonAsync(params string[] flags) =>
        JsonNode.Parse((await Platoon.RunAsync([.. s_check, "--json", .. flags])).Output).AsObject();
}
