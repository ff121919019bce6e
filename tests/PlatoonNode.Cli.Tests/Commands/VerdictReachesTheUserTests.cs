using System.Text.Json.Nodes;

namespace PlatoonNode.Cli.Tests.Commands;

[TestClass]
public sealed class VerdictReachesTheUserTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow(0.2, 1)]
    [DataRow(1.3, 0)]
    public async Task An_unsafe_gap_fails_require_safe_and_is_printed_by_run(double gapM, int expectedStatus)
    {
        var (status, _, _) = await Platoon.RunAsync("check", "scale-cars", "--set", $"platoon.gap_m={gapM}", "--require-safe");
        string output = await RunAsync("scale-cars", $"platoon.gap_m={gapM}", "duration_s=1");

        Assert.AreEqual((expectedStatus, expectedStatus == 1), (status, output.Contains("Safety warnings", StringComparison.Ordinal)));
    }

    [TestMethod]
    public async Task Reversing_is_said_with_its_remedy()
    {
        Assert.Contains("Set no_reverse = true", await RunAsync("hard-braking", "platoon.no_reverse=false"));
        Assert.DoesNotContain("reverses", await RunAsync("hard-braking"));
    }

    [TestMethod]
    public async Task Road_cars_with_default_keys_do_not_reverse_at_the_end_of_a_stop()
    {
        string file = _folder.Write("stop.toml", """
            platoon = { tau_s = 0.4, epsilon = 3 }
            leader = { speed = [[0, 20], [5, 20], [10, 0], [30, 0]] }
            follower = [{ count = 4 }]
            """);

        Assert.DoesNotContain("reverses", await RunAsync(file));
        Assert.Contains("Car 4 reverses", await RunAsync(file, "platoon.no_reverse=false"));
    }

    [TestMethod]
    public async Task A_latched_stop_is_named_and_counted()
    {
        string output = await RunAsync("scale-cars", "duration_s=3", "fault.1.kind=reboot", "fault.1.vehicle=2", "fault.1.at_s=1");

        Assert.Contains("car 2 at 1 s (not-armed)", output);
        Assert.Contains("car 2 at 1 s (not-armed)", File.ReadAllText(_folder.PathTo("out/report.html")));
        Assert.AreEqual(1, (int)JsonNode.Parse(File.ReadAllText(_folder.PathTo("out/summary.json")))["latched_stops"]);
    }

    [TestMethod]
    public async Task Provisioning_warns_of_an_h_bridge_in_a_car_that_freewheels()
    {
        var (status, output, _) = await Platoon.RunAsync(
            "provision", "scale-cars", "--board", "esp32-devkitc", "--set", "platoon.freewheels=true", "--set", "leader.speed_scale=0.2",
            "--out", _folder.PathTo("cars"));

        Assert.AreEqual(0, status);
        Assert.Contains("or give --motor esc", output);
    }

    private async Task<string> RunAsync(string scenario, params string[] settings)
    {
        var (_, output, error) = await Platoon.RunAsync(
            ["run", scenario, "--out", _folder.PathTo("out"), "--no-trace", .. settings.SelectMany(setting => new[] { "--set", setting })]);
        Assert.AreEqual("", error);
        return output;
    }
}
