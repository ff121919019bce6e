using System.Text;
using System.Text.Json;
using PlatoonNode.Cli.Pages.Plots;

namespace PlatoonNode.Cli.Pages.Markup;

/// <summary>
/// One HTML file that opens offline. Every page has page.css, and the scripts that draw its plots.
/// Any .css or .js file in this project is embedded in the program, and is named here by its file name alone.
/// </summary>
internal sealed class Page(string title, Html body)
{
    public const string Opening = "<!doctype html>";

    // The page may load nothing, and may talk only to the server that sent it.
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; connect-src 'self'";

    /// <summary>The body has the markup of each.</summary>
    public Plot[] Plots { get; init; } = [];

    /// <summary>These need the whole of plotly.js, which is 4.9 MB. Its basic build is 1.1 MB.</summary>
    public bool HasHeatMaps { get; init; }

    public IReadOnlyList<string> Styles { get; init; } = [];

    /// <summary>These run in order, once the body and the data are there.</summary>
    public IReadOnlyList<string> Scripts { get; init; } = [];

    /// <summary>Writes one JSON value, which scripts get from <c>Page.data()</c>.</summary>
    public Action<Utf8JsonWriter>? Data { get; init; }

    public void WriteTo(Stream stream)
    {
        Write(stream, Opening + "\n" + Html.Of($"""
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{title}</title>

            """).ToString());
        Embed(stream, "style", ["page.css", "plot.css", .. Styles]);
        Write(stream, $"</head>\n<body>\n<main>\n{body}\n</main>\n");
        WriteJson(stream, "page-plots", json => JsonSerializer.Serialize(json, Plots, PlotJson.Default.PlotArray));
        WriteJson(stream, "page-data", Data ?? (json => json.WriteNullValue()));
        string plotly = HasHeatMaps ? "plotly.js" : "plotly-basic.js";
        Embed(stream, "script", [plotly, "page.js", "saving.js", "plot-figure.js", "plot-readout.js", "plot.js", .. Scripts]);
        Write(stream, "</body>\n</html>\n");
    }

    private static void WriteJson(Stream stream, string id, Action<Utf8JsonWriter> write)
    {
        // The writer's default encoder escapes '<', so no string in the data can end the element.
        Write(stream, $"""<script type="application/json" id="{id}">""");
        using (var json = new Utf8JsonWriter(stream))
        {
            write(json);
        }

        Write(stream, "</script>\n");
    }

    private static void Embed(Stream stream, string element, string[] names)
    {
        foreach (string name in names)
        {
            using Stream resource = typeof(Page).Assembly.GetManifestResourceStream(name)
                ?? throw new InvalidOperationException($"{name} is not embedded in this build.");
            Write(stream, $"<{element}>\n");
            resource.CopyTo(stream);
            Write(stream, $"\n</{element}>\n");
        }
    }

    private static void Write(Stream stream, string markup) => stream.Write(Encoding.UTF8.GetBytes(markup));
}
