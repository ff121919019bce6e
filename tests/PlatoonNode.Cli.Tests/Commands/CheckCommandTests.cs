using System.Text.Json.Nodes;

namespace PlatoonNode.Cli.Tests.Commands;

[TestClass]
public sealed class CheckCommandTests
{
    [TestMethod]
    public async Task The_JSON_has_the_fields_that_scripts_rely_on()
    {
        var (status, output, _) = await Platoon.RunAsync("check", "paper", "--json");
        JsonNode json = JsonNode.Parse(output);
        JsonNode first = json["followers"][0];

        Assert.AreEqual(0, status);
        Assert.AreEqual((1, true, 0), ((int)json["format"], (bool)json["ok"], json["problems"].AsArray().Count));
        Assert.AreEqual((1, "[3,3.4,2]"), ((int)first["id"], first["gains"].ToJsonString()));
        Assert.IsTrue((bool)first["continuous_stable"] && (bool)first["sampled_stable"]);
        Assert.AreEqual(0.9942, (double)first["spectral_radius"], 1e-4);
        Assert.AreEqual(3, (double)first["kv_margin"], 1e-9);
    }

    [TestMethod]
    public async Task A_gap_under_the_safe_gap_is_a_warning_that_fails_scale_cars()
    {
        var (status, output, _) = await Platoon.RunAsync("check", "scale-cars", "--set", "platoon.gap_m=0.2", "--json");
        JsonNode json = JsonNode.Parse(output);

        Assert.AreEqual((1, true, false), (status, (bool)json["ok"], (bool)json["safe"]));
        Assert.Contains("gap_m = 0.2 is under the safe gap", json["safety_warnings"].ToJsonString());
        Assert.IsGreaterThan(0.2, (double)json["followers"][0]["safe_gap_m"]);
        Assert.Contains("STABLE, BUT NOT SAFE", (await Platoon.RunAsync("check", "scale-cars", "--set", "platoon.gap_m=0.2")).Output);
    }

    [TestMethod]
    public async Task What_diverges_only_as_sampled_fails_the_check_and_is_refused_by_run_in_the_same_words()
    {
        using var folder = new ScratchFolder();
        var (status, output, _) = await Platoon.RunAsync(["check", .. Platoon.QuickCar, "--json"]);
        var run = await Platoon.RunAsync(["run", .. Platoon.QuickCar, "--out", folder.Root]);
        JsonNode json = JsonNode.Parse(output);
        JsonNode car = json["followers"][2];

        Assert.AreEqual((1, false), (status, (bool)json["ok"]));
        Assert.AreEqual((true, false), ((bool)car["continuous_stable"], (bool)car["sampled_stable"]));
        Assert.IsNull(car["steady_error_m"]);
        Assert.AreEqual(2, run.Status);
        Assert.Contains((string)json["problems"].AsArray().Single(), run.Error);
        Assert.Contains("the spectral radius is 1.135", run.Error);
    }

    [TestMethod]
    public async Task A_thousand_cars_fit_on_a_screen_unless_all_are_asked_for()
    {
        string[] args = ["check", "sinusoid", "--set", "follower.count=1000"];

        string output = (await Platoon.RunAsync(args)).Output;

        Assert.IsLessThan(30, output.Count('\n'.Equals));
        Assert.Contains("follower 1000 is string unstable", output);
        Assert.IsGreaterThan(1000, (await Platoon.RunAsync([.. args, "--all"])).Output.Count('\n'.Equals));
    }

    [TestMethod]
    public async Task A_track_is_judged_in_the_text_and_for_each_car_in_the_JSON()
    {
        string[] args = ["check", "small-oval", "--set", "follower.2.max_steer_deg=8", "--require-safe"];
        var (status, output, _) = await Platoon.RunAsync(args);
        JsonNode track = JsonNode.Parse((await Platoon.RunAsync([.. args, "--json"])).Output)["track"];

        Assert.AreEqual(1, status);
        Assert.MatchesRegex(@"Curves +The tightest has a radius of 1 m. Car 2 steers [\d.]+° there, of 6.2°", output);
        Assert.Contains("follower 2 is unable to turn tightly enough", output);
        Assert.AreEqual(3 + (2 * Math.PI), (double)track["lap_m"], 1e-9);
        Assert.AreSequenceEqual([false, false, true, false], track["cars"].AsArray().Select(car => (double)car["steer_deg"] > (double)car["sure_steer_deg"]));
    }

    [TestMethod]
    public async Task A_cycle_is_refused()
    {
        var (status, output, error) = await Platoon.RunAsync("check", "paper", "--set", "follower.1.hears=[0,2]");

        Assert.AreEqual((2, ""), (status, output));
        Assert.Contains("cycle", error);
    }
}
