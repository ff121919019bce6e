using System.Text.Json;
using System.Text.Json.Nodes;

namespace PlatoonNode.Cli.Tests.Released;

/// <summary>A scratch copy of what a release wrote. Later releases may add fields and columns, and must keep those that it gave.</summary>
internal sealed class ReleasedFiles : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public ReleasedFiles(string version)
    {
        string source = Repository.PathTo($"tests/released/{version}");
        foreach (string file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            string copy = PathTo(Path.GetRelativePath(source, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }

    public string Out => PathTo("out");

    public string PathTo(string name) => _folder.PathTo(name);

    public void Dispose() => _folder.Dispose();

    public void AssertSummaryKept(string expected) => AssertKept(
        JsonNode.Parse(File.ReadAllText(PathTo($"expected/{expected}/summary.json"))), JsonNode.Parse(File.ReadAllText(PathTo("out/summary.json"))));

    /// <summary>For JSON whose verdicts and figures a later release may better: each field is still there, and of its type.</summary>
    public void AssertFieldsKept(string expected, string json) =>
        AssertKept(JsonNode.Parse(File.ReadAllText(PathTo($"expected/{expected}"))), JsonNode.Parse(json), values: false);

    public void AssertTableKept(string expected, string name)
    {
        string[][] released = Cells($"expected/{expected}/{name}");
        string[][] now = Cells($"out/{name}");
        Assert.HasCount(released.Length, now, name);
        foreach (var (column, header) in released[0].Index())
        {
            int columnNow = Array.IndexOf(now[0], header);
            Assert.AreNotEqual(-1, columnNow, $"{name} has lost its column {header}.");
            CollectionAssert.AreEqual(released.Select(row => row[column]).ToArray(), now.Select(row => row[columnNow]).ToArray(), $"{name}: {header}");
        }
    }

    public void AssertColumnsEmpty(string name, params string[] headers)
    {
        string[][] table = Cells($"out/{name}");
        foreach (string header in headers)
        {
            // From the end of the row, since a text before it may hold a comma.
            int fromEnd = table[0].Length - Array.IndexOf(table[0], header);
            Assert.AreEqual(header, string.Concat(table.Select(row => row[^fromEnd])));
        }
    }

    /// <summary>Compares the columns whose headers hold <paramref name="word"/>.</summary>
    public void AssertColumnsNear(string expected, string name, string word, double tolerance)
    {
        string[][] released = Cells($"expected/{expected}/{name}");
        string[][] now = Cells($"out/{name}");
        string[] headers = Array.FindAll(released[0], header => header.Contains(word, StringComparison.Ordinal));
        Assert.IsNotEmpty(headers);
        Assert.HasCount(released.Length, now, name);
        foreach (string header in headers)
        {
            Column(released, header).Zip(Column(now, header)).ToList().ForEach(pair => Assert.AreEqual(pair.First, pair.Second, tolerance, header));
        }

        static IEnumerable<double> Column(string[][] table, string header) =>
            table.Skip(1).Select(row => row[Array.IndexOf(table[0], header)]).Select(cell => cell == "" ? 0 : double.Parse(cell, null));
    }

    private static void AssertKept(JsonNode? released, JsonNode? now, bool values = true)
    {
        if (released is JsonObject fields && now is JsonObject fieldsNow)
        {
            foreach (var (name, value) in fields)
            {
                Assert.IsTrue(fieldsNow.ContainsKey(name), $"{fields.GetPath()}.{name} is lost.");
                AssertKept(value, fieldsNow[name], values);
            }
        }
        else if (released is JsonArray items && now is JsonArray itemsNow)
        {
            Assert.IsTrue(!values || items.Count == itemsNow.Count, $"{items.GetPath()} has another length.");
            items.Zip(itemsNow).ToList().ForEach(pair => AssertKept(pair.First, pair.Second, values));
        }
        else if (values)
        {
            Assert.AreEqual(released?.ToJsonString(), now?.ToJsonString(), (released ?? now)?.GetPath());
        }
        else if (released is not null && now is not null)
        {
            Assert.AreEqual(TypeOf(released), TypeOf(now), released.GetPath());
        }

        static JsonValueKind TypeOf(JsonNode node) => node.GetValueKind() is JsonValueKind.False ? JsonValueKind.True : node.GetValueKind();
    }

    private string[][] Cells(string name) =>
        [.. File.ReadLines(PathTo(name)).Select(line => line.Split(','))];
}
