using System.Text.Json.Nodes;
using PlatoonNode.Hardware.Imaging;

namespace PlatoonNode.Hardware.Tests.Flashing;

internal enum NanoffCommand
{
    ListPorts,
    Identify,
    Details,
    Update,
    Deploy,
    Files,
    Network,
}

/// <summary>Answers as nanoff 2.5.162 does, by its source. The status is nanoff's error number, of which a shell keeps the low byte.</summary>
internal sealed class StandInNanoff
{
    private const string Heading = ".NET nanoFramework Firmware Flasher v2.5.162\n"
        + "Copyright (C) 2019 .NET Foundation and nanoFramework project contributors\n\n";
    private const string NoOperation = "No operation was performed with the options supplied.\n";

    private static readonly string[] s_known =
    [
        "--listports", "--platform", "--serialport", "--baud", "--devicedetails", "--nanodevice", "--target", "--update", "--masserase", "--fwversion",
        "--verbosity", "--deploy", "--image", "--filedeployment", "--networkdeployment", "--suppressnanoffversioncheck",
    ];

    /// <summary>Null for a port with nothing behind it.</summary>
    public Dictionary<string, StandInBoard?> Ports { get; } = [];

    /// <summary>What an image's file holds, in place of a reader of its format.</summary>
    public required Func<byte[], BoardImage> Decode { get; init; }

    /// <summary>Of the firmware that is downloaded.</summary>
    public required ImageAssembly[] Natives { get; set; }

    public bool IsOffline { get; set; }

    /// <summary>A version that it has downloaded before. Offline, it installs that whatever it is asked for.</summary>
    public string? Cached { get; set; }

    public bool ServerLacksFirmware { get; set; }

    public bool PortIsHeld { get; set; }

    public static NanoffCommand CommandOf(string[] words) =>
        words.Contains("--listports") ? NanoffCommand.ListPorts
        : words.Contains("--devicedetails") ? (words.Contains("--nanodevice") ? NanoffCommand.Details : NanoffCommand.Identify)
        : words.Contains("--update") ? NanoffCommand.Update
        : words.Contains("--deploy") ? NanoffCommand.Deploy
        : words.Contains("--filedeployment") ? NanoffCommand.Files
        : NanoffCommand.Network;

    public static string? Value(string[] words, string flag) => words.SkipWhile(word => word != flag).Skip(1).FirstOrDefault();

    /// <param name="breaks">The command fails halfway.</param>
    public (int Status, string Output) Run(string[] words, bool breaks)
    {
        StandInBoard? board = Ports.GetValueOrDefault(Value(words, "--serialport") ?? "");
        (int status, string output) = CommandOf(words) switch
        {
            _ when words.Any(word => word.StartsWith("--", StringComparison.Ordinal) && !s_known.Contains(word)) => (9000, ""),
            NanoffCommand.ListPorts =>
                (0, Ports.Count == 0 || breaks ? "No available COM port.\n" : $"Available COM ports:\n  {string.Join("\n  ", Ports.Keys)}\n"),
            _ when PortIsHeld => (6002, ""),
            NanoffCommand.Identify or NanoffCommand.Update when board is null => (4000, "Can't connect to ESP32 bootloader.\n"),
            NanoffCommand.Identify => breaks ? (4000, "Reading details from chip...") : (0, ChipDetails(board!)),
            NanoffCommand.Update => Update(board!, words, breaks),
            NanoffCommand.Details => board?.Firmware is null || breaks ? (2001, "") : (0, RuntimeDetails(board)),
            NanoffCommand.Deploy when board?.Firmware is null => (2002, "Getting details from nano device..."),
            _ when board?.Firmware is null => (2000, "Error connecting to nanoDevice.\n"),
            NanoffCommand.Deploy => Deploy(board, words, breaks),
            NanoffCommand.Files => (0, DeployFiles(board, Value(words, "--filedeployment")!, breaks)),
            _ => DeployNetwork(board, Value(words, "--networkdeployment")!, breaks),
        };
        return (status, Heading + output + (status == 0 ? "" : IsTerse(words) ? $"E{status}\n" : $"Error E{status}: its description.\n"));
    }

