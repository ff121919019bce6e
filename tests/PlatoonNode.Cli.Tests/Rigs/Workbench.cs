using System.Text.Json;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Hardware.Nodes;

namespace PlatoonNode.Tests;

/// <summary>A scratch folder with a short scenario in it, and the commands that the bench's and the logs' tests run there.</summary>
internal sealed class Workbench : IDisposable
{
    /// <summary>Authenticated scale cars on a bad radio, one of which reboots.</summary>
    public const string ScaleCars = """
        duration_s = 2
        [platoon]
        model = "scale-car"
        topology = "PLF"
        [leader]
        speed = [[0, 0], [2, 1]]
        [network]
        authenticate = true
        delay_s = 0.02
        jitter_s = 0.01
        loss = 0.2
        [[follower]]
        count = 3
        [[fault]]
        kind = "reboot"
        vehicle = 2
        at_s = 0.4
        """;

    /// <summary>The paper's model: every car senses before any acts.</summary>
    public const string Linear = """
        duration_s = 2
        tick_s = 0.02
        [platoon]
        topology = "TPLF"
        [leader]
        speed = [[0, 10], [2, 12]]
        [[follower]]
        tau_s = 0.4
        epsilon = 3
        count = 3
        """;

    /// <summary>Only a test that is about to fail waits this long.</summary>
    public static readonly TimeSpan Forever = TimeSpan.FromMinutes(3);

    private readonly ScratchFolder _folder = new();

    public Workbench(string scenario) => Scenario = _folder.Write("scenario.toml", scenario);

    public string Scenario { get; }

    public static string PortOf(NodeProcess node) => node.FirstLine(Forever, CancellationToken.None)[NodeProcess.Ready.Length..];

    public static async Task UntilAsync(Func<bool> holds, string what)
    {
        for (long start = Environment.TickCount64; !holds(); await Task.Delay(20))
        {
            Assert.IsLessThan(Forever.TotalMilliseconds, Environment.TickCount64 - start, $"Waited in vain until {what}.");
        }
    }

    public string PathTo(string name) => _folder.PathTo(name);

    /// <summary>Into the folder "bench". Unless the test gives a timeout, no load on the machine can pass for a silent node.</summary>
    public string[] BenchArguments(params string[] more) =>
        ["bench", Scenario, "--out", PathTo("bench"), "--no-live", .. more, .. more.Contains("--timeout") ? [] : (string[])["--timeout", "180"]];

    public Task<(int Status, string Output, string Error)> BenchAsync(params string[] more) => Platoon.RunAsync(BenchArguments(more));

    /// <summary>Into the folder "run".</summary>
    public async Task RunAsync(params string[] more)
    {
        var (status, _, error) = await Platoon.RunAsync(["run", Scenario, "--out", PathTo("run"), .. more]);
        Assert.AreEqual((ExitStatus.Good, ""), (status, error));
    }

    public void AssertSameAsRun(string folder)
    {
        foreach (string name in (string[])["trace.csv", "summary.json", "report.html"])
        {
            AssertSameBytes($"run/{name}", $"{folder}/{name}");
        }
    }

    public void AssertSameBytes(string expected, string actual) =>
        Assert.IsTrue(File.ReadAllBytes(PathTo(expected)).AsSpan().SequenceEqual(File.ReadAllBytes(PathTo(actual))), $"{actual} differs from {expected}.");

    /// <summary>The files say that they stop short, and hold the start of the same trace as `run`.</summary>
    public async Task AssertKeptTheStartAsync(string folder)
    {
        await RunAsync("--no-report");
        string kept = File.ReadAllText(PathTo($"{folder}/trace.csv"));
        string whole = File.ReadAllText(PathTo("run/trace.csv"));
        Assert.IsTrue(Json($"{folder}/summary.json").GetProperty("interrupted").GetBoolean());
        Assert.IsInRange(whole.Length / 10, whole.Length - 1, kept.Length);
        Assert.StartsWith(kept, whole);
    }

    public JsonElement Json(string name) => JsonElement.Parse(File.ReadAllText(PathTo(name)));

    public void Dispose() => _folder.Dispose();
}
