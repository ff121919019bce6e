using System.Globalization;
using System.Text.Json;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Studies.Sweeping;

namespace PlatoonNode.Cli.Pages.Sweeps;

/// <summary>What sweep.js needs to map any two keys against each other: each run's figures, and its cell on every axis.</summary>
internal static class MapData
{
    private const int MostGridCells = 128;

    public static void Write(Utf8JsonWriter json, SweepResult result)
    {
        SweepPlan plan = result.Plan;
        long[][] points = [.. result.Rows.Select(row => plan.Point(row.Run))];
        var rank = result.Worst.Concat(result.Rows.Where(row => row.Verb != "run")).Index().ToDictionary(one => one.Item.Run, one => one.Index);
        json.WriteStartObject();
        json.WriteString("arguments", plan.Arguments(plan.Definition.Set));
        json.Objects("axes", plan.Axes.Index(), one => WriteAxis(json, one.Item, Cells(plan, one.Item), [.. points.Select(point => point[one.Index])]));
        Column("run", row => row.Run);
        Column("rank", row => rank[row.Run]);
        Column("safe", row => row.Safe ? 1 : 0);
        Column("passed", row => !row.Safe && plan.Definition.OnlySafe ? null : row.Status == RunStatus.Passed ? 1 : 0);
        Column("minGapM", row => row.Figures?.MinGapM);
        Column("positionErrorM", row => row.Figures?.PeakPositionErrorM);
        Column("gapErrorM", row => row.Figures?.PeakGapErrorM);
        Column("settlingS", row => row.Figures is { } figures ? figures.SettlingTimeS ?? -1 : null);
        List(json, "status", result.Rows, row => json.WriteStringValue(Names.Of(row.Status)));
        List(json, "verb", result.Rows, row => json.WriteStringValue(row.Verb));
        json.WriteEndObject();

        void Column(string name, Func<RunRow, double?> figure) => List(json, name, result.Rows, row =>
            json.WriteRawValue(figure(row) is { } value && double.IsFinite(value) ? value.ToString("G6", CultureInfo.InvariantCulture) : "null"));
    }

    /// <summary>A cell for each value if they are few; else as many as leave several draws in each cell of a map.</summary>
    private static int Cells(SweepPlan plan, Axis axis) => plan.Definition.Draws is not { } draws ? (int)Math.Min(axis.Count, MostGridCells)
        : axis.Count <= 20 ? (int)axis.Count
        : draws < 400 ? 5 : draws < 4000 ? 10 : 20;

    private static void WriteAxis(Utf8JsonWriter json, Axis axis, int cells, long[] indices)
    {
        json.WriteString("key", axis.Key);
        List(json, "labels", Enumerable.Range(0, cells), cell =>
        {
            var (first, last) = (Label(FirstOf(cell)), Label(FirstOf(cell + 1) - 1));
            json.WriteStringValue(first == last ? first : $"{first} to {last}");
        });
        if (axis.IsContinuous)
        {
            List(json, "edges", Enumerable.Range(0, cells + 1), cell => json.WriteStringValue(Label(FirstOf(cell))));
        }

        List(json, "cell", indices, index => json.WriteNumberValue(index * cells / axis.Count));

        // The page only joins words: they are quoted here, each once.
        var used = indices.Distinct().Index().ToDictionary(one => one.Item, one => one.Index);
        List(json, "words", indices.Distinct(), index => json.WriteStringValue(Shell.Word($"{axis.Key}={axis.ValueAt(index)}")));
        List(json, "word", indices, index => json.WriteNumberValue(used[index]));

        long FirstOf(int cell) => ((cell * axis.Count) + cells - 1) / cells;

        string Label(long index) => axis.IsContinuous
            ? double.Parse(axis.ValueAt(index), CultureInfo.InvariantCulture).ToString("G4", CultureInfo.InvariantCulture)
            : axis.ValueAt(index);
    }

    private static void List<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            write(item);
        }

        json.WriteEndArray();
        json.Flush();
    }
}
