using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Tests.Desktop;

/// <summary>Seeded bytes and numbers for the fuzz tests.</summary>
internal sealed class Noise(int seed)
{
    private readonly Random _random = new(seed);

    public int Below(int limit) => _random.Next(limit);

    public byte[] Bytes(int length)
    {
        byte[] bytes = new byte[length];
        _random.NextBytes(bytes);
        return bytes;
    }

    /// <summary>Of any magnitude, and often at or beside a power of two.</summary>
    public int Number() => Below(2) == 0 ? BitConverter.ToInt32(Bytes(4)) >> Below(32) : ((Below(2) == 0 ? 1 : -1) << Below(32)) + Below(3) - 1;

    /// <summary>A copy that differs: in a bit, a few bytes, a field, or its length.</summary>
    public byte[] Mutate(byte[] original)
    {
        byte[] bytes = [.. original];
        int at = Below(bytes.Length - 3);
        switch (Below(8))
        {
            case 0:
                return bytes[..at];
            case 1:
                return [.. bytes, .. Bytes(1 + Below(8))];
            case 2:
                Bytes(1 + Below(bytes.Length - at)).CopyTo(bytes, at);
                break;
            case 3 or 4 or 5:
                Packet.WriteInt32(bytes, at, Number());
                break;
            default:
                bytes[Below(bytes.Length)] ^= (byte)(1 << Below(8));
                break;
        }

        return bytes.SequenceEqual(original) ? Mutate(original) : bytes;
    }
}
