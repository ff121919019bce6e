using System.Security.Cryptography;
using System.Text;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Imaging;
using PlatoonNode.Hardware.Provisioning;

namespace PlatoonNode.Hardware.Flashing;

/// <summary>What each car's board is to hold, against what the provisioned folder records of it.</summary>
internal sealed class FlashPlan
{
    private readonly string[] _digests;

    public FlashPlan(ProvisionSettings settings, NodeConfig[] configs, BoardImage image)
    {
        (Settings, Configs, Image) = (settings, configs, image);
        _digests = Array.ConvertAll(configs, config => Convert.ToHexStringLower(SHA256.HashData(
        [
            .. Encoding.ASCII.GetBytes($"{settings.Target} {FirmwareVersion}"),
            .. SHA256.HashData(image.Bytes),
            .. File.ReadAllBytes(PathOf(config.Id, DeploymentFiles.ConfigName)),
            .. File.ReadAllBytes(PathOf(config.Id, DeploymentFiles.NetworkName)),
        ])));
    }

    public ProvisionSettings Settings { get; }

    public NodeConfig[] Configs { get; }

    public BoardImage Image { get; }

    public string FirmwareVersion => Pins.FirmwareVersionOf(Settings.Target);

    public IEnumerable<int> Cars => Enumerable.Range(0, Configs.Length);

    public string PathOf(int car, string name) => Path.Combine(Settings.FolderOf(car), name);

    public string? BoardOf(int car) => FlashRecord.In(Settings.FolderOf(car))?.Mac;

    public int? CarOf(string mac) => Cars.Cast<int?>().FirstOrDefault(car => BoardOf(car!.Value) == mac);

    public bool IsDone(int car) => FlashRecord.In(Settings.FolderOf(car))?.Digest == _digests[car];

    /// <summary>Gives the car this board, which is about to change.</summary>
    public void Begin(int car, string mac) => new FlashRecord(mac).Write(Settings.FolderOf(car));

    public void Finish(int car, string mac) => new FlashRecord(mac, _digests[car]).Write(Settings.FolderOf(car));
}
