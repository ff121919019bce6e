using System.Text;
using System.Text.Json.Nodes;
using PlatoonNode.Board;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>The provisioned folder: the two secrets, and for each car its configuration and the two files that nanoff reads.</summary>
internal static class DeploymentFiles
{
    public const string ConfigName = "car.cfg";
    public const string FilesName = "files.json";
    public const string NetworkName = "network.json";
    public const string LawName = "OwnLaw.cs";

    /// <summary>nanoff demands a gateway, though no packet of the platoon's leaves its network.</summary>
    public const int AccessPointHost = 1;

    private static readonly OutputKind s_config = new("a car's configuration", "PNCF") { IsPrivate = true };
    private static readonly OutputKind s_files = new("a list of files for nanoff", "{", "\"DestinationFilePath\"") { IsPrivate = true };
    private static readonly OutputKind s_network = new("a network for nanoff", "{", "\"WirelessClient\"") { IsPrivate = true };
    private static readonly OutputKind s_law = new("a law for the board's build", "// Written by `platoon provision`");
    private static readonly OutputKind s_password = new("a Wi-Fi password", text => !text.Trim().Contains('\n')) { IsPrivate = true };

    public static (string Path, OutputKind Kind, byte[] Content) ConfigIn(string folder, NodeConfig config) =>
        (Path.Combine(folder, ConfigName), s_config, ConfigFile.Write(config, new Crc32Checksum()));

    /// <param name="lawText">A user's law, as the board's build takes it.</param>
    public static void Write(ProvisionSettings settings, Secrets secrets, NodeConfig[] configs, string? lawText)
    {
        List<(string, OutputKind, byte[])> files = [];
        if (secrets.KeyIsNew)
        {
            files.Add(PlatoonKeyFile.In(settings.Folder, secrets.Key));
        }

        string password = Path.Combine(settings.Folder, Secrets.PasswordName);
        if (!CommandFiles.IsInput(Entries.Resolve(password)))
        {
            files.Add((password, s_password, Encoding.ASCII.GetBytes(secrets.Password + "\n")));
        }

        if (!Path.Exists(settings.Folder))
        {
            // Only a folder of our own making is hidden from git whole.
            files.Add((Path.Combine(settings.Folder, ".gitignore"), OutputKind.New with { IsPrivate = true }, "*\n"u8.ToArray()));
        }

        if (lawText is not null)
        {
            files.Add((Path.Combine(settings.Folder, LawName), s_law, Encoding.UTF8.GetBytes(lawText)));
        }

        foreach (NodeConfig config in configs)
        {
            string folder = settings.FolderOf(config.Id);
            files.Add(ConfigIn(folder, config));
            files.Add((Path.Combine(folder, FilesName), s_files, Json(FileDeployment(Path.Combine(folder, ConfigName)))));
            files.Add((Path.Combine(folder, NetworkName), s_network, Json(NetworkDeployment(settings, config.Id, secrets.Password))));
        }

        PendingFile.WriteAll(files);
        for (int car = configs.Length; car < AddressPlan.MaxCars; car++)
        {
            RemoveLeftover(settings.FolderOf(car));
        }
    }

    /// <summary>
    /// An entry without a source deletes the file. The board's writes do not truncate, and nanoff exits with 0 when an upload fails:
    /// after the deletions such a car halts for want of its file, where it would have driven on its old or its pushed settings.
    /// </summary>
    private static JsonObject FileDeployment(string source) => new()
    {
        ["Files"] = new JsonArray(
            new JsonObject { ["DestinationFilePath"] = SettingsStore.FirstPath },
            new JsonObject { ["DestinationFilePath"] = SettingsStore.SecondPath },
            new JsonObject { ["DestinationFilePath"] = Firmware.ConfigPath },
            new JsonObject { ["DestinationFilePath"] = Firmware.ConfigPath, ["SourceFilePath"] = source }),
    };

    private static JsonObject NetworkDeployment(ProvisionSettings settings, int car, string password)
    {
        string address = settings.Plan.AddressOf(car);
        return new()
        {
            ["WirelessClient"] = new JsonObject
            {
                ["Ssid"] = settings.Ssid,
                ["Password"] = password,
                ["Authentication"] = "WPA2",
                ["Encryption"] = "WPA2",
                ["ConfigurationOption"] = "AutoConnect",
                ["DhcpEnabled"] = false,
                ["IPv4Address"] = address,
                ["IPv4NetMask"] = "255.255.255.0",
                ["IPv4Gateway"] = $"{address[..address.LastIndexOf('.')]}.{AccessPointHost}",
            },
        };
    }

    private static byte[] Json(JsonObject root) => Encoding.UTF8.GetBytes(root.ToJsonString(new() { WriteIndented = true }) + "\n");

    /// <summary>A car of an earlier, longer platoon holds the key, and gains that nothing has checked against this one.</summary>
    private static void RemoveLeftover(string folder)
    {
        if (File.Exists(Path.Combine(folder, ConfigName)))
        {
            Place.RemoveEarlier(Path.Combine(folder, ConfigName), s_config);
            Place.RemoveEarlier(Path.Combine(folder, FilesName), s_files);
            Place.RemoveEarlier(Path.Combine(folder, NetworkName), s_network);
            Place.RemoveIfEmpty(folder);
        }
    }
}
