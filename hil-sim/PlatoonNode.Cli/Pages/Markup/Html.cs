using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace PlatoonNode.Cli.Pages.Markup;

/// <summary>
/// Markup that is safe to put in a page. It can only be made from an interpolated string, whose holes are escaped
/// unless they are themselves <see cref="Html"/>: <c>Html.Of($"&lt;ul&gt;{names.Select(name => Html.Of($"&lt;li&gt;{name}"))}&lt;/ul&gt;")</c>.
/// It is a class because .NET has LINQ over classes compiled already, and would compile it anew for a struct in every run.
/// </summary>
internal sealed class Html
{
    private readonly string _markup;

    private Html(string markup) => _markup = markup;

    public static Html Empty { get; } = new("");

    public static Html Of(Builder markup) => new(markup.ToString());

    public override string ToString() => _markup;

    [InterpolatedStringHandler]
    internal readonly struct Builder(int literalLength, int formattedCount)
    {
        private readonly StringBuilder _text = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string markup) => _text.Append(markup);

        public void AppendFormatted<T>(T value, string? format = null) => _ = value switch
        {
            Html html => _text.Append(html.ToString()),
            IEnumerable<Html> parts => _text.AppendJoin('\n', parts),
            IFormattable number => _text.Append(WebUtility.HtmlEncode(number.ToString(format, CultureInfo.InvariantCulture))),
            _ => _text.Append(WebUtility.HtmlEncode(value?.ToString())),
        };

        public override string ToString() => _text.ToString();
    }
}
