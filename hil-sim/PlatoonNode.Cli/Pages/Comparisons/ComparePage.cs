using System.Text.Json;
using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Studies.Comparing;

namespace PlatoonNode.Cli.Pages.Comparisons;

/// <summary>The page of `platoon compare`. The plots are drawn by compare.js.</summary>
internal sealed class ComparePage(Comparison comparison)
{
    private const string Title = "Runs compared";
    private const int MostKeys = 200;

    /// <summary>A longer series is cut into half as many stretches, each with its least and its greatest value.</summary>
    private const int MostPoints = 6144;

    private readonly IReadOnlyList<ComparedRun> _runs = comparison.Runs;

    /// <summary>The indices of the quantities that some trace has.</summary>
    private readonly int[] _quantities =
    [
        .. Enumerable.Range(0, Quantity.All.Count)
            .Where(quantity => comparison.Runs.Any(run => comparison.Cars.Any(car => run.Trace?[car]?.Values[quantity].Exists(float.IsFinite) == true))),
    ];

    public static OutputKind Kind { get; } = new("a page of `platoon compare`", Page.Opening, $"<title>{Title}</title>");

    public Page ToPage()
    {
        var body = Html.Of($"""
            <h1>{Title}</h1>
            {comparison.Remarks().Select(remark => Html.Of($"""<p class="warn">{remark}</p>"""))}
            <div class="columns">
            <section class="card"><h2>Figures</h2><p class="muted">Where the cars differ, each is the worst follower's.</p>
            {Table("figures", "", _runs, comparison.FigureRows())}
            {_runs.SelectMany(run => run.Summary.Reasons, (run, reason) => Html.Of($"""<p class="bad">{run.Name}: {reason}</p>"""))}</section>
            <section class="card"><h2>Keys that differ</h2>{Keys()}</section>
            </div>
            {(_quantities.Length == 0 ? Html.Empty : Plots())}
            {Deviations()}
            <footer>Made by PlatoonNode {Product.Version}. Plots by plotly.js (MIT licence).</footer>
            """);
        return new Page(Title, body) { Styles = ["compare.css"], Scripts = ["compare.js"], Data = Write };
    }

    private static string CarName(int car) => car == 0 ? "leader" : $"car {car}";

    /// <summary>The samples to draw, in their order.</summary>
    private static int[] Thinned(List<float> values) => values.Count <= MostPoints ? [.. Enumerable.Range(0, values.Count)] :
    [
        .. Enumerable.Range(0, values.Count).Chunk(((2 * values.Count) + MostPoints - 1) / MostPoints).SelectMany(stretch =>
        {
            int[] known = stretch.Where(i => float.IsFinite(values[i])).DefaultIfEmpty(stretch[0]).ToArray();
            return new[] { known.MinBy(i => values[i]), known.MaxBy(i => values[i]) }.Order();
        }),
    ];

    private Html Table(string id, string corner, IEnumerable<ComparedRun> runs, IEnumerable<(string Name, string[] Cells)> rows) => Html.Of($"""
        <div class="scroll"><table id="{id}">
        <thead><tr><th class="text">{corner}{runs.Select(run => Html.Of($"""<th data-run="{_runs.Index().First(one => ReferenceEquals(one.Item, run)).Index}">{run.Name}</th>"""))}</thead>
        <tbody>{rows.Select(row => Html.Of($"""<tr><td class="text">{row.Name}{row.Cells.Select(cell => Html.Of($"<td>{cell}"))}"""))}</tbody></table></div>
        """);

    private Html Keys() => comparison.Keys.Length == 0
        ? Html.Of($"""<p class="muted">None of the keys that these runs record.</p>""")
        : Html.Of($"""
            <p class="muted">A default counts as a value, and a dash is not known.{(comparison.Keys.Length > MostKeys ? $" These are the first {MostKeys} of {comparison.Keys.Length:N0}." : "")}</p>
            {Table("keys", "Key", _runs, comparison.Keys.Take(MostKeys).Select(row => (row.Key, Array.ConvertAll(row.Values, value => value ?? "-"))))}
            """);

    private Html Plots()
    {
        // The last car that every run has is where most differences have added up.
        int chosen = comparison.Cars.LastOrDefault(car => _runs.All(run => car < run.Summary.Cars));
        return Html.Of($"""
            <section class="card">
            <h2>Over time</h2>
            <p class="muted">Drag across a plot to zoom, and double-click to zoom out. Click a run to hide it. A long run keeps the least and greatest value of each stretch of time.</p>
            <noscript><p class="warn">The plots need JavaScript.</p></noscript>
            <div class="toolbar"><label>Show <select id="car">
            {comparison.Cars.Select(car => Html.Of($"""<option value="{car}"{(car == chosen ? " selected" : "")}>{CarName(car)}</option>"""))}</select></label>
            {_runs.Select((run, i) => run.Trace is null ? Html.Empty : Html.Of($"""<button type="button" data-run="{i}" aria-pressed="true">{run.Name}</button>"""))}</div>
            {_quantities.Select(i => Quantity.All[i]).Select(quantity => Html.Of($"""
                <div id="{quantity.Column}" data-title="{quantity.Title}"><h3>{quantity.Title} <span class="muted">{quantity.Unit}</span></h3><div class="plot"></div></div>
                """))}
            </section>
            """);
    }

    private Html Deviations()
    {
        Html Of(int quantity)
        {
            var rows = comparison.Cars.Select(car => (Name: CarName(car), Cells: _runs.Skip(1).Select(run => comparison.DeviationOf(run, car, quantity) is { } apart
                ? $"{Figures.Number(apart.Rms)} ({Figures.Number(apart.Peak)})" : "-").ToArray())).Where(row => row.Cells.Any(cell => cell != "-"));
            return Html.Of($"<div>{Table($"apart-{Quantity.All[quantity].Column}", $"{Quantity.All[quantity].Title}, {Quantity.All[quantity].Unit}", _runs.Skip(1), rows)}</div>");
        }

        return _runs[0].Trace is null || _runs.Skip(1).All(run => run.Trace is null) ? Html.Empty : Html.Of($"""
            <section class="card"><h2>Difference from {_runs[0].Name}</h2>
            <p class="muted">The RMS of the difference over the time that both runs cover, and in brackets its peak.</p>
            <div class="columns">{Of(Quantity.Speed)}{Of(Quantity.Gap)}</div></section>
            """);
    }

    private void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.Objects("runs", _runs, run =>
        {
            json.WriteString("name", run.Name);
            json.Objects("cars", comparison.Cars.Where(car => run.Trace?[car] is not null), car =>
            {
                json.WriteNumber("id", car);
                CarTrace trace = run.Trace![car]!;
                foreach (int quantity in _quantities.Where(quantity => trace.Values[quantity].Exists(float.IsFinite)))
                {
                    json.Object(Quantity.All[quantity].Column, Thinned(trace.Values[quantity]), shown =>
                    {
                        json.Floats("x", shown.Length, i => (float)(trace.TimesS[shown[i]] + run.ShiftS));
                        json.Floats("y", shown.Length, i => trace.Values[quantity][shown[i]]);
                    });
                }
            });
        });
        json.WriteEndObject();
    }
}
