using PlatoonNode.Hardware.Floor;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Records.Stored;

namespace PlatoonNode.Hardware.Tests.Provisioning;

/// <summary>With no car started, a `push` or a `drive` that passes the gate waits a second on loopback and ends with status 1.</summary>
[TestClass]
public sealed class AdmissionTests : IDisposable
{
    // So slow that it is safe even if every car freewheels.
    private const string Text = """
        [platoon]
        model = "scale-car"
        gap_m = 0.8
        [leader]
        speed = [[0, 0], [1, 0.3], [2, 0.3]]
        [[follower]]
        count = 2
        """;

    private const string Close = "--set platoon.gap_m=0.15";
    private const string Allowed = " --set allow_unsafe=true";

    private readonly ScratchFolder _folder = new();

    public AdmissionTests() => _folder.Write("three.toml", Text);

    private string Cars => _folder.PathTo("cars");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("provision")]
    [DataRow("push")]
    [DataRow("drive")]
    public async Task A_platoon_that_is_not_safe_is_refused_before_anything_is_written_or_sent(string command)
    {
        await ProvisionAsync(Close + Allowed + " --steering-us 1600");
        string[] before = Files();

        var (status, output, error) = await RunAsync(command, Close);

        Assert.AreEqual((2, ""), (status, output));
        Assert.MatchesRegex(@"under the safe gap.*Raise gap_m(.|\n)*set allow_unsafe = true", error);
        CollectionAssert.AreEqual(before, Files());
    }

    [TestMethod]
    public async Task The_virtual_floor_is_refused_too()
    {
        var (status, output, error) = await Platoon.RunAsync(
            ["drive", _folder.PathTo("three.toml"), "--virtual", "--play", "--no-live", "--out", _folder.PathTo("out"), .. Close.Split(' ')]);

        Assert.AreEqual((2, ""), (status, output));
        Assert.Contains("set allow_unsafe = true", error);
    }

    [TestMethod]
    [DataRow("provision", 0)]
    [DataRow("push", 1)]
    [DataRow("drive", 1)]
    public async Task With_allow_unsafe_it_goes_on_and_warns(string command, int expectedStatus)
    {
        await ProvisionAsync(Close + Allowed);

        var (status, output, error) = await RunAsync(command, Close + Allowed);

        Assert.AreEqual((expectedStatus, ""), (status, error));
        Assert.MatchesRegex("Warning: .*under the safe gap", output);
    }

    [TestMethod]
    public async Task Allow_unsafe_does_not_admit_an_unstable_platoon() =>
        Assert.Contains("set allow_unstable = true", (await RunAsync("provision", "--set follower.2.gains=[3,0.05,0]" + Allowed)).Error);

    [TestMethod]
    [DataRow("--motor esc", "0 1 2")]
    [DataRow("--motor 2=esc", "2")]
    [DataRow("--motor esc --set platoon.freewheels=false", "")]
    [DataRow("--motor esc --set leader.freewheels=false", "1 2")]
    [DataRow("--motor esc --set follower.2.freewheels=false", "0 1")]
    public async Task A_car_with_an_esc_freewheels_unless_the_scenario_gives_it_that_key(string flags, string freewheeling)
    {
        await ProvisionAsync(flags);

        var cars = ProvisionedCars.ReadAsStored(Cars, ScenarioLoader.Parse(Text, "three.toml"));
        Assert.AreEqual(freewheeling, string.Join(' ', cars.Configs.Where(config => config.Freewheels).Select(config => config.Id)));
    }

    [TestMethod]
    [DataRow("provision", " --motor 1=esc")]
    [DataRow("push", "")]
    [DataRow("drive", "")]
    public async Task A_speed_that_is_safe_only_for_a_motor_that_brakes_is_refused_for_an_esc(string command, string motor)
    {
        const string Fast = "--set leader.speed_scale=3 --set platoon.gap_m=1";
        await ProvisionAsync(Fast + " --motor 1=esc --set follower.1.freewheels=false");

        var (status, _, error) = await RunAsync(command, Fast + motor);

        Assert.AreEqual(2, status);
        Assert.MatchesRegex(@"follower 1 is (.|\n)*Car 1: a car with an ESC is taken to freewheel", error);
    }

    [TestMethod]
    public async Task Push_and_drive_find_a_car_with_an_esc_as_it_was_provisioned()
    {
        await ProvisionAsync("--motor 1=esc");

        var (status, output, error) = await RunAsync("drive", "");
        Assert.AreEqual((1, ""), (status, error));
        Assert.DoesNotContain("Warning", output);

        // The folder follows only a push that a car has taken.
        using var node = NodeProcess.Start("--floor", _folder.PathTo("three.toml"), "--car", "1", "--cars", Cars);
        (status, output, _) = await Platoon.RunAsync("push", _folder.PathTo("three.toml"), "--cars", Cars, "--car", "1", "--wait", "120");
        Assert.AreEqual(0, status, output);
        Assert.Contains("Car 1: it has these settings already.", output);
        Assert.DoesNotContain("changed in the folder", output);
    }

    [TestMethod]
    public void A_recording_keeps_what_was_assumed_of_an_esc()
    {
        Scenario driven = Admission.Of(new ScenarioFile(Text, "three.toml"), [], _ => [2]).Scenario;

        Assert.AreSequenceEqual([false, false, true], StoredScenario.Of(driven).Build().Cars.Select(car => car.ScaleCar.Freewheels));
    }

    [TestMethod]
    [DataRow("--set platoon.guard=false" + Allowed, "car 1 has its guard off")]
    [DataRow("--motor 1=esc --set platoon.freewheels=false", "car 1 freewheels, but has the settings of a car whose motor brakes")]
    public async Task A_safe_scenario_does_not_let_cars_drive_that_were_provisioned_with_less(string flags, string risk)
    {
        await ProvisionAsync(flags);

        var (status, _, error) = await RunAsync("drive", "");

        Assert.AreEqual(2, status);
        Assert.Contains($"{risk}. Send it this scenario with `platoon push`.", error);
    }

    [TestMethod]
    public async Task Cars_whose_guard_was_set_for_too_small_a_gap_do_not_drive_even_a_profile_that_is_safe()
    {
        await ProvisionAsync("--set leader.speed_scale=5" + Allowed);

        var (status, output, error) = await RunAsync("drive", "");

        Assert.AreEqual((2, ""), (status, output));
        Assert.Contains("car 1 has a guard that was set for a gap too small to be safe. Send it this scenario with `platoon push`.", error);
        Assert.DoesNotContain("under the safe gap", error);
    }

    private async Task ProvisionAsync(string flags)
    {
        var (status, _, error) = await RunAsync("provision", flags);
        Assert.AreEqual((0, ""), (status, error));
    }

    private Task<(int Status, string Output, string Error)> RunAsync(string command, string flags)
    {
        string[] usual = command switch
        {
            "provision" => ["--board", "esp32-s3-devkitc", "--udp-port", $"{VirtualFloor.FreePlan(3).FirstPort}", "--out", Cars],
            "push" => ["--cars", Cars, "--wait", "1"],
            _ => ["--cars", Cars, "--wait", "1", "--play", "--no-live", "--out", _folder.PathTo("out")],
        };
        return Platoon.RunAsync([command, _folder.PathTo("three.toml"), .. usual, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
    }

    private string[] Files() => [.. Directory.GetFileSystemEntries(_folder.Root, "*", SearchOption.AllDirectories).Order()
        .Select(path => File.Exists(path) ? path + Convert.ToHexString(File.ReadAllBytes(path)) : path)];
}
