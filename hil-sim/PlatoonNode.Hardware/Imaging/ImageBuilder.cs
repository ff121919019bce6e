using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Hardware.Imaging;

/// <summary>Builds a board's image. Each build has a new folder, so nothing of an earlier one can get into it.</summary>
internal static class ImageBuilder
{
    /// <param name="lawSource">A user's law as a board takes it, if there is one.</param>
    /// <param name="progress">Is told each step as it begins.</param>
    /// <exception cref="InputException">Names the package, file or tool at fault.</exception>
    public static BoardImage Build(string? lawSource, Action<string> progress, CancellationToken cancel = default) =>
        Build(lawSource, ImageSettings.From(Environment.GetEnvironmentVariable), progress, cancel);

    public static BoardImage Build(string? lawSource, ImageSettings settings, Action<string> progress, CancellationToken cancel)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("platoon-image-");
        try
        {
            var sdk = new Sdk(folder.FullName, cancel);
            Dictionary<Package, string> restored = Restore(sdk, settings, progress);
            LibraryFiles[] libraries = OpenLibraries(settings, restored);
            string[] references = [.. libraries.Select(library => library.Dll)];

            progress("Compiling the firmware.");
            string dll = Path.Combine(folder.FullName, $"{FirmwareCompiler.AssemblyName}.dll");
            PendingFile.WriteAll((dll, OutputKind.New, FirmwareCompiler.Compile(lawSource, references, cancel)));

            progress("Converting it for nanoCLR.");
            if (settings.MetadataProcessor is { } program)
            {
                MetadataProcessor.RunProgram(program, [dll], references, cancel);
            }
            else
            {
                MetadataProcessor.RunPackage(sdk, restored[Pins.MetadataProcessor], dll, references);
            }

            PeFile firmware = PeFile.Read(File.ReadAllBytes(PeFile.Beside(dll))) ?? throw new InputException(
                $"platoon: the metadata processor wrote a file that no board would load. {ImageSettings.MetadataProcessorName}, if set, must be version 3.0.");
            return new BoardImage(
                [.. libraries.SelectMany(library => library.Pe.Bytes), .. firmware.Bytes],
                [.. libraries.Select(library => library.Assembly), new ImageAssembly(FirmwareCompiler.AssemblyName, firmware.Version, null, 0)]);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Dictionary<Package, string> Restore(Sdk sdk, ImageSettings settings, Action<string> progress)
    {
        Package[] converter = settings.MetadataProcessor is null ? [Pins.MetadataProcessor] : [];
        Package[] wanted = [.. Pins.Libraries.Where(library => !settings.Supplies(library)).Select(library => library.Package), .. converter];
        if (wanted.Length == 0)
        {
            return [];
        }

        progress("Restoring nanoFramework's packages.");
        return sdk.Restore(wanted);
    }

    private static LibraryFiles[] OpenLibraries(ImageSettings settings, Dictionary<Package, string> restored)
    {
        LibraryFiles[] libraries =
        [
            .. Pins.Libraries.Select(library =>
                LibraryFiles.Open(library, restored.TryGetValue(library.Package, out string? package) ? Path.Combine(package, "lib") : settings.Assemblies!)),
        ];
        Array.ForEach(libraries, library => library.RequireLinks(libraries.Select(other => other.Assembly)));
        return libraries;
    }
}
