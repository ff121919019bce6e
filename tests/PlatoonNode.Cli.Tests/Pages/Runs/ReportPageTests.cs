using PlatoonNode.Core.Signals;
using PuppeteerSharp.Input;

namespace PlatoonNode.Cli.Pages.Tests.Runs;

[TestClass]
public sealed class ReportPageTests
{
    private const string Ranges = "[...document.querySelectorAll('#time .plot')].map(plot => plot.layout.xaxis.range)";

    [TestMethod]
    public async Task The_report_opens_offline_with_one_cursor_and_one_zoom_for_all_plots()
    {
        using var run = new ScriptedRun(2, "some/folder/<i>a&b.toml", "duration_s=10");
        run.Record(1000, (tick, car, sample) => sample with { SpeedMps = 10 + car, PositionErrorM = car * tick / 1e4 });
        await using BrowserTab tab = await OpenAsync(run);

        Assert.AreEqual("<i>a&b.toml", await tab.TextAsync("h1"));
        Assert.AreEqual("Passed", await tab.TextAsync("main > section h2"));

        decimal[] box = await tab.EvaluateAsync<decimal[]>("(r => [r.left, r.top + 20, r.width])(document.querySelector('#error .nsewdrag').getBoundingClientRect())");
        await tab.Page.Mouse.MoveAsync(box[0] + (box[2] / 4), box[1]);
        await tab.WaitForAsync("document.querySelector('#speed .readout').textContent");
        Assert.MatchesRegex(@"^2\.[45]\d s10\.00011\.00012\.000$", await tab.TextAsync("#speed .readout"));

        await tab.Page.Mouse.DownAsync();
        await tab.Page.Mouse.MoveAsync(box[0] + (box[2] / 2), box[1], new MoveOptions { Steps = 4 });
        await tab.Page.Mouse.UpAsync();
        await tab.WaitForAsync($"{Ranges}.filter(([from, to]) => Math.abs(from - 2.5) < 0.1 && Math.abs(to - 5) < 0.1).length === 6");

        await tab.Page.ReloadAsync();
        await tab.WaitForAsync($"document.body.dataset.drawn && {Ranges}.every(([from]) => Math.abs(from - 2.5) < 0.1)");

        await tab.Page.ClickAsync("#time .zoom-out");
        await tab.WaitForAsync($"{Ranges}.every(([from, to]) => from === 0 && to === 10)");

        await tab.Page.ClickAsync("#time .names button:last-child");
        await tab.WaitForAsync("document.querySelector('#gap .plot').data.map(trace => trace.name).join() === 'car 1'");

        Assert.IsEmpty(tab.Errors, string.Join('\n', tab.Errors));
        Assert.ContainsSingle(tab.Requests.Select(address => address.Split('#')[0]).Distinct());
    }

    [TestMethod]
    public async Task The_first_plot_is_each_followers_spacing_error()
    {
        using var run = new ScriptedRun();
        run.Record(100, (tick, car, sample) => sample with { GapErrorM = tick == 50 ? -0.25 * car : 0 });
        await using BrowserTab tab = await OpenAsync(run);

        Assert.AreSequenceEqual(
            ["car 1 -0.25", "car 2 -0.5"],
            await tab.EvaluateAsync<string[]>("document.querySelector('.plot').data.map(trace => `${trace.name} ${Math.min(...trace.y)}`).sort()"));
        Assert.AreEqual("Peak spacing error0.500 mcar 2", await tab.TextAsync(".figures > div"));
    }

    [TestMethod]
    public async Task One_tick_of_one_car_shows_in_a_half_hour_of_many_on_a_narrow_screen()
    {
        using var run = new ScriptedRun(30, "long.toml", "duration_s=1800", "fault.1.kind=radio-silent", "fault.1.vehicle=3", "fault.1.at_s=900");
        run.Record(
            180_000,
            (tick, car, sample) => (tick, car) == (91_237, 2) ? sample with { PositionErrorM = -4.5, Mode = Mode.RangeOnly, Cause = Cause.AheadSilent } : sample,
            run.Settings with { Trace = false });
        await using BrowserTab tab = await OpenAsync(run, width: 360);

        Assert.DoesNotContain("car 2", await tab.EvaluateAsync<string[]>("document.querySelector('#error .plot').data.map(trace => trace.name)"));
        Assert.IsLessThanOrEqualTo(-4.5, await tab.EvaluateAsync<double>("document.querySelector('#error .plot').layout.yaxis.range[0]"));
        Assert.AreEqual("cooperativerange-onlyfault", await tab.TextAsync("#modes .legend"));
        Assert.Contains("radio-silent, car 3", await tab.TextAsync("#modes .annotation"));
        Assert.AreEqual(360, await tab.EvaluateAsync<int>("Math.max(document.documentElement.scrollWidth, innerWidth)"));
        Assert.IsLessThan(8e6, new FileInfo(run.Folder.PathTo("report.html")).Length);
        Assert.IsEmpty(tab.Errors, string.Join('\n', tab.Errors));
    }

