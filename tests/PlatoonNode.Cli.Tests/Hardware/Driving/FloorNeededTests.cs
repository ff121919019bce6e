using System.Text.Json.Nodes;
using PlatoonNode.Hardware.Driving;

namespace PlatoonNode.Hardware.Tests.Driving;

[TestClass]
public sealed class FloorNeededTests
{
    [TestMethod]
    [DataRow("leader.speed=[[0, 0], [2, 1], [6, 1], [8, 0]]")]
    [DataRow("leader.speed=[[0, 1], [6, 1]]")]
    public void A_played_profile_fits_the_length_of_floor_with_little_to_spare(string profile)
    {
        var rig = new FloorRig(profile);
        double tailM = rig.Vehicles[^1].Vehicle.PositionM - rig.Scenario.Cars[^1].LengthM;

        rig.Drive.PlayUnattended(false);
        rig.Run(20);

        double spareM = FloorNeeded.Of(rig.Scenario).LengthM - rig.Scenario.GapM - (rig.Vehicles[0].Vehicle.PositionM - tailM);
        Assert.IsTrue(rig.Station.Finished, rig.Log);
        Assert.IsInRange(0, 0.4, spareM);
    }

    [TestMethod]
    [DataRow("seed=1", 10.7, 4.7)]
    [DataRow("track.wall_m=0.5", 11.0, 5.0)]
    public async Task A_track_needs_its_outline_and_the_room_beside_it(string setting, double lengthM, double widthM)
    {
        string[] args = ["check", "scale-cars", "--set", "track.straight_m=6", "--set", "track.radius_m=2", "--set", setting];
        JsonNode floor = JsonNode.Parse((await Platoon.RunAsync([.. args, "--json"])).Output)["floor"];

        Assert.AreEqual((lengthM, widthM), ((double)floor["length_m"], (double)floor["width_m"]));
        Assert.Contains($"needs {lengthM} by {widthM} m of floor", (await Platoon.RunAsync(args)).Output);
    }

    [TestMethod]
    public async Task Check_and_provision_print_the_length_for_scale_cars_alone()
    {
        using var folder = new ScratchFolder();
        const string Length = @"The run needs 6\d\d(\.\d)? m of straight floor";

        Assert.MatchesRegex(Length, (await Platoon.RunAsync("check", "scale-cars")).Output);
        Assert.MatchesRegex("# " + Length, (await Platoon.RunAsync("provision", "scale-cars", "--board", "esp32-s3-devkitc", "--out", folder.PathTo("cars"))).Output);
        Assert.DoesNotContain("floor", (await Platoon.RunAsync("check", "paper")).Output);
    }
}
