using PlatoonNode.Model.Files.Text;
using Tomlyn;
using Tomlyn.Parsing;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>Builds settings that know their lines from Tomlyn's event stream, which needs no reflection and so starts quickly.</summary>
internal sealed class TomlTree
{
    private const int Deepest = 8;

    private readonly TomlParser _parser;
    private readonly Problems _problems;

    private TomlTree(string text, Problems problems)
    {
        // The added lines give a [[header]] on the last line a token after it, by which its own line is known.
        _parser = TomlParser.Create(text + "\n\n", new TomlParserOptions { DecodeScalars = true });
        _problems = problems;
    }

    /// <summary>Nothing after a syntax error can be trusted, so that is refused at once.</summary>
    public static SettingTable Parse(string text, Problems problems)
    {
        var tree = new TomlTree(text, problems);
        try
        {
            return tree.ReadDocument();
        }
        catch (TomlException failure)
        {
            var first = failure.Diagnostics.Count > 0 ? failure.Diagnostics[0] : null;
            int line = failure.Line ?? (first?.Span.Start.Line + 1) ?? 0;

            // What is left open at the end of the file is put on its last line.
            line = Math.Min(Math.Max(line, tree._parser.Current.Line), text.AsSpan().TrimEnd().Count('\n') + 1);
            string written = text.Split('\n', line + 1).ElementAtOrDefault(line - 1)?.Trim() ?? "";
            string cause = UserText.Printable(first?.Message ?? failure.Message).TrimEnd('.');
            problems.Add(line, $"{UserText.Quote(written)} is not valid TOML: {cause[..Math.Min(cause.Length, 200)]}.{Hint(written)}");
            throw problems.Refusal();
        }
    }

    /// <summary>A value as typed on a command line, where text needs no quotes.</summary>
    public static object ParseValue(string text)
    {
        try
        {
            SettingTable table = new TomlTree($"value = {text}", new Problems("")).ReadDocument();
            return table.Entries.Count == 1 ? table["value"]!.Value : text;
        }
        catch (TomlException)
        {
            return text;
        }
    }

    private static string Hint(string line)
    {
        string value = line[(line.IndexOf('=') + 1)..].Split('#')[0].Trim();
        return line.AsSpan().ContainsAny("“”„‘’") ? " Use straight quotes."
            : line.AsSpan().ContainsAny("−–") ? " Use a plain minus sign."
            : line.AsSpan().ContainsAny("\u00A0\u202F\u200B") ? " It holds a non-breaking or invisible space: type the line again."
            : !line.Contains('=') ? " Write key = value, and begin a comment with #."
            : value.Contains('\\') ? " Put a path with backslashes in single quotes."
            : value.ToLowerInvariant() is "true" or "false" or "yes" or "no" or "on" or "off" ? " Write true or false."
            : value is [>= 'A' and <= 'Z' or >= 'a' and <= 'z', ..] ? " Put text in quotes."
            : value is [>= '0' and <= '9' or '.' or '-', ..] ? " Write a number as 0.5, with a point and no unit."
            : "";
    }

    private SettingTable ReadDocument()
    {
        var root = new SettingTable(0);
        while (Next().Kind != TomlParseEventKind.StartTable)
        {
        }

        ReadTable(root, 0);
        return root;
    }

    private TomlParseEvent Next() => _parser.MoveNext() ? _parser.Current : throw new TomlException("the file ends too early");

    private void ReadTable(SettingTable table, int depth)
    {
        while (Next() is { Kind: TomlParseEventKind.PropertyName } name)
        {
            string key = _parser.GetPropertyName();
            TomlParseEvent start = Next();
            Setting? earlier = table[key];

            // A [header] has no span. It may go on with a table or a [[list]] that an earlier one began.
            switch (start.Span is null ? earlier?.Value : null, start.Kind)
            {
                case (SettingTable begun, TomlParseEventKind.StartTable):
                    ReadTable(begun, depth + 1);
                    break;
                case (List<Setting> list, TomlParseEventKind.StartArray):
                    ReadList(list, name.Line, depth + 1);
                    break;
                default:
                    if (!table.Entries.TryAdd(key, ReadValue(start, name.Line, depth + 1)))
                    {
                        _problems.Add(name.Line, $"{UserText.Quote(key)} is already given on line {earlier!.Line}. Remove one of the two.");
                    }

                    break;
            }
        }
    }

    private List<Setting> ReadList(List<Setting> items, int line, int depth)
    {
        while (Next() is { Kind: not TomlParseEventKind.EndArray } start)
        {
            items.Add(ReadValue(start, start.Line > 0 ? start.Line : line, depth + 1));

            // The end of one [[header]]'s table is reported on the line below the next header.
            line = Math.Max(line, _parser.Current.Line - 1);
        }

        return items;
    }

    private Setting ReadValue(TomlParseEvent start, int line, int depth)
    {
        if (depth > Deepest)
        {
            throw new TomlException("tables or lists are nested too deeply");
        }

        if (start.Kind == TomlParseEventKind.StartTable)
        {
            var table = new SettingTable(line);
            ReadTable(table, depth);
            return new Setting(table, line);
        }

        object value = start.Kind switch
        {
            TomlParseEventKind.StartArray => ReadList([], line, depth),
            TomlParseEventKind.String => _parser.GetString(),
            TomlParseEventKind.Integer => start.GetInt64(),
            TomlParseEventKind.Float => start.GetDouble(),
            TomlParseEventKind.Boolean => start.GetBoolean(),
            _ => start.GetTomlDateTime(),
        };
        return new Setting(value, line);
    }
}
