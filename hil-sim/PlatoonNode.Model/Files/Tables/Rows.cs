using System.Text.RegularExpressions;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>One line of a table, without its comment mark and its trailing empty cells.</summary>
internal sealed record Row(int Line, string Text, string[] Cells, bool IsComment)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Cuts text into rows and cells, with quoting as in RFC 4180.</summary>
internal static partial class Rows
{
    /// <summary>As a separator, any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>A quote that is not closed within this many characters is only a character.</summary>
    private const int LongestQuote = 4096;

    /// <summary>In order of preference, where several fit.</summary>
    public static IReadOnlyList<char> Separators { get; } = ['\t', ';', '|', ',', Blanks];

    /// <summary>Every row that has a cell.</summary>
    public static IEnumerable<Row> Read(string text, char separator)
    {
        for (int start = 0, line = 1; start < text.Length;)
        {
            int end = EndOfLine(text, start);
            string content = text[start..end];
            Match mark = CommentMark().Match(content);
            string[] cells = mark.Success ? Split(content[mark.Length..], separator) : Split(text, start, separator, ref end);
            if (cells.Length > 0)
            {
                yield return new Row(line, content[mark.Length..], cells, mark.Success);
            }

            line += 1 + text.AsSpan(start, end - start).Count('\n');
            start = end + 1;
        }
    }

    public static string[] Split(string line, char separator)
    {
        int end = line.Length;
        return Split(line, 0, separator, ref end);
    }

    private static int EndOfLine(string text, int from) => text.IndexOf('\n', from) is >= 0 and int end ? end : text.Length;

    /// <param name="end">The end of the line, which moves on where a quoted cell holds a line break.</param>
    private static string[] Split(string text, int at, char separator, ref int end)
    {
        List<string> cells = [];
        for (; at < end; at++)
        {
            while (at < end && text[at] is ' ' or '\t' && (separator == Blanks || text[at] != separator))
            {
                at++;
            }

            string quoted = "";
            if (at < end && text[at] == '"' && Quoted().Match(text, at, Math.Min(LongestQuote, text.Length - at)) is { Success: true } quote)
            {
                quoted = quote.Value[1..^1].Replace("\"\"", "\"");
                at += quote.Length;
                end = at > end ? EndOfLine(text, at) : end;
            }

            int start = at;
            for (; at < end && text[at] != separator && !(separator == Blanks && text[at] == '\t'); at++)
            {
                if (text[at] == '#' && at > 0 && text[at - 1] is ' ' or '\t' && at + 1 < end && text[at + 1] == ' ' && EndsInDigit(text, at))
                {
                    break;
                }
            }

            Add(cells, (quoted + text[start..at]).Trim(), separator);
            at = at < end && text[at] == '#' ? end : at;
        }

        return [.. cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)]];
    }

    /// <summary>Only after a number does "# " begin a remark: in a header it may be part of a name.</summary>
    private static bool EndsInDigit(string text, int at) => text.AsSpan(0, at).TrimEnd() is [.., >= '0' and <= '9'];

    private static void Add(List<string> cells, string cell, char separator)
    {
        // Where blanks separate cells, "2024-03-04 10:00:00" is still one.
        if (separator == Blanks && cells.Count > 0 && cell.Contains(':') && Stamp.Parse(cells[^1]) is { HasClock: false })
        {
            cells[^1] += " " + cell;
        }
        else
        {
            cells.Add(cell);
        }
    }

    /// <summary>A spreadsheet's #N/A or #DIV/0! is a cell that went wrong, not a comment.</summary>
    [GeneratedRegex(@"^\s*(#(?!N/A|[A-Z/0]+[!?])#*|%+|//|```)")]
    private static partial Regex CommentMark();

    [GeneratedRegex("^\"(?>[^\"]|\"\")*\"")]
    private static partial Regex Quoted();
}
