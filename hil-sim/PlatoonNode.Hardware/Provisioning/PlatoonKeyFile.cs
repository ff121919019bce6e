using System.Text;
using System.Text.RegularExpressions;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Reading;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>The platoon key as the ground station keeps it: one line, "platoon-key", the format's version, and 64 hexadecimal digits.</summary>
internal static partial class PlatoonKeyFile
{
    public const string Name = "platoon.key";

    private const string Version = "1";

    public static string Format(byte[] key) => $"platoon-key {Version} {Convert.ToHexStringLower(key)}\n";

    /// <summary>A key replaces nothing, not even another key: the cars that have that one could no longer be driven.</summary>
    public static (string Path, OutputKind Kind, byte[] Content) In(string folder, byte[] key) =>
        (Path.Combine(folder, Name), OutputKind.New with { IsPrivate = true }, Encoding.ASCII.GetBytes(Format(key)));

    /// <exception cref="InputException">Its message never quotes the file.</exception>
    public static byte[] Read(string path)
    {
        Match line = Line().Match(TextFile.Read(path, 1 << 20).Trim());
        string place = UserText.Printable(path);
        if (line.Success && line.Groups["version"].Value != Version)
        {
            throw new InputException($"{place}: this key has format {line.Groups["version"].Value}, and this platoon reads {Version}. Update it.");
        }

        return line.Groups["key"].Success
            ? Convert.FromHexString(line.Groups["key"].Value)
            : throw new InputException($"{place}: this is not a whole platoon key. Restore it, or delete it and provision every car again.");
    }

    [GeneratedRegex(@"\Aplatoon-key\s+(?<version>[0-9]{1,4})\b(\s+(?<key>[0-9a-fA-F]{64})\z)?")]
    private static partial Regex Line();
}
