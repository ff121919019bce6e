using System.Text;
using System.Text.Json;

namespace PlatoonNode.Cli.Pages.Markup;

/// <summary>The build of plotly.js that a page carries.</summary>
internal enum Charts
{
    None,

    /// <summary>Scatter, bar and pie traces: 1.1 MB.</summary>
    Basic,

    /// <summary>Heat maps and every other trace too: 4.9 MB.</summary>
    Full,
}

/// <summary>
/// One HTML file that opens offline. Every page has page.css, page.js and saving.js.
/// Any .css or .js file in this project is embedded in the program, and is named here by its file name alone.
/// </summary>
internal sealed class Page(string title, Html body)
{
    public const string Opening = "<!doctype html>";

    // The page may load nothing, and may talk only to the server that sent it.
    private const string Policy =
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; connect-src 'self'";

    public Charts Charts { get; init; } = Charts.Basic;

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
        Embed(stream, "style", ["page.css", .. Styles]);
        Write(stream, $"</head>\n<body>\n<main>\n{body}\n</main>\n");
        if (Data is not null)
        {
            // The writer's default encoder escapes '<', so no string in the data can end the element.
            Write(stream, """<script type="application/json" id="page-data">""");
            using (var json = new Utf8JsonWriter(stream))
            {
                Data(json);
            }

            Write(stream, "</script>\n");
        }

        string[] plotly = Charts switch { Charts.Basic => ["plotly-basic.js"], Charts.Full => ["plotly.js"], _ => [] };
        Embed(stream, "script", [.. plotly, "page.js", "saving.js", .. Scripts]);
        Write(stream, "</body>\n</html>\n");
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
