namespace PlatoonNode.Hardware.Tests.Provisioning;

[TestClass]
public sealed class TickEstimateTests
{
    [TestMethod]
    [DataRow("ESP32_S3_QUAD", 20, null)]
    [DataRow("ESP32_REV0", 20, "A tick of 40 ms fits: set tick_s = 0.04,")]
    [DataRow("ESP32_REV0", 40, null)]
    [DataRow("ESP32_REV3", 20, "A tick of 40 ms fits")]
    [DataRow("ESP32_REV3", 40, null)]
    [DataRow("ESP32_REV3", 50, null)]
    public async Task Provision_estimates_each_cars_tick_and_names_a_longer_one_if_need_be(string image, int tickMs, string? remedy)
    {
        using var scratch = new ScratchFolder();
        (int status, string output, string error) = await Platoon.RunAsync(
            "provision", "scale-cars", "--board", image.Contains("S3") ? "esp32-s3-devkitc" : "esp32-devkitc", "--target", image,
            "--set", $"tick_s=0.0{tickMs}", "--set", "leader.speed_scale=0.4", "--out", scratch.PathTo("cars"));

        Assert.AreEqual((0, ""), (status, error));
        Assert.HasCount(6, output.Split('\n').Where(line => line.TrimEnd().EndsWith($" ms of {tickMs}", StringComparison.Ordinal)));
        Assert.MatchesRegex(@"Airtime: .* about \d+ % of the time, and \d+ % in an emergency stop", output);
        Assert.Contains("car 0 hears 0 and is heard by 5: ", output);
        Assert.AreEqual(remedy is not null, output.Contains("# Warning: the estimate is above 70 %"), output);
        Assert.Contains(remedy ?? "An estimate", output);
    }

    [TestMethod]
    public async Task A_lapping_PLF_follower_is_estimated_under_11_ms_on_the_S3()
    {
        using var scratch = new ScratchFolder();
        (_, string output, _) = await Platoon.RunAsync("provision", "oval", "--board", "esp32-s3-devkitc", "--out", scratch.PathTo("cars"));

        foreach (int car in Enumerable.Range(1, 3))
        {
            Assert.MatchesRegex($@"car {car} hears .*: (9|10)\.\d ms of 20", output);
        }
    }
}
