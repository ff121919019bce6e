using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Tests.Campaigns;
using static System.FormattableString;

namespace PlatoonNode.Sim.Tests.Safety;

/// <summary>Car 2 calibrates its wheel behind a car that does its worst, and is then left far behind.</summary>
[TestClass]
public sealed class WitnessTests
{
    private static readonly string[] Hardware =
    [
        "platoon.encoder_channels=1", "platoon.wheel_slip=0.2", "platoon.wheel_error=0.08", "platoon.metres_per_count=0.03", "platoon.slope=0.03",
        "platoon.slope=-0.02", "platoon.range_false_echoes=0.02", "platoon.range_rate_hz=10", "platoon.range_height_m=0.16", "platoon.range_noise_m=0",
        "network.timeout_s=1.5", "network.burst_s=1", "network.beacon_period_s=0.12", "network.delay_s=0.15", "platoon.clock_error_ppm=2000",
    ];

    [TestMethod]
    public void The_true_gap_stays_between_the_bounds_of_the_witness()
    {
        Audit[] audits = [.. Enumerable.Range(0, 40).Select(LeftBehind).Where(scenario => PlatoonCheck.Of(scenario).Safe).Select(Audit.Of)];

        Assert.IsGreaterThan(25, audits.Length);
        Assert.IsInRange(-0.08, 0, audits.Max(audit => audit.WitnessBeyondM.Value));
        Assert.IsInRange(-0.08, 0, audits.Max(audit => audit.WitnessShortM.Value));
    }

    /// <summary>The follower stands for 10 s. Whether or not its sensor has jumped meanwhile, its true gap comes back to within a leap of what it was.</summary>
    [TestMethod]
    [DataRow(0)]
    [DataRow(0.5)]
    public void Hindsight_gives_back_what_was_the_wheels_error_and_keeps_a_jump(double jumpM)
    {
        for (int seed = 1; seed <= 3; seed++)
        {
            Scenario scenario = Hostile.Parse(
                "duration_s = 250\nplatoon.model = 'scale-car'\nleader.speed = [[0, 0], [1, 1]]\n[[follower]]\nparameters = { wait_from_s = 15, wait_until_s = 25 }",
                "hindsight.toml", $"seed={seed}", "fault.1.kind=range-jump", "fault.1.vehicle=1", "fault.1.at_s=20", Invariant($"fault.1.value={jumpM + 0.001}"));
            Outing run = new Outing(scenario).WithoutContact();
            double MeanGapM(double fromS) => run.Between(fromS, fromS + 5, 1).Average(sample => sample.GapM);

            Assert.IsGreaterThan(MeanGapM(245) + 0.1, MeanGapM(52));
            Assert.AreEqual(MeanGapM(10), MeanGapM(245), GuardSettings.LimitsOf(scenario, scenario.Cars[1]).LeapM);
            Assert.IsLessThan(1, Audit.Of(scenario).ReserveUsed.Value);
        }
    }

    internal static Scenario LeftBehind(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => Math.Round(least + ((most - least) * random.NextDouble()), 3);
        var (hopS, topMps, leftS) = (Between(1, 4), Between(0.2, 1.2), Between(10, 40));
        IEnumerable<string> hops = Enumerable.Range(0, (int)(leftS / hopS)).Select(hop => hop * hopS)
            .Select(atS => Invariant($"[{atS}, 0], [{atS + (0.45 * hopS)}, {topMps}], [{atS + (0.45 * hopS) + 0.25}, 0], "));
        return Hostile.Parse(Invariant($$"""
            seed = {{seed}}
            duration_s = {{leftS + 50}}
            platoon.model = "scale-car"
            network = { delay_s = 0.02, jitter_s = 0.01, loss = 0.2 }
            leader.speed = [{{string.Concat(hops)}} [{{leftS}}, 0], [{{leftS + 1}}, {{topMps}}]]
            [[follower]]
            parameters = { period_s = {{Between(0.05, 3)}}, throttle_share = {{Between(0.5, 1)}} }
            [[follower]]
            parameters = { period_s = {{Between(0.05, 3)}}, throttle_share = {{Between(0.5, 1)}}, wait_from_s = {{leftS}}, wait_until_s = {{leftS + Between(5, 40)}} }
            """), "left-behind.toml", random.GetItems(Hardware, seed % 4));
    }
}
