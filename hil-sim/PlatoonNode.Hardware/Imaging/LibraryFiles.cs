using Mono.Cecil;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Imaging;

/// <summary>A pinned library on this computer: the .dll that the compiler reads, and the .pe file that a board runs.</summary>
/// <param name="Needs">The assemblies that it refers to.</param>
internal sealed record LibraryFiles(string Dll, PeFile Pe, ImageAssembly Assembly, AssemblyNameReference[] Needs)
{
    /// <exception cref="InputException">A file is missing or damaged, or the library is not the pinned one.</exception>
    public static LibraryFiles Open(Library library, string folder)
    {
        string dll = Path.Combine(folder, $"{library.Assembly}.dll"), pePath = PeFile.Beside(dll);
        InputException Refusal(string path, string cause) => new($"{UserText.Printable(path)}: {cause}. "
            + $"Take the .dll and the .pe from the package {library.Package}. If it is in NuGet's cache, delete that package's folder.");

        PeFile pe = PeFile.Read(File.Exists(pePath) ? File.ReadAllBytes(pePath) : []) ?? throw Refusal(pePath, "is missing or damaged");
        if (pe.NativeChecksum != library.NativeChecksum)
        {
            throw Refusal(pePath, $"has the native checksum 0x{pe.NativeChecksum:X8}, but the pinned firmware has 0x{library.NativeChecksum:X8}");
        }

        try
        {
            using var assembly = AssemblyDefinition.ReadAssembly(dll);
            if (assembly.Name.Version != pe.Version)
            {
                throw Refusal(pePath, $"is of version {pe.Version}, but the .dll beside it is of {assembly.Name.Version}");
            }

            Version? native = pe.NativeChecksum == 0 ? null : assembly.CustomAttributes
                .Where(attribute => attribute.AttributeType.Name == "AssemblyNativeVersionAttribute")
                .Select(attribute => new Version((string)attribute.ConstructorArguments[0].Value)).SingleOrDefault();
            return new(dll, pe, new ImageAssembly(library.Assembly, pe.Version, native, pe.NativeChecksum), [.. assembly.MainModule.AssemblyReferences]);
        }
        catch (Exception failure) when (failure is BadImageFormatException or FileNotFoundException or EndOfStreamException)
        {
            throw Refusal(dll, "is missing or damaged");
        }
    }

    /// <summary>A board links a reference to the assembly that has its name and the first two numbers of its version.</summary>
    public void RequireLinks(IEnumerable<ImageAssembly> image)
    {
        if (Needs.FirstOrDefault(need => !image.Any(one => one.Name == need.Name && one.Version.ToString(2) == need.Version.ToString(2))) is { } absent)
        {
            throw new InputException(UserText.Printable($"{Dll}: needs {absent.Name} {absent.Version.ToString(2)}, which the image does not have, "
                + $"so no board would start it. Take {ImageSettings.AssembliesName}'s libraries from the pinned packages."));
        }
    }
}
