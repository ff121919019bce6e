using PlatoonNode.Cli.Commands;
using PlatoonNode.Cli.Pages.Paper;
using PlatoonNode.Sim.Studies.Paper;

namespace PlatoonNode.Sim.Studies.Tests.Paper;

[TestClass]
public sealed class PaperTests
{
    private static readonly Lazy<PaperRuns> s_runs = new();

    [TestMethod]
    public async Task The_command_finds_that_every_claim_holds_and_writes_one_page()
    {
        using var folder = new ScratchFolder();

        var (status, output, _) = await Platoon.RunAsync("paper", "--out", folder.Root);

        Assert.AreEqual(0, status, output);
        Assert.Contains("14 of 14 claims hold", output);
        Assert.Contains("15 of 16 within 0.05 s, 1 on a knife edge", output);
        Assert.AreEqual(folder.PathTo("paper.html"), Directory.GetFiles(folder.Root).Single());
    }

    [TestMethod]
    public async Task An_empty_folder_name_is_refused() =>
        Assert.AreEqual(ExitStatus.Refused, (await Platoon.RunAsync("paper", "--out", "")).Status);

    [TestMethod]
    public void Every_claim_fails_on_runs_that_contradict_it()
    {
        PaperRuns runs = s_runs.Value;
        Experiment[] reversed = [.. runs.Unstable.Reverse()];
        Experiment[][] designed = [.. runs.Designed.Reverse().SkipLast(1), runs.Unstable];

        Chapter[] chapters =
        [
            Claims.Stable(reversed),
            Claims.Unstable(runs.Stable),
            Claims.Accelerating(runs.Stable),
            Claims.Designed(designed),
            Claims.Nonlinear([.. runs.NonlinearWithoutSliding.Reverse()], runs.Nonlinear),
        ];

        Assert.AreEqual(Claims.Judge(runs).Sum(chapter => chapter.Claims.Length), chapters.Sum(chapter => chapter.Claims.Length));
        Assert.AreEqual("", string.Join(' ', chapters.SelectMany(chapter => chapter.Claims).Where(claim => claim.Passed).Select(claim => claim.Statement)));
    }

    [TestMethod]
    [DataRow(18.5)]
    [DataRow(21.0)]
    public void A_knife_edge_excuses_only_the_time_that_the_grazing_swing_explains(double publishedS)
    {
        Experiment run = s_runs.Value.Designed[3][0];

        Assert.IsTrue(new SettlingCell(7, 19.95, run).IsKnifeEdge);
        Assert.IsFalse(new SettlingCell(7, publishedS, run).IsKnifeEdge);
    }

    [TestMethod]
    public async Task The_page_draws_every_plot_offline_and_puts_a_failed_claim_first()
    {
        using var folder = new ScratchFolder();
        Chapter[] chapters = Claims.Judge(s_runs.Value);
        chapters[1] = Claims.Unstable(s_runs.Value.Stable);
        using (var file = File.Create(folder.PathTo("paper.html")))
        {
            PaperReport.Of(chapters).WriteTo(file);
        }

        await using BrowserTab tab = await BrowserTab.OpenAsync(folder.PathTo("paper.html"));

        await tab.WaitForAsync("[...document.querySelectorAll('.plot')].filter(plot => plot.querySelector('.js-line')).length === 21");
        Assert.AreEqual("12 of 14 claims hold", await tab.TextAsync(".verdict.bad h2"));
        Assert.Contains("The platoon is unstable.", await tab.TextAsync(".verdict ul"));
        Assert.IsEmpty(tab.Errors, string.Join('\n', tab.Errors));
        Assert.ContainsSingle(tab.Requests);
    }
}
