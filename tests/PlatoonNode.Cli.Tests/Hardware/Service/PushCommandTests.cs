using PlatoonNode.Board.Setup;
using PlatoonNode.Hardware.Floor;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Hardware.Tests.Service;

/// <summary>A real process and loopback sockets.</summary>
[TestClass]
public sealed class PushCommandTests
{
    [TestMethod]
    public async Task The_folder_follows_a_push_that_reached_a_car_and_keeps_the_boards_own_settings()
    {
        using var folder = new ScratchFolder();
        folder.Write("floor.toml", FloorRig.Text.Replace("[leader]", "[leader]\nspeed_scale = 0.5"));
        string scenario = folder.PathTo("floor.toml"), cars = folder.PathTo("cars");
        await Platoon.RunAsync(
            "provision", scenario, "--board", "esp32-devkitc", "--steering-us", "1=1480", "--udp-port", $"{VirtualFloor.FreePlan(3).FirstPort}", "--out", cars);
        string[] push = ["push", scenario, "--cars", cars, "--set", "platoon.gap_m=1", "--steering-us", "2=1540"];

        var (status, output, error) = await Platoon.RunAsync([.. push, "--wait", "1"]);
        Assert.AreEqual((1, ""), (status, error));
        Assert.Contains("is unchanged", output);
        Assert.IsEmpty(ProvisionedCars.Read(cars, ScenarioLoader.Load(scenario)).Unlike(ScenarioLoader.Load(scenario)));

        using var node = NodeProcess.Start("--floor", scenario, "--car", "2", "--cars", cars);
        (status, output, _) = await Platoon.RunAsync([.. push, "--car", "2", "--wait", "120"]);
        Assert.AreEqual(0, status, output);
        Assert.Contains("Car 2: it has restarted with the new settings.", output);
        Assert.Contains("Cars 0 and 1 changed in the folder too", output);
        var pushed = ProvisionedCars.Read(cars, ScenarioLoader.Load(scenario, "platoon.gap_m=1"));
        Assert.AreSequenceEqual([1500, 1480, 1540], pushed.Configs.Select(config => BoardSettings.Of(config).SteeringUs));
        Assert.AreSequenceEqual([0, 1, 2], pushed.Unlike(ScenarioLoader.Load(scenario, "platoon.gap_m=1", "network.timeout_s=0.5")));

        (status, _, error) = await Platoon.RunAsync([.. push, "--set", "follower.count=3"]);
        Assert.AreEqual(2, status);
        Assert.Contains("it is one of 3 cars", error);

        (status, _, error) = await Platoon.RunAsync([.. push, "--set", "tick_s=0.04"]);
        Assert.AreEqual(2, status);
        Assert.Contains("these cars tick at 20 ms, and the scenario at 40 ms", error);
    }
}
