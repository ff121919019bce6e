using System.Globalization;
using System.Text.RegularExpressions;

namespace PlatoonNode.Hardware.Flashing;

/// <summary>What an ESP32's own bootloader tells, whatever is on its flash.</summary>
/// <param name="Type">Such as ESP32 or ESP32-S3.</param>
/// <param name="Revision">The major one, if it was read.</param>
internal sealed partial record Chip(string Type, int? Revision, string Mac)
{
    public static Chip? Parse(string details) => Details().Match(details) is { Success: true, Groups: var found }
        ? new(found["type"].Value, found["revision"].Success ? int.Parse(found["revision"].Value, CultureInfo.InvariantCulture) : null, found["mac"].Value)
        : null;

    public static string TypeFor(string target) => target.StartsWith("ESP32_S3", StringComparison.Ordinal) ? "ESP32-S3" : "ESP32";

    [GeneratedRegex(@"Connected to:\s+(?<type>ESP32\S*)(.*revision v(?<revision>[0-9]{1,3}))?(?s:.*)\nMAC (?<mac>[0-9A-F:]{17})")]
    private static partial Regex Details();
}
