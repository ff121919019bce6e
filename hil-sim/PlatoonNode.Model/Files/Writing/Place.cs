using System.Text;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Files.Writing;

/// <summary>
/// Where an output goes, once it is known to harm nothing there. Every output of every command passes through <see cref="For"/>:
/// a link is followed and kept, a pipe or a terminal is written to as it is, and a file is replaced only if it is empty
/// or an earlier output of the same kind, and is not something that this command has read.
/// </summary>
/// <param name="Path">As the user gave it, for messages.</param>
/// <param name="Target">The file itself, with every link resolved.</param>
/// <param name="IsStream">A pipe or a terminal, which has no content to replace.</param>
internal sealed record Place(string Path, string Target, bool IsStream)
{
    private const int StartBytes = 4096;

    private static readonly TimeSpan s_waitForReader = TimeSpan.FromSeconds(3);

    /// <summary>Changes nothing on the disk.</summary>
    /// <exception cref="InputException">The output may not go there.</exception>
    public static Place For(string path, OutputKind kind) => Writes.Try(path, () =>
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0'))
        {
            throw new IOException("That is not the name of a file.");
        }

        EntryType type = System.IO.Path.EndsInDirectorySeparator(path) ? EntryType.Folder : Entries.TypeOf(path);
        var place = new Place(path, type == EntryType.Stream ? path : Entries.Resolve(path), type == EntryType.Stream);
        if (place.Objection(type, kind) is { } objection)
        {
            throw new IOException(objection);
        }

        return place;
    });

    /// <summary>Tries all of a command's outputs before any is begun, and refuses with every problem at once.</summary>
    public static void Check(IEnumerable<(string Path, OutputKind Kind)> outputs)
    {
        List<string> problems = [];
        foreach (var (path, kind) in outputs)
        {
            try
            {
                For(path, kind);
            }
            catch (InputException refusal)
            {
                problems.Add(refusal.Message);
            }
        }

        if (problems.Count > 0)
        {
            throw new InputException(string.Join('\n', problems));
        }
    }

    /// <summary>Deletes an earlier output of that kind. Anything else that has its name stays, and so do a link and an input.</summary>
    public static void RemoveEarlier(string path, OutputKind kind) => Writes.Try(path, () =>
    {
        if (Entries.TypeOf(path) == EntryType.File && new FileInfo(path).LinkTarget is null && Entries.Resolve(path) is var target
            && !CommandFiles.IsInput(target) && StartOf(target) is { Length: > 0 } start && kind.Recognises(start))
        {
            File.Delete(target);
        }
    });

    public static void RemoveIfEmpty(string folder) => Writes.Try(folder, () =>
    {
        if (new DirectoryInfo(folder) is { LinkTarget: null } real && !real.EnumerateFileSystemInfos().Any())
        {
            real.Delete();
        }
    });

    /// <summary>Of the disk that a file or a folder is on, or will be on once it is made.</summary>
    public static long FreeBytes(string path)
    {
        string existing = Entries.Resolve(path);
        while (!Directory.Exists(existing) && System.IO.Path.GetDirectoryName(existing) is { } above)
        {
            existing = above;
        }

        try
        {
            // Some network and virtual file systems give no size at all.
            return new DriveInfo(existing) is { TotalSize: > 0 } disk ? disk.AvailableFreeSpace : long.MaxValue;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return long.MaxValue;
        }
    }

    public void MakeFolder() => Directory.CreateDirectory(System.IO.Path.GetDirectoryName(Target)!);

    /// <summary>Opening a pipe waits until something reads it, which may be never.</summary>
    public FileStream OpenStream()
    {
        Task<FileStream> opening = Task.Factory.StartNew(
            () => new FileStream(Target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0), TaskCreationOptions.LongRunning);
        return Task.WaitAny([opening], s_waitForReader) == 0
            ? opening.GetAwaiter().GetResult()
            : throw new IOException("It is a pipe, and nothing reads it. Start its reader first.");
    }

    private static string StartOf(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        byte[] start = new byte[StartBytes];
        return Encoding.UTF8.GetString(start, 0, file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
    }

    private string? Objection(EntryType type, OutputKind kind) => type switch
    {
        EntryType.Folder => "It is a folder.",
        EntryType.Disk => "It is a disk, not a file.",
        EntryType.Stream => kind.NeedsFile || kind.IsPrivate ? $"It is a pipe or a device, and {kind.Name} is written only to a file." : null,
        _ when Entries.FileAbove(Target) is { } file => $"{UserText.Quote(file)} is a file, not a folder.",
        _ when Entries.IsOpenDescriptor(Path) => "It stands for a file that is open already. Name a file of its own.",
        _ when CommandFiles.IsInput(Target) => "This command reads it, so it is left as it is. Choose another place for the output.",
        _ when CommandFiles.Claim(Target, kind) is { } other => $"This command writes {other.Name} there. Give {kind.Name} another name.",
        EntryType.File when StartOf(Target) is { Length: > 0 } start && !kind.Recognises(start) =>
            $"It exists and is not {kind.Name}, so it is left as it is. Choose another place for the output, or delete it.",
        _ => null,
    };
}