    private static bool IsTerse(string[] words) => Value(words, "--verbosity") == "minimal";

    private static string ChipDetails(StandInBoard board) => $"""
        Reading details from chip...OK

        Connected to:
        {board.Chip} ({board.Chip}-D0WD (revision v{board.Revision}))
        Features WiFi, BT, Dual Core, 240MHz
        Flash size 4MB GD25Q32 from GIGADEVICE (manufacturer 0xC8 device 0x4016)
        PSRAM: undetermined
        Crystal 40MHz
        MAC {board.Mac}


        """;

    private static string RuntimeDetails(StandInBoard board) => $"""

        HAL build info: nanoCLR running @ ESP32
          Target:   {board.Firmware!.Value.Target}
          Platform: ESP32

        Firmware build Info:
          Date:        Aug 20 2026
          CLR Version: {board.Firmware.Value.Version}
          Compiler:    GNU ARM GCC v14.2.0

        AppDomains:

        Assemblies:
        {string.Concat(board.Loaded.Select(one => $"  {one.Name}, {one.Version}\n"))}
        Native Assemblies:
        {string.Concat(board.Firmware.Value.Natives.Select(one => $"  {one.Name} v{one.NativeVersion}, checksum 0x{one.NativeChecksum:X8}\n"))}
        """;

    /// <summary>No file's failure changes the status.</summary>
    private static string DeployFiles(StandInBoard board, string list, bool breaks)
    {
        string output = "Device connected and ready for deployment.\n";
        foreach (JsonNode? entry in JsonNode.Parse(File.ReadAllText(list))!["Files"]!.AsArray())
        {
            var (source, path) = ((string?)entry!["SourceFilePath"], (string)entry["DestinationFilePath"]!);
            if (source is null)
            {
                output += $"Deleting file {path}...{(board.Files.Remove(path) ? "OK" : $"\nError deleting file {path}, it may not exist on the storage.")}\n";
                continue;
            }

            board.Files[path] = File.ReadAllBytes(source)[..^(breaks ? 8 : 0)];
            output += $"Deploying file {source} to {path}...{(breaks ? $"\nError deploying content file {source} to {path}" : "OK")}\n";
        }

        return output;
    }

    /// <summary>It first prints its usage, as if it had been asked for nothing.</summary>
    private static (int, string) DeployNetwork(StandInBoard board, string file, bool breaks)
    {
        JsonNode client = JsonNode.Parse(File.ReadAllText(file))!["WirelessClient"]!;
        board.Wifi = ((string)client["IPv4Address"]!, breaks ? "" : (string)client["Password"]!);
        const string Start = $"{NoOperation}Updating network configuration...OK\nUpdating wireless configuration...";
        return breaks ? (2002, $"{Start}\nError uploading wireless configuration.\n") : (0, $"{Start}OK\n");
    }

    /// <summary>It takes any target for any chip. Unless it is terse, it then moves a cursor that a pipe does not have.</summary>
    private (int, string) Update(StandInBoard board, string[] words, bool breaks)
    {
        if (IsOffline ? Cached is null : ServerLacksFirmware)
        {
            return (IsOffline ? 9007 : 9005, "");
        }

        if (words.Contains("--masserase"))
        {
            board.Erase();
        }

        board.Firmware = breaks ? null : (Value(words, "--target")!, (IsOffline ? Cached : Value(words, "--fwversion")) ?? "1.18.0.0", Natives);
        return (breaks || !IsTerse(words) ? 4000 : 0, "\n");
    }

    /// <summary>It reports OK whether or not the board can load the image, and without --nanodevice it misses a classic chip's partition.</summary>
    private (int, string) Deploy(StandInBoard board, string[] words, bool breaks)
    {
        board.Image = breaks || !words.Contains("--nanodevice") ? null : Decode(File.ReadAllBytes(Value(words, "--image")!));
        const string Start = "Getting details from nano device...OK\nDeploying managed application...";
        return breaks ? (2002, $"{Start}FAILED!\n") : (0, $"{Start}OK\nRebooting...OK\n");
    }
}
