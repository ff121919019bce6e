using System.Text.RegularExpressions;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>What the user says where a file of points does not. A column is a name, or a number from 1.</summary>
internal sealed record PointOptions(string? Sheet = null, string? XColumn = null, string? YColumn = null, char? DecimalMark = null, double? UnitM = null);

/// <summary>The columns x and y of a table, and the line of the file that each point is on.</summary>
/// <param name="Origin">The columns and how they were read, as in: x from column 1 "x_m" in m, y from column 2 "y_m" in m.</param>
internal sealed partial record PointTable(double[] XsM, double[] YsM, int[] Lines, string Origin)
{
    /// <summary>Fewer would be the corners of a shape, and no samples of a curve.</summary>
    public const int Fewest = 8;

    public const int Most = 100_000;

    public static PointTable Read(TableFile file, PointOptions options)
    {
        TextTable table = file.Choose(new SpeedLogOptions { Sheet = options.Sheet }).ToTable();

        // Words below the last point are a footer. Above a point they are damage.
        List<Row> rows = [.. table.Data().Take(Most + 1)];
        rows = rows[..(rows.FindLastIndex(row => Cell.IsValue(row[0]) || (row.Cells.Count(Cell.IsValue) > 1 && !Samples.Totals().IsMatch(row[0]))) + 1)];

        // pandas heads columns that have no names with their numbers, and its index with nothing.
        if (!table.HasHeader && rows is [var top, ..] && top.Cells.SkipWhile(cell => cell == "").Index().All(cell => cell.Item == $"{cell.Index}"))
        {
            rows = top[0] == "" ? rows[1..] : throw table.Refuse(top.Line, "this row may be a point, or the numbers that pandas writes as a header. "
                + "If it is a header, put the columns' names there, such as x_m and y_m. If it is a point, add those names above it.");
        }

        if (rows.Count is < Fewest or > Most)
        {
            throw table.Refuse(0, $"a track needs from {Fewest} to {Most} points, and this file has {(rows.Count > Most ? "more" : rows.Count)}.");
        }

        int x = options.XColumn is { } xName ? table.Find(xName, "x_column") : Find(table, rows, 'x');
        int y = options.YColumn is { } yName ? table.Find(yName, "y_column") : Find(table, rows, 'y');
        var (xCells, yCells, lines) = (new CellList(), new CellList(), rows.ConvertAll(row => row.Line));
        foreach (Row row in rows)
        {
            xCells.Add(row[x]);
            yCells.Add(row[y]);
        }

        var numbers = new NumberCells(table, lines, [xCells, yCells], options.DecimalMark, "decimal_mark");
        var (xUnit, yUnit) = (UnitOf(table, x, options.UnitM), UnitOf(table, y, options.UnitM));
        double[] Metres(CellList cells, int column, double unitM)
        {
            double[] values = Array.ConvertAll(numbers.Read(cells, column), value => unitM * value);
            return values.Min() < values.Max() ? values : throw table.Refuse(0, $"column {table.Describe(column)} never changes. Set x_column and y_column.");
        }

        return new(Metres(xCells, x, xUnit.M), Metres(yCells, y, yUnit.M), [.. lines],
            $"x from column {table.Describe(x)} in {xUnit.Words}, y from column {table.Describe(y)} in {yUnit.Words}");
    }

    /// <summary>Metres are assumed only where neither the name nor anything else in the file could mean another unit.</summary>
    private static (double M, string Words) UnitOf(TextTable table, int column, double? givenM)
    {
        ColumnName name = table.Columns[column];
        if (name.LengthUnitM is { } statedM && givenM is not null && givenM != statedM)
        {
            throw table.Refuse(0, $"unit_m = {givenM}, but column {table.Describe(column)} is in units of {statedM} m. Remove unit_m, or correct the header.");
        }

        if ((givenM ?? name.LengthUnitM) is { } unitM)
        {
            return (unitM, unitM == 1 ? "m" : $"units of {unitM} m");
        }

        string? doubt = table.HasHeader && !name.IsPlainAxis ? "" : OtherLength().Match(table.Text) is { Success: true } word
            ? $", since {UserText.Quote(word.Value)} stands in the file" : null;
        return doubt is null ? (1, "m (assumed)")
            : throw table.Refuse(0, $"the unit of column {table.Describe(column)} is unclear{doubt}. If it holds lengths, and not degrees, "
                + "set unit_m to the metres in one unit, such as 1, or 0.01 for cm. Any scale is applied as well.");
    }

    /// <summary>
    /// By a name that says no more than the axis and a unit. With no header, x and y are the first two columns that both rise and fall more than once,
    /// as an index, a time or a distance along the line does not, even if it starts again in the closing row.
    /// </summary>
    private static int Find(TextTable table, List<Row> rows, char axis)
    {
        bool Turns(int column)
        {
            double[] values = [.. rows.Select(row => Numeral.Parse(row[column], '.') ?? Numeral.Parse(row[column], ',')).OfType<double>()];
            return values.Zip(values.Skip(1), (from, to) => Math.Sign(to - from)).CountBy(sign => sign).Count(way => way.Key != 0 && way.Value > 1) == 2;
        }

        int[] found = table.HasHeader ? table.Where(name => name.Axis == axis && name.IsPlainAxis)
            : [.. Enumerable.Range(0, table.Columns.Count).Where(Turns).Skip(axis - 'x').Take(1)];
        return found is [int only] ? only : throw table.Refuse(0, $"it is unclear which column holds the points' {axis}. "
            + $"Set x_column and y_column, each to the name or number of one: {table.Describe(table.Where(_ => true))}.");
    }

    [GeneratedRegex(@"(?<!\p{L})([mcdkuµ]m|ft|f(ee|oo)t|inch(es)?|(?<=[(\[_]|units?\W+)in|yds?|yards?"
        + @"|px|pixels?|(milli|centi|deci|kilo)met\p{L}+)(?!\p{L}|[/_]h)", RegexOptions.IgnoreCase)]
    private static partial Regex OtherLength();
}
