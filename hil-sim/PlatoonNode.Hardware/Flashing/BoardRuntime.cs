using System.Globalization;
using System.Text.RegularExpressions;
using PlatoonNode.Hardware.Imaging;

namespace PlatoonNode.Hardware.Flashing;

/// <summary>The nanoFramework that a board runs, as it describes itself.</summary>
/// <param name="Loaded">The assemblies that it has taken from its image.</param>
/// <param name="Natives">The native halves of libraries, which are part of the firmware.</param>
internal sealed partial record BoardRuntime(
    string Target, Version Version, (string Name, Version Version)[] Loaded, (string Name, Version Version, uint Checksum)[] Natives)
{
    public static BoardRuntime? Parse(string details)
    {
        static Version VersionIn(Match match) => new(match.Groups["version"].Value);

        return Firmware().Match(details) is not { Success: true } firmware ? null : new(
            firmware.Groups["target"].Value,
            VersionIn(firmware),
            [.. LoadedLine().Matches(details).Select(line => (line.Groups["name"].Value, VersionIn(line)))],
            [
                .. NativeLine().Matches(details).Select(line =>
                    (line.Groups["name"].Value, VersionIn(line), uint.Parse(line.Groups["sum"].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture))),
            ]);
    }

    /// <summary>
    /// One line for each library whose native half is not the one that it was made for. A board refuses a wrong checksum. That covers
    /// only the methods' signatures, so with a wrong version the library loads, and may then throw.
    /// </summary>
    public string[] Misfits(BoardImage image) =>
    [
        .. from wanted in image.Assemblies
           where wanted.NativeChecksum != 0
           let native = Array.Find(Natives, one => one.Name == wanted.Name)
           where (native.Version, native.Checksum) != (wanted.NativeVersion, wanted.NativeChecksum)
           select $"{wanted.Name}: the image needs v{wanted.NativeVersion} with checksum 0x{wanted.NativeChecksum:X8}, and the board has "
               + (native.Name is null ? "none." : $"v{native.Version} with 0x{native.Checksum:X8}."),
    ];

    public string[] NotLoaded(BoardImage image) => [.. image.Assemblies.Where(one => !Loaded.Contains((one.Name, one.Version))).Select(one => one.Name)];

    [GeneratedRegex(@"^  Target: +(?<target>\S+)(?s:.*)^  CLR Version: +(?<version>[0-9]{1,5}(\.[0-9]{1,5}){3})", RegexOptions.Multiline)]
    private static partial Regex Firmware();

    [GeneratedRegex(@"^  (?<name>\S+), (?<version>[0-9]{1,5}(\.[0-9]{1,5}){3})\r?$", RegexOptions.Multiline)]
    private static partial Regex LoadedLine();

    [GeneratedRegex(@"^  (?<name>\S+) v(?<version>[0-9]{1,5}(\.[0-9]{1,5}){3}), checksum 0x(?<sum>[0-9A-F]{8})", RegexOptions.Multiline)]
    private static partial Regex NativeLine();
}
