using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Imaging;

/// <summary>What the user supplies in place of packages. Each is a full path, or null.</summary>
internal sealed record ImageSettings(string? Assemblies, string? MetadataProcessor)
{
    public const string AssembliesName = "PLATOON_NANO_ASSEMBLIES";
    public const string MetadataProcessorName = "PLATOON_NANO_MDP";

    public static ImageSettings From(Func<string, string?> environment)
    {
        return new(Read(AssembliesName, "folder", Directory.Exists), Read(MetadataProcessorName, "file", File.Exists));

        string? Read(string name, string kind, Func<string, bool> exists) => environment(name) is not { Length: > 0 } path ? null
            : exists(path) ? Path.GetFullPath(path)
            : throw new InputException($"platoon: {name} is {UserText.Printable(path)}, which is not a {kind}. Correct it, or unset it to use the packages.");
    }

    public bool Supplies(Library library) => Assemblies is not null && File.Exists(Path.Combine(Assemblies, $"{library.Assembly}.dll"));
}
