using System.Text.Json;
using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Studies.Paper;

namespace PlatoonNode.Cli.Pages.Paper;

/// <summary>The page of `platoon paper`: the verdict, then each experiment's claims and plots.</summary>
internal static class PaperReport
{
    private const string Title = "The paper, run through the firmware";

    /// <summary>The errors swing over seconds, so this hides no peak.</summary>
    private const double PlotStepS = 0.1;

    public static OutputKind Kind { get; } = new("a page of `platoon paper`", Page.Opening, $"<title>{Title}</title>");

    public static Page Of(Chapter[] chapters)
    {
        Claim[] claims = [.. chapters.SelectMany(chapter => chapter.Claims)];
        Claim[] failed = [.. claims.Where(claim => !claim.Passed)];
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
            {chapters.Select(Section)}
            <section class="card">
            <h2>Where we read the paper differently from its print</h2>
            <ul>
            <li>The leader's speed is 10 + (t − 3) m/s from 3 to 15 s, and starts at 10 m/s. The printed 10 + t and 20 m/s would make it jump.
            <li>The desired offset in the first form of the law has its sign reversed. We use the paper's tracking-error form.
            <li>û in the torque law is the robust command ũ.
            </ul>
            </section>
            """);
        return new Page(Title, body) { Scripts = ["paper.js"], Data = json => WriteData(json, chapters) };
    }

    /// <summary>A sentence for the page and the terminal.</summary>
    public static string Explain(SettlingCell cell) =>
        $"{cell.Run.Topology} with epsilon = {cell.Epsilon} is a knife edge. Car {cell.Run.Summary.LastSwing!.Vehicle}'s last swing peaks at "
        + $"{cell.Run.Summary.LastSwing.HeightM:F4} m at {cell.Run.Summary.LastSwing.TimeS:F2} s, against a band of {Scenario.PaperBandM} m, "
        + $"and is {cell.ErrorAtPublishedM:F4} m at the published {cell.PublishedS:F2} s. Whether that one swing counts decides between the two times.";

    private static Html Section(Chapter chapter, int index) => Html.Of($"""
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
        {(chapter.TableTwo is { } table ? TableTwo(table) : Html.Empty)}
        <div class="columns">{chapter.Plots.Select((plot, i) => Html.Of($"""<div><h3>{plot.Title}</h3><div class="plot" id="errors-{index}-{i}"></div></div>"""))}</div>
        <details><summary>Repeat these runs</summary><pre>{string.Join('\n', chapter.Plots.Select(plot => plot.Run.Command))}</pre></details>
        </section>
        """);

    private static Html TableTwo(SettlingCell[][] table) => Html.Of($"""
        <h3>Table II: the time from which every error stays within {Scenario.PaperBandM} m, in seconds</h3>
        <div class="scroll"><table>
        <tr><th>epsilon{table[0].Select(cell => Html.Of($"<th>{cell.Run.Topology}: paper<th class=text>ours"))}
        {table.Select(row => Html.Of($"<tr><td>{row[0].Epsilon}{row.Select(Cell)}"))}
        </table></div>
        {KnifeEdges(table).Select((cell, i) => Html.Of($"""<h3>Why one cell differs</h3><p>{Explain(cell)}</p><div class="plot" id="edge-{i}"></div>"""))}
        """);

    private static Html Cell(SettlingCell cell) => Html.Of($"""
        <td>{cell.PublishedS:F2}<td class="text {(cell.Matches ? "good" : cell.IsKnifeEdge ? "warn" : "bad")}">
        {Figures.Number(cell.OursS ?? double.NaN, 2)}{(cell.Matches ? "" : cell.IsKnifeEdge ? " (knife edge)" : " (differs)")}
        """);

    private static IEnumerable<SettlingCell> KnifeEdges(SettlingCell[][] table) => table.SelectMany(row => row).Where(cell => cell.IsKnifeEdge);

    private static void WriteData(Utf8JsonWriter json, Chapter[] chapters)
    {
        json.WriteStartObject();
        json.WriteNumber("bandM", Scenario.PaperBandM);
        json.WriteNumber("stepS", PlotStepS);
        json.Objects("errors", chapters.SelectMany((chapter, index) => chapter.Plots.Select((plot, i) => (Id: $"errors-{index}-{i}", plot.Run))), plot =>
        {
            json.WriteString("id", plot.Id);
            json.Objects("cars", plot.Run.ErrorsM, errorsM => WriteSeries(json, errorsM.Where((_, tick) => tick % plot.Run.Tick(PlotStepS) == 0)));
        });
        json.Objects("edges", chapters.SelectMany(chapter => KnifeEdges(chapter.TableTwo ?? [])), cell =>
        {
            json.Number("publishedS", cell.PublishedS);
            json.Number("oursS", cell.OursS);
            WriteSeries(json, Enumerable.Range(0, (int)(cell.Run.EndS / PlotStepS)).Select(step => cell.Run.PeakErrorM(step * PlotStepS, step * PlotStepS)));
        });
        json.WriteEndObject();
    }

    private static void WriteSeries(Utf8JsonWriter json, IEnumerable<double> errorsM)
    {
        json.WriteStartArray("errorsM");
        foreach (double errorM in errorsM)
        {
            json.WriteNumberValue(Math.Round(errorM, 4));
        }

        json.WriteEndArray();
    }
}
