using System.Security.AccessControl;
using System.Security.Principal;

namespace PlatoonNode.Model.Files.Writing;

/// <summary>
/// A file that is written beside its place and moved there by <see cref="Commit"/>, so that a failed command
/// leaves the earlier file whole. While it is open, another command that wants the same file is refused.
/// </summary>
internal sealed class PendingFile : IDisposable
{
    private const string Suffix = ".partial";

    private readonly Place _place;
    private readonly FileStream _stream;
    private readonly bool _isPrivate;
    private bool _committed;

    /// <summary>Makes the folder if need be. Refuses a place that cannot be written before any work is spent on it.</summary>
    public PendingFile(string path, OutputKind kind)
    {
        _place = Place.For(path, kind);
        _isPrivate = kind.IsPrivate;
        _stream = Writes.Try(path, () => _place.IsStream ? _place.OpenStream() : OpenBeside(kind));
    }

    public string Path => _place.Path;

    /// <summary>Writes small files together: none is put in place until all are written.</summary>
    public static void WriteAll(params IReadOnlyList<(string Path, OutputKind Kind, byte[] Content)> files)
    {
        Place.Check(files.Select(file => (file.Path, file.Kind)));
        List<PendingFile> pending = [];
        try
        {
            foreach (var (path, kind, content) in files)
            {
                pending.Add(new PendingFile(path, kind));
                pending[^1].Write(stream => stream.Write(content));
            }

            pending.ForEach(file => file.Commit());
        }
        finally
        {
            pending.ForEach(file => file.Dispose());
        }
    }

    /// <summary>Writes the file, or its next part. The stream has no buffer of its own.</summary>
    public void Write(Action<Stream> write) => Writes.Try(Path, () => write(_stream));

    public void Commit() => Writes.Try(Path, () =>
    {
        // A key cannot be made again, so it must be on the disk before it replaces anything.
        _stream.Flush(flushToDisk: _isPrivate);
        _stream.Dispose();
        if (!_place.IsStream)
        {
            File.Move(_stream.Name, _place.Target, overwrite: true);
        }

        _committed = true;
    });

    public void Dispose()
    {
        _stream.Dispose();
        if (!_committed && !_place.IsStream)
        {
            Writes.Try(Path, () => File.Delete(_stream.Name));
        }
    }

    private static FileStream CreatePrivate(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            return new FileStream(path, new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, BufferSize = 0, UnixCreateMode = OwnerOnly });
        }

        using var user = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new FileSystemAccessRule(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(FileMode.CreateNew, FileSystemRights.Write, FileShare.None, bufferSize: 1, FileOptions.None, security);
    }

    private FileStream OpenBeside(OutputKind kind)
    {
        string beside = _place.Target + Suffix;
        if (Place.For(beside, kind with { Name = $"the unfinished copy of {kind.Name}", NeedsFile = true }).Target != beside)
        {
            throw new IOException($"It is first written as {System.IO.Path.GetFileName(beside)}, and a link has that name.");
        }

        // One that a killed command left would keep its own permissions, and its hard links.
        _place.MakeFolder();
        File.Delete(beside);
        return _isPrivate ? CreatePrivate(beside) : new FileStream(beside, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
    }
}
