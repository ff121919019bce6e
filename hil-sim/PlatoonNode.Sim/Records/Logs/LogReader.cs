using System.Buffers.Binary;
using System.IO.Hashing;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>Reads a log, one record at a time. One that was cut off ends at its last whole record; damage is refused where it is met.</summary>
internal sealed class LogReader : IDisposable
{
    public const string CutOffCause = "the log is cut off";

    private readonly FileStream _file;
    private readonly HashSet<int> _booted = [];
    private readonly TickLayout _layout;
    private readonly long _length;
    private long _recordAt;

    public LogReader(string path)
    {
        Name = UserText.Printable(path);
        _file = Open(path);
        _length = _file.Length;
        try
        {
            (Firmware, _layout) = ReadHeader();
        }
        catch (InputException)
        {
            _file.Dispose();
            throw;
        }
    }

    public string Name { get; }

    /// <summary>That which wrote the log.</summary>
    public FirmwareVersion Firmware { get; }

    /// <summary>Known once <see cref="Records"/> has ended.</summary>
    public bool IsCutOff { get; private set; }

    public static bool IsLog(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using FileStream file = Open(path);
        Span<byte> magic = stackalloc byte[LogFormat.Magic.Length];
        return file.ReadAtLeast(magic, magic.Length, throwOnEndOfStream: false) == magic.Length && magic.SequenceEqual(LogFormat.Magic);
    }

    /// <summary>Those that have not been read yet. No tick comes before its car's boot.</summary>
    public IEnumerable<LogRecord> Records()
    {
        while (Next() is { } record)
        {
            yield return record;
        }
    }

    /// <summary>A refusal of the record that was read last.</summary>
    public InputException Damage(string cause) =>
        new($"{Name}: the record at byte {_recordAt:N0} is damaged: {UserText.Printable(cause)}. Those before it are sound.");

    public void Dispose() => _file.Dispose();

    private static FileStream Open(string path)
    {
        try
        {
            FileStream file = File.Exists(path)
                ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 1 << 16)
                : throw new IOException(Directory.Exists(path) ? "It is a folder." : "There is no such file.");
            if (!file.CanSeek)
            {
                file.Dispose();
                throw new IOException("It is not a regular file.");
            }

            return file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(UserText.Printable($"{path}: cannot be read. {failure.Message}"));
        }
    }

    private (FirmwareVersion, TickLayout) ReadHeader()
    {
        Span<byte> header = stackalloc byte[LogFormat.FileHeaderSize];
        bool isLog = Fill(header[..LogFormat.LayoutAt]) && header.StartsWith(LogFormat.Magic);
        int format = header[LogFormat.VersionAt];
        if (isLog && format is < 1 or > LogFormat.Version)
        {
            throw new InputException(
                $"{Name}: the log has format {format}, and this platoon reads formats up to {LogFormat.Version}. Use the platoon that wrote it.");
        }

        if (!isLog || (format > 1 && !Fill(header[LogFormat.LayoutAt..])))
        {
            throw new InputException($"{Name}: {(_length == 0 ? "it is empty" : "it is not a PlatoonNode log")}. `platoon run --log FILE` writes one.");
        }

        TickLayout layout = format == 1 ? TickLayout.OfFormatOne : TickLayout.Of(header[LogFormat.LayoutAt..]);
        var firmware = FirmwareVersion.Of(header[LogFormat.IdentityAt..]);
        layout = firmware.Packets == 1 ? layout with { Old = new PacketVersionOne() } : layout;
        return firmware.Packets > FirmwareVersion.Own.Packets ? throw TooNew($"its radio packets have version {firmware.Packets}")
            : layout.IsKnown ? (firmware, layout) : throw TooNew("its ticks have more fields than this firmware's");
    }

    private InputException TooNew(string cause) => new($"{Name}: a later platoon wrote it: {cause}. Use that platoon.");

    private LogRecord? Next()
    {
        _recordAt = _file.Position;
        Span<byte> header = stackalloc byte[LogFormat.RecordHeaderSize];
        if (!Fill(header))
        {
            return CutOff();
        }

        int size = BinaryPrimitives.ReadInt32LittleEndian(header[LogFormat.SizeAt..]);
        if (header[LogFormat.CheckAt] != LogFormat.Check(header) || size is < 0 or > LogFormat.MaxBodySize)
        {
            return OnlyZerosFollow() ? CutOff() : throw Damage("its header does not match its check");
        }

        if (size + LogFormat.ChecksumSize > _length - _file.Position)
        {
            return CutOff();
        }

        byte[] body = new byte[size];
        Span<byte> checksum = stackalloc byte[LogFormat.ChecksumSize];
        if (!Fill(body) || !Fill(checksum) || BinaryPrimitives.ReadUInt32LittleEndian(checksum) != Crc32.HashToUInt32(body))
        {
            return OnlyZerosFollow() ? CutOff() : throw Damage("its checksum does not match");
        }

        if ((RecordKind)header[0] == RecordKind.Close)
        {
            return _file.Position == _length ? null : throw Damage("the log ends there, and the file goes on");
        }

        return Decode((RecordKind)header[0], BinaryPrimitives.ReadUInt16LittleEndian(header[LogFormat.CarAt..]), body);
    }

    private LogRecord Decode(RecordKind kind, int car, byte[] body)
    {
        try
        {
            LogRecord record = LogFormat.Decode(kind, car, body, _layout);
            if (record is BootRecord boot)
            {
                _booted.Add(boot.Car);
            }

            return record is TickRecord && !_booted.Contains(car) ? throw Damage($"car {car} ticks before it boots") : record;
        }
        catch (InvalidDataException failure)
        {
            throw failure.Message.EndsWith(FieldCursor.TooNew, StringComparison.Ordinal) ? TooNew(failure.Message)
                : Firmware.Release > FirmwareVersion.Own.Release ? TooNew($"its firmware is {Firmware}, and this is {FirmwareVersion.Own}")
                : Damage(failure.Message);
        }
    }

    private LogRecord? CutOff()
    {
        IsCutOff = true;
        return null;
    }

    /// <summary>After a power cut a file may have its full length, and zeros where its last blocks were never written.</summary>
    private bool OnlyZerosFollow()
    {
        _file.Position--;
        int next;
        do
        {
            next = _file.ReadByte();
        }
        while (next == 0);
        return next < 0;
    }

    private bool Fill(Span<byte> bytes) => _file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
}
