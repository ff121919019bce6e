using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Cli.Pages.Plots;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Studies.Identifying;

namespace PlatoonNode.Cli.Pages.Fits;

/// <summary>The page of `identify --plot`: the model laid over the log.</summary>
/// <param name="toml">What the command prints.</param>
internal sealed class FitPage(MotorFit fit, FitFindings findings, string toml)
{
    private const string TitleEnd = " - platoon identify";

    public static OutputKind Kind { get; } = new("a page of `platoon identify`", Page.Opening, TitleEnd + "</title>");

    public Page ToPage()
    {
        string name = Path.GetFileName(fit.Log.Source);
        string headline = findings.Ok ? $"{findings.Keys.Count(key => key.Margin is not null)} of {findings.Keys.Count} values determined" : "Not fitted";
        Plot plot = Describe();
        Html body = Html.Of($"""
            <header><h1>{name}</h1><p class="muted">{findings.Rows}</p></header>
            <section class="verdict {(findings.Ok ? "good" : "bad")}"><h2>{headline}</h2>
            <p>{findings.Error} {findings.Failure}</p></section>
            <section class="card"><h2>The log and the model</h2>{plot.Markup()}</section>
            <section class="card"><h2>For the scenario</h2><pre>{toml}</pre></section>
            """);
        return new Page(name + TitleEnd, body) { Plots = [plot] };
    }

    private Plot Describe()
    {
        double[] timesS = fit.Log.TimesS;
        Axis time = Axis.Time with { Range = [timesS[0], timesS[^1]] };

        // A speed is the mean over a window of rows, so it stands at the window's middle.
        var middlesS = Floats.Of(timesS.Zip(timesS.Skip(fit.Log.WindowRows), (fromS, toS) => (fromS + toS) / 2));
        var logged = new Series("log", "muted", Floats.Of(fit.LoggedMps));
        var model = new Series("model", "accent", Floats.Of(fit.ModelMps)) { LinePx = 2 };
        var error = new Series("model − log", "bad", Floats.Of(fit.ModelMps.Zip(fit.LoggedMps, (modelMps, loggedMps) => modelMps - loggedMps)));
        var duty = new Series("duty", "ink", Floats.Of(fit.Log.Duties)) { IsStepped = true };
        Panel[] panels =
        [
            new("speed", "Speed", "m/s", time)
            {
                Xs = middlesS, Series = [model, timesS.Length < 1000 ? logged with { LinePx = 0, DotPx = 5 } : logged], HeightPx = 300,
            },
            new("error", "Error", "m/s", time) { Xs = middlesS, Series = [error], HeightPx = 130 },
            new("duty", "Duty", "", time) { Xs = Floats.Of(timesS), Series = [duty], HeightPx = 130 },
        ];
        return new("fit", panels);
    }
}
