using System.Security.Cryptography;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Hardware.Floor;

/// <summary>A virtual car's chip. Its flash is in memory, and starts with this configuration as if that had come by cable.</summary>
internal sealed class FloorChip(NodeConfig config, IClock clock) : IChip
{
    private readonly Dictionary<string, byte[]> _files = new() { [SettingsStore.CablePath] = ConfigFile.Write(config, new Crc32Checksum()) };

    public IClock Clock => clock;

    /// <summary>From <see cref="Reboot"/> until the next boot has asked for its cause.</summary>
    public bool Rebooting { get; private set; }

    public IAuthenticator OpenAuthenticator(byte[] key) => new HmacAuthenticator(key);

    public IChecksum OpenChecksum() => new Crc32Checksum();

    public byte[] ReadFile(string path) => _files.GetValueOrDefault(path) ?? throw SetupException.Missing(path);

    public bool FileExists(string path) => _files.ContainsKey(path);

    public void WriteFile(string path, byte[] bytes) => _files[path] = [.. bytes, .. _files.GetValueOrDefault(path, []).Skip(bytes.Length)];

    public void DeleteFile(string path) => _files.Remove(path);

    /// <summary>The desktop's heap says nothing of a board's, so it is given as unknown.</summary>
    public int CollectGarbage() => 0;

    public ResetCause TakeResetCause()
    {
        ResetCause cause = Rebooting ? ResetCause.Requested : ResetCause.PowerOn;
        Rebooting = false;
        return cause;
    }

    public void Reboot() => Rebooting = true;

    public void FillRandom(byte[] bytes) => RandomNumberGenerator.Fill(bytes);
}
