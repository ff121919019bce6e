using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>Notices that a table holds several vehicles or quantities, and finds the column that tells them apart.</summary>
internal sealed class Series(TextTable table, SpeedLogOptions options, SpeedColumns chosen, Samples samples, double[] timesS, double[] speeds)
{
    private const int MostCells = 1_000_000;

    /// <summary>
    /// Series that take turns, each with times of its own, would otherwise pass for one that jumps about. A column's name is not
    /// proof, since "Id" may be a current and "PID" a controller's output: the speed must be much smoother within each label.
    /// </summary>
    public string? NamedAndMixed() => Advice(table.Where(name => name.IsLabel), labels =>
    {
        double Variation(IEnumerable<int> rows) => rows.Zip(rows.Skip(1), (before, after) => Math.Abs(speeds[after] - speeds[before])).Sum();
        IEnumerable<int> all = Enumerable.Range(0, labels.Length);
        return all.Skip(1).Count(row => labels[row] != labels[row - 1]) >= 2 * labels.Distinct().Count()
            && all.GroupBy(row => labels[row]).Sum(Variation) < Variation(all) / 2;
    });

    /// <summary>For times that do not rise: a column for each of whose values they do.</summary>
    public string? ThatOrderTheTimes() => Advice(table.Where(_ => true), labels =>
    {
        Dictionary<string, double> lastS = [];
        foreach (var (row, label) in labels.Index())
        {
            if (timesS[row] <= lastS.GetValueOrDefault(label, double.NegativeInfinity))
            {
                return false;
            }

            lastS[label] = timesS[row];
        }

        return timesS.Take(labels.Length).Zip(timesS[1..labels.Length]).Any(step => step.Second <= step.First);
    });

    /// <param name="separates">Judges a column by its cells, sample for sample.</param>
    private string? Advice(int[] columns, Func<string[], bool> separates)
    {
        columns = [.. columns.Except([chosen.Time, chosen.Speed, .. samples.Filter.Columns])];
        if (columns.Length == 0)
        {
            return null;
        }

        Row[] rows = [.. table.Data().Where(row => samples.Lines.BinarySearch(row.Line) >= 0).Take(MostCells / table.Columns.Count)];
        return columns
            .Select(column => (Column: column, Cells: Array.ConvertAll(rows, row => row[column])))
            .Select(found => (found.Column, found.Cells, Values: found.Cells.Distinct().ToArray()))
            .Where(found => found.Values.Length > 1 && found.Values.Length <= rows.Length / 2 && separates(found.Cells))
            .OrderBy(found => (!table.Columns[found.Column].IsLabel, found.Values.Length))
            .Select(found => Advice(found.Column, found.Values))
            .FirstOrDefault();
    }

    private string Advice(int column, string[] values)
    {
        string example = Array.Find(values, value => new ColumnName(value).IsSpeed) ?? values[0];
        string name = table.Columns[column].Text is { Length: > 0 } text ? text : $"{column + 1}";
        return name.Contains("sec", StringComparison.OrdinalIgnoreCase)
            ? $"Column {table.Describe(column)} seems to hold fractions of a second. Add them to the times, in one column."
            : $"The file seems to hold several vehicles or quantities, since column {table.Describe(column)} has {UserText.List(values.Select(UserText.Quote), "and")}. "
                + $"Choose one with {options.Spell("where")}{(options.AsFlags ? " " : " = ")}{UserText.Quote($"{name}={example}")}.";
    }
}
