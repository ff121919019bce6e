using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>New configurations for a provisioned folder. They are written beside the old ones at once, and replace them only on request.</summary>
internal sealed class FolderUpdate : IDisposable
{
    private readonly List<PendingFile> _files = [];

    public FolderUpdate(string folder, ProvisionedCars cars)
    {
        try
        {
            foreach (NodeConfig config in cars.Configs)
            {
                var (path, kind, content) = DeploymentFiles.ConfigIn(ProvisionedCars.FolderOf(folder, config.Id), config);
                _files.Add(new PendingFile(path, kind));
                _files[^1].Write(stream => stream.Write(content));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Commit() => _files.ForEach(file => file.Commit());

    public void Dispose() => _files.ForEach(file => file.Dispose());
}
