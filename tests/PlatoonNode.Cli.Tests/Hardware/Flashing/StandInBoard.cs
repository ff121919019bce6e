using System.Text;
using PlatoonNode.Board;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Imaging;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Hardware.Tests.Flashing;

/// <summary>What an ESP32 holds, and what it says when it starts. A new one is blank.</summary>
internal sealed class StandInBoard(int serial)
{
    public string Mac => $"24:6F:28:00:00:{serial:X2}";

    public string Chip { get; init; } = "ESP32";

    public string Revision { get; init; } = "3.1";

    public (string Target, string Version, ImageAssembly[] Natives)? Firmware { get; set; }

    public BoardImage? Image { get; set; }

    public Dictionary<string, byte[]> Files { get; } = [];

    public (string Address, string Password)? Wifi { get; set; }

    /// <summary>Why its firmware halts once it has its settings, if it does.</summary>
    public string? Fault { get; set; }

    /// <summary>As with the bench jumper, or on a socket that the console does not reach.</summary>
    public bool IsMute { get; set; }

    public int Erasures { get; private set; }

    /// <summary>nanoCLR skips an assembly whose checksum differs from its native half's, and never looks at the native version.</summary>
    public IEnumerable<ImageAssembly> Loaded => (Image?.Assemblies ?? [])
        .Where(one => !Firmware!.Value.Natives.Any(native => native.Name == one.Name && native.NativeChecksum != one.NativeChecksum));

    public NodeConfig? Config
    {
        get
        {
            var config = new NodeConfig();
            return Files.TryGetValue(SettingsStore.CablePath, out byte[]? file) && ConfigFile.Read(file, new Crc32Checksum(), config) == "" ? config : null;
        }
    }

    public void Erase()
    {
        (Firmware, Image, Wifi) = (null, null, null);
        Files.Clear();
        Erasures++;
    }

    /// <summary>The bootloader's messages are at another rate, and arrive as noise with no end of line.</summary>
    public byte[] ConsoleAfterReset() => [0x80, 0x00, 0xF8, .. Encoding.ASCII.GetBytes(FirstLine() is { } line ? $"{line}\r\n" : "")];

    private string? FirstLine() => Image is null || IsMute || Loaded.Count() < Image.Assemblies.Count ? null
        : Config is not { } config ? $"motor locked off: {SetupException.Missing(SettingsStore.CablePath).Message}"
        : Wifi is null ? "motor locked off: Wi-Fi is not set up."
        : Fault is not null ? $"motor locked off: {Fault}"
        : $"car {config.Id} disarmed | Wi-Fi down, settings {StatusLine.SettingsNumber(ProvisionedCars.FingerprintOf(config))} | cannot arm";
}
