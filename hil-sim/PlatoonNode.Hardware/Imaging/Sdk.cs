using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Hardware.Imaging;

/// <summary>The .NET SDK's MSBuild, on small projects in a folder that is ours alone.</summary>
internal sealed partial class Sdk
{
    private readonly string _folder;
    private readonly CancellationToken _cancel;

    public Sdk(string folder, CancellationToken cancel)
    {
        (_folder, _cancel) = (folder, cancel);

        // Anyone may write to the folder above, where the SDK would look next.
        Write("global.json", "{}");
    }

    /// <summary>MSBuild would read a path's ; or $( as its own syntax.</summary>
    public static string Escaped(string path) => Syntax().Replace(path, sign => Uri.HexEscape(sign.Value[0]));

    /// <summary>Brings these very versions into NuGet's cache, and nothing that they depend on. Gives each one's folder.</summary>
    public Dictionary<Package, string> Restore(IReadOnlyList<Package> packages)
    {
        ToolResult result = Run("Restore", new XElement(
            "Project",
            new XAttribute("Sdk", "Microsoft.NET.Sdk"),
            new XElement(
                "PropertyGroup",
                new XElement("TargetFramework", "netstandard2.0"),
                new XElement("DisableImplicitFrameworkReferences", true),
                new XElement("NuGetAudit", false),
                new XElement("RestoreRootConfigDirectory", Escaped(Environment.CurrentDirectory))),
            new XElement("ItemGroup", packages.Select(package =>
                new XElement("PackageDownload", new XAttribute("Include", package.Id), new XAttribute("Version", $"[{package.Version}]"))))));
        string assets = Path.Combine(_folder, "obj", "project.assets.json");
        string[] caches = File.Exists(assets) ? [.. JsonNode.Parse(File.ReadAllText(assets))!["packageFolders"]!.AsObject().Select(cache => cache.Key)] : [];

        // NuGet writes .nupkg.metadata last.
        Dictionary<Package, string> found = packages
            .SelectMany(package => caches.Select(cache => (Package: package, Folder: Path.Combine(cache, package.Id.ToLowerInvariant(), package.Version))))
            .Where(one => File.Exists(Path.Combine(one.Folder, ".nupkg.metadata"))).DistinctBy(one => one.Package).ToDictionary();
        string[] missing = [.. packages.Except(found.Keys).Select(package => package.ToString())];
        return missing.Length == 0 ? found : throw new InputException(
            $"platoon: the image needs {string.Join(", ", missing)}, which the .NET SDK could not restore.{result.Quoted}\n"
            + "Check the network, and that `dotnet nuget list source` shows a source with nanoFramework's packages. Or supply them yourself: "
            + $"{ImageSettings.AssembliesName} names a folder of libraries, and {ImageSettings.MetadataProcessorName} a metadata processor.");
    }

    public ToolResult Run(string target, XElement project)
    {
        string path = Write($"{target}.csproj", project.ToString());
        string[] alone = ["-noAutoResponse", "-p:ImportDirectoryBuildProps=false;ImportDirectoryBuildTargets=false;ImportDirectoryPackagesProps=false"];
        string[] quiet = ["-noLogo", "-verbosity:quiet", "-terminalLogger:off", "-nodeReuse:false"];
        ToolResult result = Tool.Run("the .NET SDK", [Tool.Dotnet, "msbuild", Path.GetFileName(path), $"-t:{target}", .. alone, .. quiet], _folder, _cancel);
        return result with { Output = Place().Replace(result.Output, "") };
    }

    private string Write(string name, string text)
    {
        string path = Path.Combine(_folder, name);
        PendingFile.WriteAll((path, OutputKind.New, Encoding.UTF8.GetBytes(text)));
        return path;
    }

    [GeneratedRegex("[%*?@$();']")]
    private static partial Regex Syntax();

    /// <summary>Where in the project a message arose, which tells a user nothing.</summary>
    [GeneratedRegex(@"^.*?: (?=error )| \[[^\[]*\.csproj\]", RegexOptions.Multiline)]
    private static partial Regex Place();
}
