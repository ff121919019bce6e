using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace PlatoonNode.Cli.Tests.Architecture;

/// <summary>Holds the source to docs/architecture.md.</summary>
[TestClass]
public sealed partial class ArchitectureTests
{
    private static readonly Layers s_drawn = new(File.ReadAllText(Repository.PathTo("docs/architecture.md")).Split("```layers")[1].Split("```")[0]);

    private static readonly SyntaxTree[] s_source =
    [
        .. new[] { "hil-sim", "firmware", "boards" }.SelectMany(top => Directory.EnumerateFiles(Repository.PathTo(top), "*.cs", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))
            .Where(path => !path.Contains("/obj/") && !path.Contains("/bin/") && !path.Contains(".Nano/") && path != "firmware/PlatoonNode.Esp32/OwnLaw.cs")
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(Repository.PathTo(path)), path: path))
            .Where(file => !file.FilePath.EndsWith("/AssemblyInfo.cs", StringComparison.Ordinal)),
    ];

    [TestMethod]
    public void No_use_goes_up() => Assert.AreEqual("", string.Join('\n', s_drawn.UsesThatGoUp(s_source)));

    [TestMethod]
    public void The_drawing_has_every_folder_and_a_namespace_names_its_folder()
    {
        string[] folders =
        [
            .. s_source.Select(file => file.FilePath.Split('/') switch
            {
                ["boards", ..] => "PlatoonNode.Board.Setup",
                [_, "PlatoonNode.Cli", "Commands", ..] => "PlatoonNode.Cli.Commands",
                var path => string.Join('.', path[1..^1]),
            }),
        ];

        Assert.AreEqual("", string.Join('\n', s_source.Where((file, i) => Layers.NamespaceOf(file) != folders[i]).Select(file => file.FilePath)));
        Assert.AreEqual(string.Join('\n', folders.Distinct().Order()), string.Join('\n', s_drawn.Folders.Order()));
    }

    [TestMethod]
    [DataRow("namespace PlatoonNode.A.Low; class L { int _n = Top.Limit; }", "low:1: Top, of PlatoonNode.A")]
    [DataRow("namespace PlatoonNode.A.Low; class L { int F() => 1.Twice(); }", "low:1: Twice, of PlatoonNode.A")]
    [DataRow("namespace PlatoonNode.B; class L { PlatoonNode.A.Top _top; }", "low:1: Top, of PlatoonNode.A")]
    [DataRow("namespace PlatoonNode.A.Low; class L { int Top; int F() => Top; }", "")]
    public void A_use_that_goes_up_is_found_however_it_is_spelt(string low, string found)
    {
        const string Top = "namespace PlatoonNode.A; static class Top { public const int Limit = 1; public static int Twice(this int n) => 2 * n; }";

        string[] uses = new Layers("A . > Low\nB .").UsesThatGoUp([CSharpSyntaxTree.ParseText(Top), CSharpSyntaxTree.ParseText(low, path: "low")]);

        Assert.AreEqual(found, string.Concat(uses));
    }

    [TestMethod]
    public void Only_one_folder_writes_files()
    {
        IEnumerable<string> writers = s_source.Where(file => file.FilePath.StartsWith("hil-sim/", StringComparison.Ordinal) && Writing().IsMatch(file.ToString()))
            .Select(Layers.NamespaceOf).Distinct();

        Assert.AreEqual("PlatoonNode.Model.Files.Writing", string.Join(", ", writers));
    }

    [GeneratedRegex(@"(?<![\w.])(System\.IO\.)?File\.(Write|Append|Create|OpenWrite|Move|Copy|Replace|Delete)|FileAccess\.(Read)?Write|FileMode\.(?!Open\b)")]
    private static partial Regex Writing();
}
