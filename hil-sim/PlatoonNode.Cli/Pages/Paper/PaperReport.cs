using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Cli.Pages.Plots;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Studies.Paper;

namespace PlatoonNode.Cli.Pages.Paper;

/// <summary>The page of `platoon paper`: the verdict, then each experiment's claims and plots.</summary>
internal static class PaperReport
{
    private const string Title = "The paper, run through the firmware";

    public static OutputKind Kind { get; } = new("a page of `platoon paper`", Page.Opening, $"<title>{Title}</title>");

    public static Page Of(Chapter[] chapters)
    {
        Claim[] claims = [.. chapters.SelectMany(chapter => chapter.Claims)];
        Claim[] failed = [.. claims.Where(claim => !claim.Passed)];
        ChapterPlots[] plots = [.. chapters.Select(ChapterPlots.Of)];
        var body = Html.Of($"""
            <h1>{Title}</h1>
            <p class="muted">Zheng, Bian, Li and Li, “Cooperative Control of Heterogeneous Connected Vehicles with Directed Acyclic Interactions”,
            IEEE Intelligent Transportation Systems Magazine 13(2), 2021: Section V of the preprint, arXiv:1805.04304.
            Every car is a fixed-point node that exchanges real packets, at a 10 ms tick.
            Drag across a plot to zoom, and double-click to zoom out.</p>
            <section class="verdict {(failed.Length == 0 ? "good" : "bad")}">
            <h2>{claims.Length - failed.Length} of {claims.Length} claims hold</h2>
            <p>Each verdict is computed from the runs on this page. PF: a car hears the one ahead. TPF: the two ahead. PLF and TPLF: the leader as well.</p>
            {(failed.Length == 0 ? Html.Empty : Html.Of($"<ul>{failed.Select(claim => Html.Of($"<li>Fails: {claim.Statement} {claim.Measured}"))}</ul>"))}
            </section>
            {chapters.Zip(plots, Section)}
            <section class="card">
            <h2>Where we read the paper differently from its print</h2>
            <ul>
            <li>The leader's speed is 10 + (t − 3) m/s from 3 to 15 s, and starts at 10 m/s. The printed 10 + t and 20 m/s would make it jump.
            <li>The desired offset in the first form of the law has its sign reversed. We use the paper's tracking-error form.
            <li>û in the torque law is the robust command ũ.
            </ul>
            </section>
            """);
        return new Page(Title, body) { Plots = [.. plots.SelectMany(chapter => chapter.KnifeEdges.Append(chapter.Errors))] };
    }

    /// <summary>A sentence for the page and the terminal.</summary>
    public static string Explain(SettlingCell cell) =>
        $"{cell.Run.Topology} with epsilon = {cell.Epsilon} is a knife edge. Car {cell.Run.Summary.LastSwing!.Vehicle}'s last swing peaks at "
        + $"{cell.Run.Summary.LastSwing.HeightM:F4} m at {cell.Run.Summary.LastSwing.TimeS:F2} s, against a band of {Scenario.PaperBandM} m, "
        + $"and is {cell.ErrorAtPublishedM:F4} m at the published {cell.PublishedS:F2} s. Whether that one swing counts decides between the two times.";

    private static Html Section(Chapter chapter, ChapterPlots plots) => Html.Of($"""
        <section class="card">
        <h2>{chapter.Title}</h2>
        <p class="muted">{chapter.Setting}</p>
        <div class="scroll"><table>
        <tr><th class="text">Verdict<th class="text">The paper's claim, and our test<th class="text">Measured
        {chapter.Claims.Select(claim => Html.Of($"""
            <tr><td class="text"><span class="badge {(claim.Passed ? "good" : "bad")}">{(claim.Passed ? "pass" : "fail")}</span>
            <td class="text">{claim.Statement}<br><span class="muted">{claim.Test}</span><td class="text">{claim.Measured}
            """))}
        </table></div>
        {(chapter.TableTwo is { } table ? TableTwo(table, plots.KnifeEdges) : Html.Empty)}
        {plots.Errors.Markup()}
        <details><summary>Repeat these runs</summary><pre>{string.Join('\n', chapter.Plots.Select(plot => plot.Run.Command))}</pre></details>
        </section>
        """);

    private static Html TableTwo(SettlingCell[][] table, Plot[] knifeEdges) => Html.Of($"""
        <h3>Table II: the time from which every error stays within {Scenario.PaperBandM} m, in seconds</h3>
        <div class="scroll"><table>
        <tr><th>epsilon{table[0].Select(cell => Html.Of($"<th>{cell.Run.Topology}: paper<th class=text>ours"))}
        {table.Select(row => Html.Of($"<tr><td>{row[0].Epsilon}{row.Select(Cell)}"))}
        </table></div>
        {ChapterPlots.KnifeEdgesOf(table).Zip(knifeEdges, (cell, plot) => Html.Of($"<h3>Why one cell differs</h3><p>{Explain(cell)}</p>{plot.Markup()}"))}
        """);

    private static Html Cell(SettlingCell cell) => Html.Of($"""
        <td>{cell.PublishedS:F2}<td class="text {(cell.Matches ? "good" : cell.IsKnifeEdge ? "warn" : "bad")}">
        {Figures.Number(cell.OursS ?? double.NaN, 2)}{(cell.Matches ? "" : cell.IsKnifeEdge ? " (knife edge)" : " (differs)")}
        """);
}
