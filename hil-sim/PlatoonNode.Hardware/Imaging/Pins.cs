using System.Globalization;
using System.Xml.Linq;

namespace PlatoonNode.Hardware.Imaging;

internal sealed record Package(string Id, string Version)
{
    public override string ToString() => $"{Id} {Version}";
}

/// <param name="NativeChecksum">That of the pinned firmware, or 0 for a library with no native half.</param>
internal sealed record Library(Package Package, string Assembly, uint NativeChecksum);

/// <summary>The versions of nanoFramework that belong together, as firmware/Pins.props gives them.</summary>
internal static class Pins
{
    private static readonly XDocument s_pins = Load();

    /// <summary>In the order of the image.</summary>
    public static IEnumerable<Library> Libraries => s_pins.Descendants("NanoLibrary").Select(item => new Library(
        PackageOf(item), Value(item, "Assembly"), uint.Parse(item.Attribute("Checksum")?.Value ?? "0", NumberStyles.HexNumber, CultureInfo.InvariantCulture)));

    public static Package MetadataProcessor => PackageOf(s_pins.Descendants("NanoMetadataProcessor").Single());

    /// <param name="target">The name of one of nanoFramework's builds, such as ESP32_REV3.</param>
    public static string FirmwareVersionOf(string target) =>
        Value(s_pins.Descendants("NanoFirmware").First(item => Value(item, "Include").Split(';').Any(name => name == target || name == "Other")), "Version");

    private static Package PackageOf(XElement item) => new(Value(item, "Include"), Value(item, "Version"));

    private static string Value(XElement item, string name) => item.Attribute(name)!.Value;

    private static XDocument Load()
    {
        using Stream file = typeof(Pins).Assembly.GetManifestResourceStream("Pins.props")!;
        return XDocument.Load(file);
    }
}
