using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Sim.Records.Drives;

/// <summary>
/// Appends a drive's lines from a thread of its own, so that a slow disk delays no command, and hands them to the system ten times
/// a second. A drive cannot be run again, so each has a new file; one in which no car was heard is removed.
/// </summary>
internal sealed class RecordingWriter : IDisposable
{
    private const int FlushMs = 100;

    private readonly ConcurrentQueue<DriveLine> _lines = new();
    private readonly ManualResetEventSlim _closing = new(initialState: false, spinCount: 0);
    private readonly GrowingFile _file;
    private readonly Thread _writer;
    private volatile string? _failure;
    private bool _heard;

    public RecordingWriter(GrowingFile file, DriveHeader header)
    {
        _file = file;
        _writer = new Thread(() => Write(header)) { IsBackground = true };
        _writer.Start();
    }

    public string Path => _file.Path;

    /// <summary>Why writing has ended early.</summary>
    public string? Failure => _failure;

    public static RecordingWriter In(string folder, DriveHeader header)
    {
        string path = Enumerable.Range(1, int.MaxValue - 1).Select(n => System.IO.Path.Combine(folder, $"drive-{n:000}.jsonl"))
            .First(name => !System.IO.Path.Exists(name));
        return new RecordingWriter(GrowingFile.Open(path, OutputKind.New), header);
    }

    public void Add(DriveLine line)
    {
        _heard |= line.Beacon is not null;
        _lines.Enqueue(line);
    }

    public void Dispose()
    {
        _closing.Set();
        _writer.Join();
        _closing.Dispose();
        _file.Dispose();
        if (!_heard)
        {
            _file.Abandon();
        }
    }

    private static void Append<T>(MemoryStream batch, T line, JsonTypeInfo<T> type)
    {
        JsonSerializer.Serialize(batch, line, type);
        batch.WriteByte((byte)'\n');
    }

    private void Write(DriveHeader header)
    {
        using var batch = new MemoryStream();
        Append(batch, header, DriveJson.Types.DriveHeader);
        try
        {
            for (bool last = false; !last; batch.SetLength(0))
            {
                last = _closing.Wait(FlushMs);
                while (_lines.TryDequeue(out DriveLine? line))
                {
                    Append(batch, line, DriveJson.Types.DriveLine);
                }

                _file.Append(batch.GetBuffer().AsMemory(0, (int)batch.Length), toDisk: last);
            }
        }
        catch (InputException failure)
        {
            _failure = failure.Message;
        }
    }
}
