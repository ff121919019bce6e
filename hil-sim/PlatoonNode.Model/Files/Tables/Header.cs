using System.Text.RegularExpressions;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>Finds the columns' names among the titles, comments and units above a table's data.</summary>
internal static partial class Header
{
    /// <summary>Null where the table has none.</summary>
    public static ColumnName[]? Find(IReadOnlyList<Row> above, int width, char separator)
    {
        var lines = above.Reverse().Take(50).Select(row => (row.IsComment, Names: Names(row, width, separator))).Where(line => line.Names is not null).ToList();

        // A comment is a header, as NumPy writes one, only where there is no other and it begins with the time.
        List<ColumnName[]> rows = [.. lines.Where(line => !line.IsComment).Select(line => line.Names!)];
        rows = rows.Exists(SaysSomething) ? rows : [.. lines.Where(line => line.IsComment && line.Names![0].IsTime).Select(line => line.Names!), .. rows];
        return rows switch
        {
            [var units, var names, ..] when AreUnits(units, names) =>
                [.. names.Select((name, i) => new ColumnName(name.Text, units.ElementAtOrDefault(i)?.Text ?? ""))],
            _ => rows.Find(SaysSomething) ?? rows.FirstOrDefault(),
        };
    }

    /// <summary>Below a row of names, "V" is volts and not a speed.</summary>
    private static bool AreUnits(ColumnName[] cells, ColumnName[] above) => cells.Any(cell => cell.IsUnit)
        && cells.All(cell => cell.IsUnit || !(cell.IsTime || cell.IsSpeed) || (cell.Text == "V" && above.Any(name => name.IsPlainTime)));

    private static bool SaysSomething(ColumnName[] names) => names.Any(name => name.IsTime || name.IsSpeed);

    /// <summary>A header is often typed by hand, with other separators than the data's. The cut that fits the data counts.</summary>
    private static ColumnName[]? Names(Row row, int width, char separator)
    {
        string text = row.Cells.Length == 1 ? row.Cells[0] : row.Text.Trim();
        string[]? cells = row.Cells.Length == width ? row.Cells
            : text.Length > 2000 ? null
            : Cuts(text, separator).FirstOrDefault(cut => cut.Length == width && Array.Exists(cut, cell => new ColumnName(cell).IsTime));
        cells ??= row.Cells.Length > 1 && separator != Rows.Blanks ? row.Cells : null;
        ColumnName[]? names = cells?.Select(cell => new ColumnName(cell)).ToArray();
        return names is not null && (names.Length >= width || SaysSomething(names)) ? names : null;
    }

    private static IEnumerable<string[]> Cuts(string text, char separator)
    {
        yield return AfterUnit().Split(text);
        yield return WideGap().Split(text);

        // A header that the data's own separator cuts well is wider because the first row's last cells are empty.
        if (separator == Rows.Blanks || Rows.Split(text, separator).Length == 1)
        {
            foreach (char other in Rows.Separators)
            {
                yield return Rows.Split(text, other);
            }
        }
    }

    /// <summary>"Test Time, secs Target Speed, mph" and "Time (s) Speed (km/h)".</summary>
    [GeneratedRegex(@"(?<=[)\]]|\b(?:s|secs?|seconds|ms|min|mph|km/h))\s+(?=\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex AfterUnit();

    [GeneratedRegex(@" {2,}")]
    private static partial Regex WideGap();
}
