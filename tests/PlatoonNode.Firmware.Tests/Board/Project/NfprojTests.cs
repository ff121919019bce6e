using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace PlatoonNode.Board.Tests.Project;

/// <summary>Few machines can build the .nfproj, so these stand in for the errors that its build would give.</summary>
[TestClass]
public sealed class NfprojTests
{
    private const string Folder = "firmware/PlatoonNode.Esp32";

    private static readonly XDocument Nfproj = Load($"{Folder}/PlatoonNode.Esp32.nfproj");

    private static readonly Dictionary<string, string> Packages = Load($"{Folder}/packages.config").Descendants("package")
        .ToDictionary(package => package.Attribute("id")!.Value, package => package.Attribute("version")!.Value);

    [TestMethod]
    public void It_compiles_every_firmware_source_and_nothing_else()
    {
        // The .Nano project only compiles these same sources for the tests.
        string[] onDisk =
        [
            .. Sources("firmware").Where(file => !file.Contains(".Nano/") && !file.EndsWith(".Esp32/OwnLaw.cs", StringComparison.Ordinal)),
            .. Sources("boards"),
        ];
        List<string> compiled = [];
        foreach (XElement item in Named("Compile").Where(item => item.Attribute("Include")!.Value != "OwnLaw*.cs"))
        {
            (string include, string exclude) = (item.Attribute("Include")!.Value, item.Attribute("Exclude")?.Value ?? "");
            string[] matched = [.. onDisk.Where(file => Matches(include, file) && !Matches(exclude, file))];
            Assert.IsNotEmpty(matched, $"{include} matches no file.");
            Assert.IsTrue(
                !include.Contains("**") || Matches(exclude, Full(include.Replace(@"**\*", @"obj\Generated"))),
                $"{include} would take the desktop build's generated files.");
            compiled.AddRange(matched);
        }

        Assert.AreEqual("", string.Join('\n', onDisk.Except(compiled)), "Missing from the .nfproj.");
        CollectionAssert.AllItemsAreUnique(compiled);
    }

    [TestMethod]
    public void Its_references_are_the_pinned_packages() => CollectionAssert.AreEquivalent(
        Packages.Select(package => $@"..\..\packages\{package.Key}.{package.Value}").ToArray(),
        Named("Reference").Select(reference => reference.Value.Trim().Replace($@"\lib\{reference.Attribute("Include")!.Value}.dll", "")).ToArray());

    [TestMethod]
    public void The_libraries_that_a_tick_searches_by_name_come_first() => Assert.AreEqual(
        "mscorlib nanoFramework.Hardware.Esp32 System.Device.Gpio",
        string.Join(' ', Named("Reference").Take(3).Select(reference => reference.Attribute("Include")!.Value)));

    [TestMethod]
    public void Every_namespace_that_the_devices_use_comes_from_a_pinned_package()
    {
        // A package is named for its namespace, but for these.
        Dictionary<string, string> packageOf = new()
        {
            ["System"] = "CoreLibrary",
            ["System.Collections"] = "CoreLibrary",
            ["System.Reflection"] = "CoreLibrary",
            ["System.IO"] = "System.IO.FileSystem",
            ["System.Net.NetworkInformation"] = "System.Net",
            ["System.Net.Sockets"] = "System.Net",
        };
        string[] used = [.. Sources(Folder).SelectMany(File.ReadLines)
            .Where(line => line.StartsWith("using ", StringComparison.Ordinal) && !line.Contains("PlatoonNode"))
            .Select(line => line["using ".Length..^1].Replace("nanoFramework.", ""))];

        Assert.Contains("Hardware.Esp32", used);
        Assert.AreEqual("", string.Join(' ', used.Where(name => !Packages.ContainsKey($"nanoFramework.{packageOf.GetValueOrDefault(name, name)}"))));
    }

    [TestMethod]
    public void It_is_in_the_solution_with_the_solutions_version_and_core_library()
    {
        Assert.Contains($"PlatoonNode.Esp32.nfproj\", \"{Named("ProjectGuid").Single().Value}\"", File.ReadAllText(Repository.PathTo("PlatoonNode.sln")));
        Assert.Contains(
            $"AssemblyVersion(\"{Load("Directory.Build.props").Descendants("Version").Single().Value}.0\")",
            File.ReadAllText(Full("Properties/AssemblyInfo.cs")));
        Assert.Contains(
            $"\"nanoFramework.CoreLibrary\" Version=\"{Packages["nanoFramework.CoreLibrary"]}\"",
            File.ReadAllText(Repository.PathTo("Directory.Packages.props")));
    }

    private static XDocument Load(string path) => XDocument.Load(Repository.PathTo(path));

    private static IEnumerable<XElement> Named(string name) => Nfproj.Descendants(Nfproj.Root!.Name.Namespace + name);

    private static string Full(string path) => Repository.PathTo($"{Folder}/{path.Replace('\\', '/')}").Replace('\\', '/');

    private static IEnumerable<string> Sources(string folder) => Directory
        .EnumerateFiles(Repository.PathTo(folder), "*.cs", SearchOption.AllDirectories).Select(file => file.Replace('\\', '/'))
        .Where(file => !file[Repository.Root.Length..].Split('/').Any(part => part is "obj" or "bin"));

    private static bool Matches(string patterns, string file) => patterns.Split(';', StringSplitOptions.RemoveEmptyEntries).Any(pattern =>
        Regex.IsMatch(file, $"^{Regex.Escape(Full(pattern)).Replace(@"\*\*/", "(.+/)?").Replace(@"\*\*", ".+").Replace(@"\*", "[^/]+")}$"));
}
