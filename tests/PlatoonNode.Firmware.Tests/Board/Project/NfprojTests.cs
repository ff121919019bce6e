using System.Text.RegularExpressions;
using System.Xml.Linq;
using PlatoonNode.Hardware.Imaging;

namespace PlatoonNode.Board.Tests.Project;

/// <summary>Few machines can build the .nfproj, so these stand in for the errors that its build would give.</summary>
[TestClass]
public sealed class NfprojTests
{
    private const string Folder = "firmware/PlatoonNode.Esp32";

    private static readonly XDocument Nfproj = Load($"{Folder}/PlatoonNode.Esp32.nfproj");

    // The .Nano projects only compile these same sources again.
    private static readonly string[] s_sources =
    [
        .. Sources("firmware").Where(file => !file.Contains(".Nano/") && !file.EndsWith(".Esp32/OwnLaw.cs", StringComparison.Ordinal)),
        .. Sources("boards"),
    ];

    [TestMethod]
    public void It_compiles_every_firmware_source_and_nothing_else()
    {
        List<string> compiled = [];
        foreach (XElement item in Named("Compile"))
        {
            (string include, string exclude) = (item.Attribute("Include")!.Value, item.Attribute("Exclude")?.Value ?? "");
            string[] matched = [.. s_sources.Where(file => Matches(include, file) && !Matches(exclude, file))];
            Assert.IsNotEmpty(matched, $"{include} matches no file.");
            Assert.IsTrue(
                !include.Contains("**") || Matches(exclude, Full(include.Replace(@"**\*", @"obj\Generated"))),
                $"{include} would take the desktop build's generated files.");
            compiled.AddRange(matched);
        }

        Assert.AreEqual("", string.Join('\n', s_sources.Except(compiled)), "Missing from the .nfproj.");
        CollectionAssert.AllItemsAreUnique(compiled);
    }

    [TestMethod]
    public void Its_packages_are_the_pinned_ones() => CollectionAssert.AreEquivalent(
        Pins.Libraries.Select(library => library.Package).ToArray(),
        Load($"{Folder}/packages.config").Descendants("package")
            .Select(one => new Package(one.Attribute("id")!.Value, one.Attribute("version")!.Value)).ToArray());

    [TestMethod]
    public void Its_references_are_the_pinned_libraries() => CollectionAssert.AreEquivalent(
        Pins.Libraries.Select(one => $@"{one.Assembly} ..\..\packages\{one.Package.Id}.{one.Package.Version}\lib\{one.Assembly}.dll").ToArray(),
        Named("Reference").Select(reference => $"{reference.Attribute("Include")!.Value} {reference.Value.Trim()}").ToArray());

    [TestMethod]
    public void It_is_in_the_solution_with_the_solutions_version()
    {
        Assert.Contains($"PlatoonNode.Esp32.nfproj\", \"{Named("ProjectGuid").Single().Value}\"", File.ReadAllText(Repository.PathTo("PlatoonNode.sln")));
        Assert.Contains(
            $"AssemblyVersion(\"{Load("Directory.Build.props").Descendants("Version").Single().Value}.0\")",
            File.ReadAllText(Full("Properties/AssemblyInfo.cs")));
    }

    [TestMethod]
    public void The_tool_carries_the_same_sources() => CollectionAssert.AreEquivalent(
        s_sources.Select(file => Path.GetRelativePath(Repository.Root, file).Replace('\\', '/').Split('/', 2)[1]).ToArray(),
        FirmwareCompiler.SourceNames.Select(name => name.Replace('\\', '/')).ToArray());

    private static XDocument Load(string path) => XDocument.Load(Repository.PathTo(path));

    private static IEnumerable<XElement> Named(string name) => Nfproj.Descendants(Nfproj.Root!.Name.Namespace + name);

    private static string Full(string path) => Repository.PathTo($"{Folder}/{path.Replace('\\', '/')}").Replace('\\', '/');

    private static IEnumerable<string> Sources(string folder) => Directory
        .EnumerateFiles(Repository.PathTo(folder), "*.cs", SearchOption.AllDirectories).Select(file => file.Replace('\\', '/'))
        .Where(file => !file[Repository.Root.Length..].Split('/').Any(part => part is "obj" or "bin"));

    private static bool Matches(string patterns, string file) => patterns.Split(';', StringSplitOptions.RemoveEmptyEntries).Any(pattern =>
        Regex.IsMatch(file, $"^{Regex.Escape(Full(pattern)).Replace(@"\*\*/", "(.+/)?").Replace(@"\*\*", ".+").Replace(@"\*", "[^/]+")}$"));
}
