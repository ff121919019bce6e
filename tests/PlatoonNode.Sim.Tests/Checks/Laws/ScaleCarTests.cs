using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Checks.Tests.Laws;

[TestClass]
public sealed class ScaleCarTests
{
    [TestMethod]
    public void Sixteen_with_a_headway_are_both_string_stable_and_within_2_cm_only_if_they_feed_commands_forward()
    {
        var (stable, rmsM) = Sixteen("command");
        var (stableOnAccels, rmsOnAccelsM) = Sixteen("true");
        var (stableWithout, rmsWithoutM) = Sixteen("false");

        Assert.AreEqual((true, false, true), (stable, stableOnAccels, stableWithout));
        Assert.IsLessThan(0.02, rmsM);
        Assert.IsGreaterThan(0.02, Math.Min(rmsOnAccelsM, rmsWithoutM));

        // With the default beacon, in every other tick, they no longer keep within 2 cm. It is still the best of the three.
        Assert.IsLessThan(Math.Min(rmsOnAccelsM, rmsWithoutM), Sixteen("command", beaconPeriodS: 0.04).RmsM);
    }

    [TestMethod]
    [DataRow("platoon.law=path platoon.path_omega_radps=2")]
    [DataRow("platoon.law=ploeg platoon.ploeg_kp=2 platoon.ploeg_kd=3")]
    [DataRow("platoon.law=acc platoon.headway_s=0.6 platoon.acc_lambda=1", DisplayName = "ACC, with the car ahead out of sight")]
    [DataRow("platoon.feedforward=command")]
    public void Each_law_falls_back_on_its_range_sensor_in_a_blackout_and_returns(string settings)
    {
        Scenario scenario = ScenarioLoader.Load("blackout", settings.Split(' '));
        RunSummary run = new Drive(scenario).Summary;

        Assert.IsTrue(PlatoonCheck.Of(scenario).Safe);
        Assert.IsFalse(run.Contact);
        Assert.Contains(change => change.Mode == Core.Signals.Mode.RangeOnly, run.ModeChanges);
        Assert.IsTrue(run.Followers.All(car => car.FinalMode < Core.Signals.Mode.RangeOnly));
    }

    [TestMethod]
    public void ACC_keeps_its_law_through_a_blackout_while_it_sees_the_car_ahead()
    {
        Scenario scenario = ScenarioLoader.Load("blackout", "platoon.law=acc", "platoon.headway_s=0.6", "platoon.acc_lambda=1", "platoon.gap_m=0.7");
        RunSummary run = new Drive(scenario).Summary;

        Assert.IsTrue(PlatoonCheck.Of(scenario).Safe);
        Assert.IsFalse(run.Contact);
        Assert.DoesNotContain(change => change.Mode >= Core.Signals.Mode.RangeOnly, run.ModeChanges);
    }

    private static (bool? StringStable, double RmsM) Sixteen(string feedforward, double beaconPeriodS = 0.02)
    {
        Scenario scenario = ScenarioLoader.Load(
            "scale-cars", "duration_s=120", "follower.count=16", "platoon.topology=PF", "platoon.headway_s=0.3", $"platoon.feedforward={feedforward}",
            $"network.beacon_period_s={beaconPeriodS}");
        var check = PlatoonCheck.Of(scenario);
        RunSummary run = new Drive(scenario).Summary;
        double rmsM = run.Followers.Max(car => car.RmsGapErrorM);
        Console.WriteLine($"{feedforward}: gain from the leader {check.Followers.Max(car => car.Amplification.Value.FromLeader):G4}, "
            + $"RMS {rmsM:F4} m, peak {run.PeakGapErrorM:F3} m, {run.ModeChangeCount} changes of mode");
        return (check.StringStable, rmsM);
    }
}
