using Microsoft.VisualBasic.FileIO;

namespace PlatoonNode.Tests;

/// <summary>A scratch folder with a short scenario in it, and ways to sweep it and read the result.</summary>
internal sealed class SweepFolder : IDisposable
{
    public const string Text = """
        duration_s = 3
        tick_s = 0.02
        [platoon]
        gap_m = 20
        [leader]
        speed = [[0, 10], [0.5, 10], [2, 4]]
        [[follower]]
        count = 2
        tau_s = 0.4
        gains = [2, 3, 1]

        """;

    /// <summary>Twelve runs, in which the seed matters.</summary>
    public static readonly string[] Grid = ["--vary", "network.loss=0.2..0.6:0.2", "--vary", "seed=1..4"];

    private readonly ScratchFolder _folder = new();

    public SweepFolder(string name = "convoy.toml") => Scenario = _folder.Write(name, Text);

    public string Scenario { get; }

    public string PathTo(string name) => _folder.PathTo(name);

    public Task<(int Status, string Output, string Error)> SweepAsync(string folder, params string[] args) =>
        Platoon.RunAsync(["sweep", Scenario, "--out", PathTo(folder), .. args]);

    public List<Dictionary<string, string>> Rows(string folder, string table = "runs.csv")
    {
        using var csv = new TextFieldParser(PathTo($"{folder}/{table}")) { Delimiters = [","] };
        string[] header = csv.ReadFields();
        List<Dictionary<string, string>> rows = [];
        while (csv.ReadFields() is { } cells)
        {
            Assert.HasCount(header.Length, cells);
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return rows;
    }

    public string Column(string folder, string name) => string.Join(' ', Rows(folder).Select(row => row[name]));

    public void AssertSameFiles(string expected, string actual)
    {
        string[] names = ["followers.csv", "journal.jsonl", "report.html", "runs.csv"];
        CollectionAssert.AreEquivalent(names, Directory.GetFiles(PathTo(actual)).Select(Path.GetFileName).ToArray());
        foreach (string name in names)
        {
            Assert.IsTrue(File.ReadAllBytes(PathTo($"{expected}/{name}")).SequenceEqual(File.ReadAllBytes(PathTo($"{actual}/{name}"))), name);
        }
    }

    public void Dispose() => _folder.Dispose();
}
