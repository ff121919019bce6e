namespace PlatoonNode.Hardware.Imaging;

/// <summary>What is deployed to a board: the firmware and its libraries, one after the other.</summary>
/// <param name="Assemblies">In their order in <paramref name="Bytes"/>.</param>
internal sealed record BoardImage(byte[] Bytes, IReadOnlyList<ImageAssembly> Assemblies);

/// <summary>One assembly of an image, and what it needs of the board's native code.</summary>
/// <param name="NativeVersion">Null if it has no native half.</param>
/// <param name="NativeChecksum">Of its native methods' signatures, or 0 if it has none.</param>
internal sealed record ImageAssembly(string Name, Version Version, Version? NativeVersion, uint NativeChecksum);
