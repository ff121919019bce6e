using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Cli.Pages.Plots;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Studies.Paper;

namespace PlatoonNode.Cli.Pages.Paper;

/// <summary>The plots of one of the paper's experiments: every car's error in each run, and the last swing of each knife edge in Table II.</summary>
internal sealed record ChapterPlots(Plot Errors, Plot[] KnifeEdges)
{
    /// <summary>The errors swing over seconds, so this hides no peak.</summary>
    private const double StepS = 0.1;

    public static ChapterPlots Of(Chapter chapter, int index) => new(
        new($"errors-{index}", [.. chapter.Plots.Select((plot, i) => ErrorsOf(plot.Run, $"errors-{index}-{i}", plot.Title))]) { InColumns = true },
        [.. KnifeEdgesOf(chapter.TableTwo ?? []).Select((cell, i) => new Plot($"edge-{index}-{i}", [LastSwing(cell, $"swing-{index}-{i}")]))]);

    public static IEnumerable<SettlingCell> KnifeEdgesOf(SettlingCell[][] table) => table.SelectMany(row => row).Where(cell => cell.IsKnifeEdge);

    private static double[] TimesS(Experiment run) => [.. Enumerable.Range(0, (int)(run.EndS / StepS)).Select(step => step * StepS)];

    private static Panel ErrorsOf(Experiment run, string id, string title) => new(id, title, "position error, m", Axis.Time with { Range = [0, run.EndS] })
    {
        Xs = Floats.Of(TimesS(run)),
        Series =
        [
            .. run.ErrorsM.Select((errorsM, i) =>
                new Series(Series.NameOfCar(i + 1), Colours.Numbered(i + 1), Floats.Of(TimesS(run).Select(timeS => errorsM[run.Tick(timeS)])))),
        ],
    };

    private static Panel LastSwing(SettlingCell cell, string id)
    {
        double oursS = cell.OursS ?? cell.Run.EndS;
        Axis time = Axis.Time with { Range = [Math.Min(oursS, cell.PublishedS) - 1, Math.Max(oursS, cell.PublishedS) + 3] };
        return new(id, $"The last swing of {cell.Run.Topology} with epsilon = {cell.Epsilon}", "m", time)
        {
            Y = new() { Range = [0, 1.6 * Scenario.PaperBandM] },
            Xs = Floats.Of(TimesS(cell.Run)),
            Series = [new("largest error", "accent", Floats.Of(TimesS(cell.Run).Select(timeS => cell.Run.PeakErrorM(timeS, timeS))))],
            Marks =
            [
                Mark.AtY(Scenario.PaperBandM, "bad"),
                Mark.AtX(oursS, "muted", $"ours {oursS:F2} s"),
                Mark.AtX(cell.PublishedS, "muted", $"paper {cell.PublishedS:F2} s"),
            ],
        };
    }
}
