using System.Text.RegularExpressions;
using Sylvan.Data.Csv;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>One line of a table, without its comment mark and its trailing empty cells.</summary>
internal sealed record Row(int Line, string Text, string[] Cells, bool IsComment)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>The rows of a text. Comments and padding, which CSV does not have, are taken off before the library cuts it into cells.</summary>
internal static partial class Rows
{
    /// <summary>As a separator, any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>A spreadsheet's #N/A or #DIV/0! is a cell that went wrong, not a comment.</summary>
    private const string Mark = @"^[ \t]*(#(?!N/A|[A-Z/0]+[!?])#*|%+|//|```)";

    /// <summary>In order of preference, where several fit.</summary>
    public static IReadOnlyList<char> Separators { get; } = ['\t', ';', '|', ',', Blanks];

    /// <summary>Every row that has a cell.</summary>
    public static IEnumerable<Row> Read(string text, char separator)
    {
        using var lines = new StringReader(text);
        using CsvDataReader csv = Open(Comment().Replace(text, "${quoted}"), separator);
        for (int number = 1; lines.ReadLine() is { } line; number++)
        {
            string[] cells = NextCells(csv, separator);
            Match mark = CommentMark().Match(line);
            cells = mark.Success ? Split(line[mark.Length..], separator) : cells;
            if (cells.Length > 0)
            {
                yield return new Row(number, line[mark.Length..], cells, mark.Success);
            }

            // A quoted cell may run over several lines.
            for (int more = csv.GetRawRecordSpan().TrimEnd('\n').Count('\n'); more > 0; more--, number++)
            {
                lines.ReadLine();
            }
        }
    }

    public static string[] Split(string line, char separator)
    {
        using CsvDataReader csv = Open(line, separator);
        return NextCells(csv, separator);
    }

    /// <summary>In the lax style, a quote inside a cell is only a character, as in 48°51'24"N.</summary>
    private static CsvDataReader Open(string text, char separator) => CsvDataReader.Create(
        new StringReader(separator == Blanks ? SpareBlanks().Replace(text.Replace('\t', ' '), "") : BlanksBeforeQuote().Replace(text, "")),
        new() { Delimiter = separator, CsvStyle = CsvStyle.Lax, HasHeaders = false, Comment = '\0', MaxBufferSize = 2 * TextTable.LimitBytes });

    private static string[] NextCells(CsvDataReader csv, char separator)
    {
        List<string> cells = [];
        for (int column = 0, count = csv.Read() ? csv.RowFieldCount : 0; column < count; column++)
        {
            // Where blanks separate cells, "2024-03-04 10:00:00" is still one.
            string cell = csv.GetString(column).Trim();
            if (separator == Blanks && cells.Count > 0 && cell.Contains(':') && Stamp.Parse(cells[^1]) is { HasClock: false })
            {
                cells[^1] += " " + cell;
            }
            else
            {
                cells.Add(cell);
            }
        }

        return [.. cells[..(cells.FindLastIndex(cell => cell.Length > 0) + 1)]];
    }

    [GeneratedRegex(Mark)]
    private static partial Regex CommentMark();

    /// <summary>A whole line, or a remark after a number: elsewhere "# " may be part of a name. A quoted cell is matched only to be passed over.</summary>
    [GeneratedRegex(Mark + """.*|# (?<=[0-9][ \t]+# ).*|(?<quoted>(?<=^|[\t;|, ])("[^"]*")+)""", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex("(?<=^| ) +", RegexOptions.Multiline)]
    private static partial Regex SpareBlanks();

    [GeneratedRegex("""(?<=^|[\t;|,]) +(?=")""", RegexOptions.Multiline)]
    private static partial Regex BlanksBeforeQuote();
}
