using System.Text.Json.Nodes;
using PlatoonNode.Cli.Commands;

namespace PlatoonNode.Sim.Studies.Tests.Identifying;

[TestClass]
public sealed class NodeStepsTests : IDisposable
{
    private const string Steps = """
        duration_s = 30
        [platoon]
        model = "scale-car"
        gap_m = 1.5
        top_speed_mps = 3.6
        motor_lag_s = 0.35
        dead_band = 0.12
        actuator_delay_s = 0.06
        mismatch = 0
        [leader]
        speed = [[0, 0], [1, 0], [1.1, 0.5], [3, 0.5], [3.1, 1.5], [6, 1.5], [6.1, 0.8], [8, 0.8], [8.1, 0], [10, 0]]
        repeat = true
        [[follower]]
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("0", "seed=1")]
    [DataRow("1", "seed=2")]
    [DataRow("1", "fault.1.kind=reboot", "fault.1.vehicle=1", "fault.1.at_s=4")]
    public async Task A_car_under_its_own_firmware_is_recovered_within_a_tenth_from_the_node_log(string car, params string[] settings)
    {
        string log = await LogAsync(_folder.Write("steps.toml", Steps), settings);

        var (status, output, error) = await Platoon.RunAsync("identify", log, "--car", car, "--json");

        Assert.AreEqual((ExitStatus.Good, ""), (status, error));
        foreach (var (key, value) in new[] { ("top_speed_mps", 3.6), ("motor_lag_s", 0.35), ("dead_band", 0.12), ("actuator_delay_s", 0.06) })
        {
            // The car reaches less than half of its top speed, so that is only estimated.
            string field = key == "top_speed_mps" ? "estimate" : "value";
            Assert.AreEqual(value, (double?)JsonNode.Parse(output)!["parameters"]![key]![field] ?? -1, 0.1 * value, key);
        }
    }

    [TestMethod]
    [DataRow("scale-cars", "--json", "Choose one with --car")]
    [DataRow("scale-cars", "--car 9", "no ticks of car 9")]
    [DataRow("scale-cars", "--car 0 --duty-column 2", "this is a node log")]
    [DataRow("paper", "--car 1", "car 1 has no motor")]
    public async Task A_log_without_one_motor_to_fit_is_refused(string scenario, string flags, string message)
    {
        var (status, _, error) = await Platoon.RunAsync(["identify", await LogAsync(scenario, ["duration_s=1"]), .. flags.Split(' ')]);

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains(message, error);
    }

    private async Task<string> LogAsync(string scenario, string[] settings)
    {
        string log = _folder.PathTo("run.log");
        var (_, _, error) = await Platoon.RunAsync(
            ["run", scenario, "--log", log, "--out", _folder.Root, "--no-trace", "--no-report", .. settings.SelectMany(setting => new[] { "--set", setting })]);
        Assert.AreEqual("", error);
        return log;
    }
}
