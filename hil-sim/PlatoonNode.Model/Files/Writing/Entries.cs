using System.Runtime.InteropServices;
using System.Text;

namespace PlatoonNode.Model.Files.Writing;

internal enum EntryType
{
    Missing,
    File,
    Folder,

    /// <summary>A pipe, a terminal or another character device.</summary>
    Stream,

    /// <summary>A block device or a socket.</summary>
    Special,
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
        if (OperatingSystem.IsWindows())
        {
            // NUL, CON and named pipes all have full paths in the device namespace.
            return full.StartsWith(@"\\.\", StringComparison.Ordinal) ? EntryType.Stream
                : Directory.Exists(full) ? EntryType.Folder
                : File.Exists(Resolve(full)) ? EntryType.File
                : EntryType.Missing;
        }

        // The runtime's FileStatus begins with its flags and then the mode, whose type bits are those of POSIX.
        int[] status = new int[64];
        return Stat(Encoding.UTF8.GetBytes(full + '\0'), status) != 0 ? EntryType.Missing : (status[1] & 0xF000) switch
        {
            0x8000 => EntryType.File,
            0x4000 => EntryType.Folder,
            0x1000 or 0x2000 => EntryType.Stream,
            _ => EntryType.Special,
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

    /// <summary>.NET has no call that tells a pipe from a file. Its own shim for stat(2) has one layout on every Unix, which libc's has not.</summary>
    [DllImport("libSystem.Native", EntryPoint = "SystemNative_Stat")]
    private static extern int Stat(byte[] path, [Out] int[] status);
}
