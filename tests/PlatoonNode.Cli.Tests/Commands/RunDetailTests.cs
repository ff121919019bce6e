using System.Globalization;
using System.Text.Json;

namespace PlatoonNode.Cli.Tests.Commands;

/// <summary>What a run tells beyond its verdict.</summary>
[TestClass]
public sealed class RunDetailTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private JsonElement Summary => JsonElement.Parse(File.ReadAllText(_folder.PathTo("summary.json")));

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task The_trace_shows_a_lying_sensor_beside_the_truth_and_a_log_gives_the_same_trace()
    {
        await RunAsync("blackout", "--log", _folder.PathTo("run.log"), "--set", "duration_s=9", "--set", "fault.1.kind=range-jump", "--set", "fault.1.vehicle=2",
            "--set", "fault.1.at_s=8", "--set", "fault.2.kind=reboot", "--set", "fault.2.vehicle=5", "--set", "fault.2.at_s=8.7");
        await Platoon.RunAsync("report", _folder.PathTo("run.log"), "--no-report", "--out", _folder.PathTo("again"));
        string[][] rows = [.. File.ReadLines(_folder.PathTo("trace.csv")).Select(line => line.Split(','))];
        double Cell(string[] row, string name) => row[Array.IndexOf(rows[0], name)] is { Length: > 0 } cell ? double.Parse(cell, CultureInfo.InvariantCulture) : double.NaN;
        double[] Of(int car, double fromS, double toS, string name, string less = null) =>
        [
            .. rows.Skip(1).Where(row => Cell(row, "vehicle") == car && Cell(row, "time_s") > fromS && Cell(row, "time_s") < toS)
                .Select(row => Cell(row, name) - (less is null ? 0 : Cell(row, less))).Where(double.IsFinite),
        ];

        Assert.IsInRange(0.001, 0.05, Of(2, 0, 8, "estimated_gap_m", "gap_m").Max(Math.Abs));
        Assert.IsInRange(0.001, 0.15, Of(2, 0, 8, "estimated_speed_mps", "speed_mps").Max(Math.Abs));
        Assert.AreEqual(0.5, Of(0, 3, 5, "estimated_accel_mps2").Average(), 0.1);
        Assert.AreEqual(0.08 + (0.92 * 1.5 / 4.5), Of(2, 6, 8, "duty").Average(), 0.07);
        Assert.AreEqual(25 * 8, Of(2, 0, 8, "range_m").Length, 12);
        Assert.AreEqual(0, Of(2, 0, 8, "range_m", "gap_m").Average(), 0.005);
        Assert.AreEqual(0.5, Of(2, 8.1, 9, "range_m", "gap_m").Average(), 0.03);
        Assert.IsEmpty(Of(5, 8.75, 9, "estimated_speed_mps"));
        Assert.AreEqual(File.ReadAllText(_folder.PathTo("trace.csv")), File.ReadAllText(_folder.PathTo("again/trace.csv")));
    }

    [TestMethod]
    public async Task The_report_draws_estimates_and_the_response_whose_peak_the_check_prints_and_its_plots_save()
    {
        await Platoon.RunAsync("run", "blackout", "--set", "duration_s=3", "--out", _folder.Root);
        JsonElement last = JsonElement.Parse((await Platoon.RunAsync("check", "blackout", "--json")).Output).GetProperty("followers")[4];
        await using BrowserTab tab = await BrowserTab.OpenAsync(_folder.PathTo("report.html"));
        await tab.WaitForAsync("document.body.dataset.drawn");
        Task<double> PeakOfLastCarAsync(string panel) =>
            tab.EvaluateAsync<double>($"Math.max(...document.querySelector('#{panel} .plot').data.find(trace => trace.name === 'car 5').y)");

        Assert.AreEqual(last.GetProperty("leader_amplification").GetDouble(), await PeakOfLastCarAsync("from-leader"), 1e-5);
        Assert.AreEqual(last.GetProperty("peak_amplification").GetDouble(), await PeakOfLastCarAsync("from-heard"), 1e-5);
        Assert.Contains("car 5|car 1, estimate", await tab.SaveSvgAsync("#gap .save", ".legendtext"));
        await tab.Page.ClickAsync(".estimates");
        Assert.EndsWith("car 5|Gap (m, to the car ahead)", await tab.SaveSvgAsync("#gap .save", ".legendtext, .gtitle"));
        Assert.StartsWith("rgb(", await tab.SaveSvgAsync(".regions .save", ".stable"));
        Assert.Contains("The radio-silent fault at 12 s never happens", await tab.TextAsync("main > p.warn"));
        Assert.IsEmpty(tab.Errors, string.Join('\n', tab.Errors));
    }

    [TestMethod]
    public async Task A_narrower_band_gives_scale_cars_a_settling_time()
    {
        // At the scenario's own gap, the errors stay outside the narrow band until near the end.
        string[] run = ["blackout", "--set", "duration_s=11", "--set", "platoon.gap_m=0.8"];
        await RunAsync(run);
        Assert.AreEqual(0, Summary.GetProperty("settling_time_s").GetDouble());

        await RunAsync([.. run, "--set", "settling_band_m=0.03"]);
        Assert.IsInRange(2, 8, Summary.GetProperty("settling_time_s").GetDouble());
    }

    [TestMethod]
    public async Task The_brakes_of_a_parked_car_are_no_peak_command()
    {
        await RunAsync("blackout", "--set", "duration_s=2", "--set", "leader.speed=0", "--set", "follower.2.initial_gap_m=0.4");

        Assert.Contains(line => line.Split(',') is [_, "2", _, _, _, string command, ..] && double.Parse(command, CultureInfo.InvariantCulture) < -2, File.ReadLines(_folder.PathTo("trace.csv")));
        Assert.IsLessThan(0.5, Summary.GetProperty("followers")[1].GetProperty("peak_command_mps2").GetDouble());
    }

    [TestMethod]
    public async Task A_fault_or_an_event_after_the_end_is_named_and_one_at_the_end_is_not()
    {
        Assert.StartsWith("blackout: The radio-silent fault at 12 s never happens, because the run ends at 1 s.", await RunAsync("blackout", "--set", "duration_s=1"));
        Assert.Contains("The split event at 3 s never happens", await RunAsync("paper", "--set", "duration_s=1", "--set", "event.1.kind=split", "--set", "event.1.vehicle=2", "--set", "event.1.at_s=3"));
        Assert.DoesNotContain("never happens", await RunAsync("blackout", "--set", "duration_s=1", "--set", "fault.1.at_s=1"));
    }

    [TestMethod]
    [DataRow("paper")]
    [DataRow("laws")]
    public async Task An_interrupted_study_says_so_and_leaves_no_file(string command)
    {
        using var error = new StringWriter();

        int status = await Program.RunAsync([command, "--out", _folder.Root], TextWriter.Null, error, new CancellationToken(canceled: true));

        Assert.AreEqual((130, "platoon: interrupted before the work was done."), (status, error.ToString().TrimEnd()));
        Assert.IsEmpty(Directory.GetFiles(_folder.Root));
    }

    private async Task<string> RunAsync(params string[] arguments) => (await Platoon.RunAsync(["run", .. arguments, "--no-report", "--out", _folder.Root])).Output;
}
