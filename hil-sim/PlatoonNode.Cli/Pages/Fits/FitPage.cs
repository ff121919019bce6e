using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Studies.Identifying;

namespace PlatoonNode.Cli.Pages.Fits;

/// <summary>The page of `identify --plot`: the model laid over the log.</summary>
internal sealed class FitPage(MotorFit fit, FitFindings findings)
{
    private const string TitleEnd = " - platoon identify";

    public static OutputKind Kind { get; } = new("a page of `platoon identify`", Page.Opening, TitleEnd + "</title>");

    public Page ToPage()
    {
        using var toml = new StringWriter { NewLine = "\n" };
        new FitOutput(fit, findings).PrintToml(toml);
        string name = Path.GetFileName(fit.Log.Source);
        string headline = findings.Ok ? $"{findings.Keys.Count(key => key.Margin is not null)} of {findings.Keys.Count} values determined" : "Not fitted";
        Html body = Html.Of($"""
            <header><h1>{name}</h1><p class="muted">{findings.Rows}</p></header>
            <section class="verdict {(findings.Ok ? "good" : "bad")}"><h2>{headline}</h2>
            <p>{findings.Error} {findings.Failure}</p></section>
            <section class="card"><h2>The log and the model</h2><div id="fit" style="height:560px"></div></section>
            <section class="card"><h2>For the scenario</h2><pre>{toml.ToString()}</pre></section>
            """);
        return new Page(name + TitleEnd, body) { Scripts = ["fit.js"], Data = WriteSeries };
    }

    private void WriteSeries(System.Text.Json.Utf8JsonWriter json)
    {
        double[] timesS = fit.Log.TimesS;
        json.WriteStartObject();
        json.Numbers("dutyTimes", timesS);
        json.Numbers("duties", fit.Log.Duties);
        json.Numbers("times", timesS.Zip(timesS.Skip(fit.Log.WindowRows), (fromS, toS) => (fromS + toS) / 2));
        json.Numbers("logged", fit.LoggedMps);
        json.Numbers("model", fit.ModelMps);
        json.WriteEndObject();
    }
}
