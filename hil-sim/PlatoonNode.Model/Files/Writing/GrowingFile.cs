namespace PlatoonNode.Model.Files.Writing;

/// <summary>A log, a recording or a journal: a file that is written in place, a batch at a time, so that a kill loses only its last moment.</summary>
internal sealed class GrowingFile(Place place, FileStream stream, bool isNew, FileShare others = FileShare.Read) : IDisposable
{
    public string Path => place.Path;

    /// <summary>What the file held when it was opened. Reading it to its end makes <see cref="Append"/> go on from there.</summary>
    public Stream Earlier => stream;

    /// <summary>Leaves what the file holds, until <see cref="Clear"/>. Refuses a file that another command is writing.</summary>
    /// <param name="others">Whether other commands may read it meanwhile.</param>
    public static GrowingFile Open(string path, OutputKind kind, FileShare others = FileShare.Read)
    {
        var place = Place.For(path, kind);
        return Writes.Try(path, () =>
        {
            if (place.IsStream)
            {
                return new GrowingFile(place, place.OpenStream(), isNew: false);
            }

            // For a moment it is opened alone, which fails while another command has it open.
            bool isNew = !File.Exists(place.Target);
            place.MakeFolder();
            File.Open(place.Target, isNew ? FileMode.CreateNew : FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
            return new GrowingFile(place, OpenFile(place, FileMode.Open, others), isNew, others);
        });
    }

    /// <summary>Begins a new file in its place. Emptying the earlier one would also empty a backup that is a hard link to it.</summary>
    public void Clear()
    {
        if (!place.IsStream && !isNew)
        {
            Writes.Try(Path, () =>
            {
                stream.Dispose();
                File.Delete(place.Target);
                stream = OpenFile(place, FileMode.CreateNew, others);
            });
        }
    }

    public void Append(ReadOnlyMemory<byte> batch, bool toDisk = false) => Writes.Try(Path, () =>
    {
        stream.Write(batch.Span);
        stream.Flush(toDisk);
    });

    public void Dispose() => stream.Dispose();

    /// <summary>Closes the file, and removes it unless it was there before.</summary>
    public void Abandon()
    {
        Dispose();
        if (isNew)
        {
            Writes.Try(Path, () => File.Delete(place.Target));
        }
    }

    private static FileStream OpenFile(Place place, FileMode mode, FileShare others) =>
        new(place.Target, mode, others == FileShare.None ? FileAccess.ReadWrite : FileAccess.Write, others, bufferSize: 0);
}
