using System.Buffers.Binary;
using System.Text;

namespace PlatoonNode.Hardware.Imaging;

/// <summary>An assembly in nanoCLR's format. The offsets are those of its header, CLR_RECORD_ASSEMBLY.</summary>
internal sealed class PeFile
{
    public const string Marker = "NFMRK1";

    private const int HeaderCrcAt = 8;
    private const int BodyCrcAt = 12;
    private const int NativeChecksumAt = 20;
    private const int VersionAt = 28;
    private const int SizeAt = 100;
    private const int HeaderSize = 124;

    private PeFile(byte[] bytes) => Bytes = bytes;

    /// <summary>Padded to a multiple of 4, where a board looks for the next assembly.</summary>
    public byte[] Bytes { get; }

    public uint NativeChecksum => Word(Bytes, NativeChecksumAt);

    public Version Version => new(VersionPart(0), VersionPart(1), VersionPart(2), VersionPart(3));

    public static string Beside(string dll) => Path.ChangeExtension(dll, ".pe");

    /// <summary>The assembly at the start of these bytes. Null unless it passes the loader's checks, since a board skips one that does not.</summary>
    public static PeFile? Read(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderSize || !Ascii.Equals(bytes[..Marker.Length], Marker)
            || Word(bytes, SizeAt) < HeaderSize || Word(bytes, SizeAt) > bytes.Length)
        {
            return null;
        }

        ReadOnlySpan<byte> whole = bytes[..(int)Word(bytes, SizeAt)];
        byte[] header = [.. whole[..HeaderCrcAt], 0, 0, 0, 0, .. whole[BodyCrcAt..HeaderSize]];
        return Crc(header) == Word(whole, HeaderCrcAt) && Crc(whole[HeaderSize..]) == Word(whole, BodyCrcAt)
            ? new PeFile([.. whole, .. new byte[-whole.Length & 3]])
            : null;
    }

    private static uint Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt32LittleEndian(bytes[at..]);

    /// <summary>The usual polynomial, but highest bit first and with nothing inverted, which System.IO.Hashing does not offer.</summary>
    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        foreach (byte next in bytes)
        {
            crc ^= (uint)next << 24;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc << 1) ^ ((crc >> 31) * 0x04C11DB7);
            }
        }

        return crc;
    }

    private int VersionPart(int index) => BinaryPrimitives.ReadUInt16LittleEndian(Bytes.AsSpan(VersionAt + (2 * index)));
}
