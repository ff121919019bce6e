using System.Text.Json.Nodes;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Studies.Designing;

namespace PlatoonNode.Sim.Studies.Tests.Designing;

[TestClass]
public sealed class DesignCommandTests
{
    private const string Head = """
        duration_s = 30
        tick_s = 0.02
        [platoon]
        topology = "PLF"
        gap_m = 20
        [leader]
        speed = [[0, 10], [3, 10], [15, 22]]

        """;

    private const string WithoutGains = Head + "[[follower]]\ncount = 3\ntau_s = 0.34\n";

    [TestMethod]
    public async Task One_car_gets_its_gains_P_alpha_and_poles()
    {
        var (status, output, _) = await Platoon.RunAsync("design", "--tau", "0.34", "--neighbours", "3", "--epsilon", "7", "--json");
        JsonNode car = JsonNode.Parse(output)["followers"][0];

        Assert.AreEqual(0, status);
        Assert.AreEqual(5.816816, (double)car["gains"][1], 1e-6);
        Assert.AreEqual(7 / 6.0, (double)car["alpha"], 1e-12);
        Assert.AreEqual(5.816816, 7 / 6.0 * (double)car["p"][2][1] / 0.34, 1e-6);
        Assert.AreEqual(-(1 + (3 * 2.770790)) / 0.34, car["poles"].AsArray().Sum(pole => (double)pole[0]), 1e-4);
    }

    [TestMethod]
    public async Task The_text_pasted_into_a_scenario_gives_the_gains_that_epsilon_would()
    {
        using var folder = new ScratchFolder();
        var (status, output, _) = await Platoon.RunAsync("design", folder.Write("new.toml", WithoutGains), "--epsilon", "3");

        Scenario pasted = ScenarioLoader.Parse(Head + output, "pasted.toml");
        Scenario designed = ScenarioLoader.Parse(WithoutGains, "designed.toml", "follower.epsilon=3");

        Assert.AreEqual(0, status);
        Assert.HasCount(4, pasted.Cars);
        Assert.IsTrue(pasted.Cars.Zip(designed.Cars, (one, other) => Math.Abs(one.Gains.Kv - other.Gains.Kv)).All(difference => difference < 1e-6));
    }

    [TestMethod]
    public async Task The_epsilon_found_meets_the_target_in_a_run_and_a_gentler_one_does_not()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("new.toml", WithoutGains);
        async Task<JsonNode> RunAsync(double epsilon)
        {
            await Platoon.RunAsync("run", path, "--set", $"follower.epsilon={epsilon}", "--no-trace", "--no-report", "--out", folder.Root);
            return JsonNode.Parse(await File.ReadAllTextAsync(folder.PathTo("summary.json")));
        }

        var (status, output, _) = await Platoon.RunAsync("design", path, "--settling-time", "17.5", "--max-accel", "3", "--json");
        double found = (double)JsonNode.Parse(output)["found"]["epsilon"];
        JsonNode summary = await RunAsync(found);

        Assert.AreEqual(0, status);
        Assert.IsInRange(17.4, 17.5, (double)summary["settling_time_s"]);
        Assert.IsInRange(1, 3, summary["followers"].AsArray().Max(car => (double)car["peak_command_mps2"]));
        Assert.IsGreaterThan(17.5, (double)(await RunAsync(0.9 * found))["settling_time_s"]);
    }

    [TestMethod]
    public async Task Where_no_epsilon_is_both_quick_and_gentle_enough_it_says_so_and_gives_the_near_misses()
    {
        using var folder = new ScratchFolder();

        var (status, output, _) = await Platoon.RunAsync("design", folder.Write("new.toml", WithoutGains), "--settling-time", "17", "--max-accel", "1.3");

        Assert.AreEqual(1, status);
        Assert.StartsWith("# No epsilon from 0.001 to 10000 settles by 17 s with commands within 1.3 m/s²", output.TrimStart());
        Assert.Contains("The quickest tried within the limit", output);
        Assert.Contains("The gentlest tried that is in time", output);
        Assert.DoesNotContain("[[follower]]", output);
    }

    [TestMethod]
    public void The_search_finds_a_narrow_range_between_two_points_of_its_grid()
    {
        // Only 1.10 to 1.16 will do. The grid has 1 and 1.33.
        var search = new EpsilonSearch(epsilon => new Trial(epsilon, 0.9 + (3 * Math.Abs(epsilon - 1.13)), null, 0, false));

        Assert.AreEqual(1.11, search.Find().Epsilon, 0.011);
    }

    [TestMethod]
    public async Task Gains_that_would_diverge_as_sampled_are_given_with_a_bad_status()
    {
        var (status, output, _) = await Platoon.RunAsync("design", "paper", "--epsilon", "100", "--set", "follower.actuator_delay_s=0.05");

        Assert.AreEqual(1, status);
        Assert.Contains("unstable as sampled", output);
    }

    [TestMethod]
    [DataRow("--tau 0,5", "--tau must be a number")]
    [DataRow("--epsilon NaN", "--epsilon must be a number")]
    [DataRow("--epsilon 0", "--epsilon must be a number")]
    [DataRow("--tau 0.3 --neighbours 1.5", "whole number")]
    [DataRow("paper --tau 0.3", "not both")]
    [DataRow("--settling-time 17 --epsilon 3", "not both")]
    [DataRow("--max-accel 2", "needs --settling-time")]
    [DataRow("paper --set platoon.gap=3", "gap_m")]
    public async Task Bad_input_is_refused(string args, string cause)
    {
        var (status, output, error) = await Platoon.RunAsync(["design", .. args.Split(' ')]);

        Assert.AreEqual((2, ""), (status, output));
        Assert.Contains(cause, error);
    }
}
