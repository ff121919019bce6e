using System.Formats.Tar;

namespace PlatoonNode.Model.Files.Writing;

internal enum EntryType
{
    Missing,
    File,
    Folder,

    /// <summary>A pipe, a terminal or another character device.</summary>
    Stream,

    /// <summary>A block device.</summary>
    Disk,
}

/// <summary>What a path really names.</summary>
internal static class Entries
{
    /// <summary>As many as Linux follows before it calls them a loop.</summary>
    private const int MostLinks = 40;

    /// <summary>Of what a link leads to.</summary>
    public static EntryType TypeOf(string path)
    {
        string full = Path.GetFullPath(path);
        if (full.StartsWith(@"\\.\", StringComparison.Ordinal))
        {
            // On Windows, NUL, CON and named pipes all have full paths in the device namespace.
            return EntryType.Stream;
        }

        string target = Resolve(full);
        return new FileInfo(target) switch
        {
            _ when Directory.Exists(target) => EntryType.Folder,
            { Exists: true, Length: > 0 } => EntryType.File,
            { Exists: true } => OperatingSystem.IsWindows() ? EntryType.File : TypeOfEmpty(target),

            // On Linux, /dev/stdout leads to a name such as pipe:[123], which is in no folder.
            var missing => missing.Name.StartsWith("pipe:[", StringComparison.Ordinal) ? EntryType.Stream : EntryType.Missing,
        };
    }

    /// <summary>The full path with no link left in it. Its end need not exist.</summary>
    public static string Resolve(string path) => Resolve(Path.GetFullPath(path), MostLinks);

    /// <summary>The name of a file that stands where a folder of this path should be.</summary>
    public static string? FileAbove(string path) =>
        Path.GetDirectoryName(path) is not { } above ? null : File.Exists(above) ? Path.GetFileName(above) : FileAbove(above);

    /// <summary>A link such as /dev/stdout. The file behind it is being written by someone else, and must not be swapped under them.</summary>
    public static bool IsOpenDescriptor(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link && link.FullName.Split('/') is ["", "dev", "fd" or "stdout" or "stderr", ..] or ["", "proc", ..];

    private static string Resolve(string full, int linksLeft)
    {
        if (Path.GetDirectoryName(full) is not { } above)
        {
            return full;
        }

        string folder = Resolve(above, linksLeft);
        string entry = Path.Combine(folder, Path.GetFileName(full));
        return new FileInfo(entry).LinkTarget is not { } target ? entry
            : linksLeft > 0 ? Resolve(Path.GetFullPath(target, folder), linksLeft - 1)
            : throw new IOException("Its links lead in a circle.");
    }

    /// <summary>
    /// Pipes and devices look like empty files, and opening a pipe to find out would end its reader's wait.
    /// The tar writer is the one public part of .NET that tells them apart without opening them.
    /// </summary>
    private static EntryType TypeOfEmpty(string path)
    {
        using var archive = new MemoryStream();
        try
        {
            using var writer = new TarWriter(archive, leaveOpen: true);
            writer.WriteEntry(path, "entry");
        }
        catch (IOException)
        {
            // A file that is in use, or a socket. Opening either for an output fails, and says why.
            return EntryType.File;
        }

        archive.Position = 0;
        using var reader = new TarReader(archive);
        return reader.GetNextEntry()!.EntryType switch
        {
            TarEntryType.RegularFile => EntryType.File,
            TarEntryType.Fifo or TarEntryType.CharacterDevice => EntryType.Stream,
            _ => EntryType.Disk,
        };
    }
}
