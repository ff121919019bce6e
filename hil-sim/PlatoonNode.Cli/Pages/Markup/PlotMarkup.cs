using PlatoonNode.Cli.Pages.Plots;

namespace PlatoonNode.Cli.Pages.Markup;

/// <summary>A plot's place in a page: its legend and its panels' headings, with the empty frames that plot.js draws in.</summary>
internal static class PlotMarkup
{
    /// <param name="buttons">More buttons for the right of the legend.</param>
    public static Html Markup(this Plot plot, Html? buttons = null) => Html.Of($"""
        <div id="{plot.Id}"><noscript><p class="warn">The plots need JavaScript.</p></noscript>
        {Toolbar(plot, buttons)}
        <div class="panels{(plot.InColumns ? " columns" : "")}">{plot.Panels.Select(panel => Frame(panel, plot.Chosen))}</div></div>
        """);

    private static Html Toolbar(Plot plot, Html? buttons)
    {
        // The fullest panel has every name, in its order.
        Series[] series = [.. plot.Panels.OrderByDescending(panel => panel.Series.Length).SelectMany(panel => panel.Series)];
        IEnumerable<Html> names = series.DistinctBy(one => one.Name).Select(one => Html.Of($"""
            <button type="button" value="{one.Name}" aria-pressed="true">{Colours.Swatch(one.Colour, one.IsDashed)}{one.Name}</button>
            """));
        IEnumerable<Html> choices = series.Select(one => one.Choice).Distinct()
            .Select(choice => Html.Of($"<option{(choice == plot.Chosen ? " selected" : "")}>{choice}</option>"));
        bool hasEstimates = Array.Exists(series, one => one.Estimates is not null);
        return series.Length == 0 ? Html.Empty : Html.Of($"""
            <div class="toolbar">{(plot.Chosen is null ? Html.Empty : Html.Of($"<label>Show <select>{choices}</select></label>"))}
            <span class="names">{names}</span><span class="tools">{buttons}
            {(hasEstimates ? Html.Of($"""<label><input type="checkbox" class="estimates" checked> Estimates</label>""") : Html.Empty)}
            <button type="button" class="zoom-out" disabled>Zoom out</button></span></div>
            """);
    }

    private static Html Frame(Panel panel, string? chosen) => Html.Of($"""
        <div class="panel" id="{panel.Id}"><h3>{panel.Title}{(chosen is null ? "" : $", {chosen}")} <span class="muted">{panel.Unit}</span></h3>
        <div class="frame"{(panel.HeightPx is { } px ? Html.Of($" style='height: {px}px'") : Html.Empty)}>
        <div class="plot"></div><div class="cursor" hidden></div><div class="readout"></div></div></div>
        """);
}
