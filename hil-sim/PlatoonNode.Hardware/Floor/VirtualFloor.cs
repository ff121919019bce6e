using System.Security.Cryptography;
using PlatoonNode.Board.Radio;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Hardware.Floor;

/// <summary>A `platoon node --floor` for each car. They end with this object, or with this process however it ends.</summary>
internal sealed class VirtualFloor : IDisposable
{
    // Below the ports that systems hand out by themselves, and above the usual ones of provisioned cars.
    private const int LowestPort = 24000;
    private const int HighestPort = 31000;
    private const int PortTries = 50;

    private static readonly TimeSpan s_startUp = TimeSpan.FromMinutes(2);

    private readonly List<NodeProcess> _nodes = [];

    /// <summary>Returns once every car runs. By then their files are gone again, so that not even a kill leaves any.</summary>
    public VirtualFloor(ProvisionedCars cars, ScenarioFile scenario, IReadOnlyList<string> overrides, CancellationToken cancel)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("platoon-floor-");
        try
        {
            cars.Write(folder.FullName);
            foreach (NodeConfig car in cars.Configs)
            {
                _nodes.Add(NodeProcess.StartWithLaw(
                    scenario.OwnLaw?.Path,
                    [$"--floor={scenario.Source}", $"--car={car.Id}", $"--cars={folder.FullName}", .. overrides.Select(set => $"--set={set}")]));
            }

            _nodes.ForEach(node => node.FirstLine(s_startUp, cancel));
        }
        catch
        {
            Dispose();
            throw;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>With a key for this run alone, on ports that are free.</summary>
    public static ProvisionedCars Provision(Scenario scenario) =>
        ProvisionedCars.Of(scenario, RandomNumberGenerator.GetBytes(NodeConfig.KeySize), FreePlan(scenario.Cars.Count));

    public static AddressPlan FreePlan(int cars) =>
        Enumerable.Range(0, PortTries).Select(_ => ProvisionedCars.LoopbackPlan(cars, Random.Shared.Next(LowestPort, HighestPort))).FirstOrDefault(IsFree)
        ?? throw new InputException($"platoon: no block of free UDP ports for {cars} cars was found on loopback, from {LowestPort} up.");

    public void Dispose()
    {
        _nodes.ForEach(node => node.Release());
        _nodes.ForEach(node => node.Dispose());
    }

    private static bool IsFree(AddressPlan plan)
    {
        try
        {
            for (int port = plan.FirstPort; port <= ProvisionedCars.LastLoopbackPort(plan); port++)
            {
                using var probe = new DesktopNetwork(plan.StationAddress);
                probe.Listen(port);
            }

            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
