using PlatoonNode.Core.Bench;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>What <see cref="Identity"/> writes: the release, and the formats of its configuration and its radio packets.</summary>
internal sealed record FirmwareVersion(Version Release, int Configuration, int Packets)
{
    public static FirmwareVersion Own { get; } = OfThisBuild();

    public static FirmwareVersion Of(ReadOnlySpan<byte> identity) => new(new Version(identity[0], identity[1], identity[2]), identity[3], identity[4]);

    public override string ToString() => $"{Release} (configuration {Configuration}, packets {Packets})";

    private static FirmwareVersion OfThisBuild()
    {
        byte[] identity = new byte[Identity.Size];
        Identity.Write(identity, 0);
        return Of(identity);
    }
}
