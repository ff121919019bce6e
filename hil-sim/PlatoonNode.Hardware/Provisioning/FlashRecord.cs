using System.Text;
using System.Text.RegularExpressions;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>Which board a car has, and what it holds: one line, "platoon-flash", the format's version, and these two.</summary>
/// <param name="Mac">The chip's address, which no other has.</param>
/// <param name="Digest">Of all that the board was seen to start with. Empty while that is in doubt.</param>
internal sealed partial record FlashRecord(string Mac, string Digest = "")
{
    public const string Name = "flashed.txt";

    public static OutputKind Kind { get; } = new("a record of a flashed board", "platoon-flash ") { IsPrivate = true };

    /// <summary>Null if the car has no board yet.</summary>
    public static FlashRecord? In(string carFolder)
    {
        string path = Path.Combine(carFolder, Name);
        return !File.Exists(path) ? null : Parse(path) ?? throw new InputException(
            $"{UserText.Printable(path)}: this record is damaged, or of a later version. Delete it, and that car is flashed afresh.");
    }

    /// <summary>To be called before anything changes the car's board. The car keeps the board.</summary>
    public static void Doubt(string carFolder)
    {
        string path = Path.Combine(carFolder, Name);
        if (File.Exists(path) && Parse(path) is { } record)
        {
            new FlashRecord(record.Mac).Write(carFolder);
        }
    }

    public void Write(string carFolder) =>
        PendingFile.WriteAll((Path.Combine(carFolder, Name), Kind, Encoding.ASCII.GetBytes($"platoon-flash 1 {Mac} {Digest}\n")));

    private static FlashRecord? Parse(string path) =>
        Line().Match(File.ReadAllText(path)) is { Success: true } line ? new(line.Groups["mac"].Value, line.Groups["digest"].Value) : null;

    [GeneratedRegex(@"\Aplatoon-flash 1 (?<mac>[0-9A-F:]{17})( (?<digest>[0-9a-f]{64}))?\s*\z")]
    private static partial Regex Line();
}