    [TestMethod]
    public async Task The_graph_has_edges_from_behind_and_only_a_stable_car_is_marked_inside_its_region()
    {
        using var run = new ScriptedRun(
            3, "graph.toml", "allow_unstable=true", "follower.1.hears=[0, 2]", "follower.2.hears=[0]", "follower.2.gains=[4, 0.79, 1]", "follower.3.gains=[4, 0.9, 1]");
        run.Record(10);
        await using BrowserTab tab = await OpenAsync(run);

        Assert.AreEqual("Car 1 hears car 2", await tab.TextAsync(".from-behind"));
        Assert.IsTrue(await tab.EvaluateAsync<bool>("(([a, b]) => a.getBBox().x > b.getBBox().x)(document.querySelectorAll('.graph .car'))"), "The leader is on the right.");
        Assert.AreEqual(3, await tab.EvaluateAsync<int>("document.querySelectorAll('.from-ahead').length"));
        Assert.AreSequenceEqual([true, false, true], await tab.EvaluateAsync<bool[]>("""
            [...document.querySelectorAll(".regions circle")].map(dot =>
              dot.parentNode.querySelector(".stable").isPointInFill(new DOMPoint(dot.cx.baseVal.value, dot.cy.baseVal.value)))
            """));
        Assert.Contains("follower 2 is unstable", await tab.TextAsync("#warnings"));
    }

    [TestMethod]
    public async Task The_findings_are_listed_by_kind_and_the_least_gap_may_be_the_leaders()
    {
        // Eight cars leave the leader less of the lap than a gap.
        using var folder = new ScratchFolder();
        await Platoon.RunAsync("run", "oval", "--set", "follower.count=7", "--set", "duration_s=1", "--out", folder.Root);

        string page = File.ReadAllText(folder.PathTo("report.html"));

        Assert.MatchesRegex(@"<dt>Least gap</dt><dd>0\.\d+ m</dd><dd class=""muted"">car 0<", page);
        Assert.MatchesRegex("<h3>Not safe[^/]*/h3><ul><li>[^<]*too close to stop(.|\n)*<h3>May not keep driving</h3><ul><li>[^<]*too close to the tail", page);
    }

    [TestMethod]
    public async Task A_diverged_run_opens_before_the_divergence_and_one_click_shows_the_contact()
    {
        using var run = new ScriptedRun(2, "wild.toml", "duration_s=60");
        run.Record(6000, (tick, car, sample) => car < 2 ? sample : sample with { GapM = tick < 1000 ? 10 : -1, SpeedMps = tick < 2000 ? 10 : 1e9 });
        await using BrowserTab tab = await OpenAsync(run);

        Assert.AreSequenceEqual([0, 20.0], await tab.EvaluateAsync<double[]>($"{Ranges}[0]"));
        await tab.Page.ClickAsync(".tools [data-at]");
        await tab.WaitForAsync($"{Ranges}.every(([from, to]) => from === 7 && to === 13)");
    }

    [TestMethod]
    public async Task Faults_that_overlap_each_have_a_lane_and_a_name()
    {
        using var run = new ScriptedRun(
            2, "faults.toml", "fault.1.kind=reboot", "fault.1.vehicle=2", "fault.1.at_s=0.3", "fault.2.kind=radio-deaf", "fault.2.at_s=0.2");
        run.Record(100);
        await using BrowserTab tab = await OpenAsync(run);

        Assert.AreSequenceEqual(
            ["0 0.2 radio-deaf, every car", "1 0.3 reboot, car 2"],
            await tab.EvaluateAsync<string[]>("document.querySelector('#modes .plot').layout.annotations.map(({ x, y, text }) => `${y} ${x} ${text}`)"));
    }

    [TestMethod]
    public async Task Labels_of_marks_that_stand_close_together_do_not_cover_each_other()
    {
        using var run = new ScriptedRun(2, "close.toml", "duration_s=60");
        run.Record(6000, (tick, car, sample) => sample with { GapM = tick == 1000 ? -1 : 10, PositionErrorM = tick < 1010 ? car : 0 });
        await using BrowserTab tab = await OpenAsync(run);

        const string Labels = "[...document.querySelectorAll('#error .annotation-text')]";
        Assert.AreEqual("contact,settled", await tab.EvaluateAsync<string>($"{Labels}.map(label => label.textContent).join()"));
        Assert.IsTrue(await tab.EvaluateAsync<bool>($"(([one, other]) => one.bottom - 1 <= other.top)({Labels}.map(label => label.getBoundingClientRect()))"));
    }

    private static async Task<BrowserTab> OpenAsync(ScriptedRun run, int width = 1200)
    {
        BrowserTab tab = await BrowserTab.OpenAsync(run.Folder.PathTo("report.html"), width, height: 1200);
        await tab.WaitForAsync("document.body.dataset.drawn");
        return tab;
    }
}
