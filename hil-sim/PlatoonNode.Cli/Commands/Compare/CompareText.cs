using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Studies.Comparing;

namespace PlatoonNode.Cli.Commands;

/// <summary>What `compare` prints: a column for each run.</summary>
internal static class CompareText
{
    private const int MostKeys = 12;
    private const int WidestCell = 28;

    public static void Print(TextWriter output, Comparison comparison)
    {
        (string Name, string[] Cells) Apart(string name, int quantity) => (name, [.. comparison.Runs.Select((run, i) =>
            Figures.Number((i == 0 ? null : comparison.Cars.Max(car => comparison.DeviationOf(run, car, quantity)?.Rms)) ?? double.NaN))]);

        (string Name, string[] Cells)[] figures =
        [
            ("", [.. comparison.Runs.Select(run => run.Name)]),
            .. comparison.FigureRows().Select(row => (row.Name.Replace("²", "^2", StringComparison.Ordinal), row.Cells)),
            Apart("RMS difference in speed, m/s", Quantity.Speed),
            Apart("RMS difference in gap, m", Quantity.Gap),
        ];
        (string Name, string[] Cells)[] keys = [.. comparison.Keys.Take(MostKeys).Select(row => (UserText.Printable(row.Key), Brief(row.Values)))];
        int nameWidth = figures.Concat(keys).Max(row => row.Name.Length);
        int[] widths = [.. comparison.Runs.Select((_, i) => figures.Concat(keys).Max(row => row.Cells[i].Length))];
        void PrintRow((string Name, string[] Cells) row) =>
            output.WriteLine(row.Name.PadRight(nameWidth) + string.Concat(row.Cells.Zip(widths, (cell, width) => cell.PadLeft(width + 3))));

        Array.ForEach(figures, PrintRow);
        output.WriteLine();
        output.WriteLine(keys.Length == 0 ? "No key that these runs record differs."
            : $"Keys that differ: {comparison.Keys.Length:N0}{(comparison.Keys.Length > MostKeys ? $". The first {MostKeys} are here, and the page has more" : "")}.");
        Array.ForEach(keys, PrintRow);
        output.WriteLine();
        comparison.Remarks().ToList().ForEach(output.WriteLine);
    }

    /// <summary>A long value is shown from a little before the place where the runs first differ.</summary>
    private static string[] Brief(string?[] values)
    {
        string[] known = [.. values.OfType<string>()];
        int from = Math.Max(0, known.Min(value => value.AsSpan().CommonPrefixLength(known[0])) - 8);
        string Cut(string value) => value.Length <= WidestCell ? value : $"{value[..(WidestCell - 3)]}...";
        return Array.ConvertAll(values, value => value is null ? "-" : Cut(value.Length <= WidestCell || from == 0 ? value : $"...{value[from..]}"));
    }
}
