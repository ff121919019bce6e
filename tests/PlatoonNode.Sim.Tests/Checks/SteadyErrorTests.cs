using CsCheck;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks.Tests;

/// <summary>Theorem 1: the errors that the check predicts, against those that the firmware is left with.</summary>
[TestClass]
public sealed class SteadyErrorTests
{
    private static readonly string[] s_accelerating = ["leader.speed=[[0,5],[70,75]]", "duration_s=60", "tick_s=0.02"];

    [TestMethod]
    public void On_any_graph_each_car_keeps_the_predicted_error_with_or_without_headway_feedforward_and_c_a()
    {
        int compared = 0;
        Seeded.Each(Gen.Select(RandomPlatoons.With(RandomPlatoons.Gains((1, 2), (2, 3), (0, 1)), 0.03), Gen.Bool), 30, drawn =>
        {
            Scenario scenario = drawn.Item1 with { Measured = (true, true, drawn.Item2), Profile = new SpeedProfile([(0, 5), (70, 75)]) };
            var check = PlatoonCheck.Of(scenario);
            if (check.Ok && check.Followers.All(follower => follower.Loop.SpectralRadius < 0.995))
            {
                AssertErrors(check, follower => follower.SteadyErrorM, 0.002);
                compared++;
            }
        });

        Assert.IsGreaterThan(20, compared);
    }

    [TestMethod]
    public void Feedforward_leaves_no_error_unless_acceleration_is_not_measured()
    {
        var with = PlatoonCheck.Of(ScenarioLoader.Load("paper", [.. s_accelerating, "platoon.feedforward=true"]));
        var without = PlatoonCheck.Of(with.Scenario with { Measured = (true, true, false) });

        AssertErrors(with, _ => 0, 0.001);
        Assert.IsTrue(with.Followers.All(follower => follower.SteadyErrorM == 0));
        AssertErrors(without, follower => follower.SteadyErrorM, 0.002);
        Assert.AreEqual(-1 / 3.0, without.Followers[0].SteadyErrorM.Value, 1e-9);
    }

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(0.3)]
    public void A_torque_law_with_wrong_estimates_leaves_the_predicted_error_at_a_constant_speed(double slidingGain) => AssertErrors(
        PlatoonCheck.Of(ScenarioLoader.Load("nonlinear", "duration_s=50", "follower.true_rolling_resistance=0.06", $"follower.k_s={slidingGain}")),
        follower => follower.CruiseErrorM, 0.002);

    [TestMethod]
    public void A_torque_law_with_wrong_estimates_leaves_the_predicted_error_under_acceleration() => AssertErrors(
        PlatoonCheck.Of(ScenarioLoader.Load("nonlinear", "leader.speed=[[0,5],[40,45]]", "duration_s=30", "follower.k_s=0")),
        follower => follower.SteadyErrorM, 0.003);

    [TestMethod]
    public void Without_c_p_the_cars_match_the_leaders_speed_but_never_regain_their_places()
    {
        Scenario scenario = ScenarioLoader.Load("paper", "platoon.c_p=false", "allow_unstable=true");
        var drive = new Drive(scenario);

        Assert.Contains("followers 1-7 are unstable: position is not measured", PlatoonCheck.Of(scenario).Messages(Severity.Problem).Single());
        Assert.AreEqual(22, drive.Last[7].SpeedMps, 0.001);

        // ∫u dt = kv·(the distance lost) must supply the 12 m/s gained.
        Assert.AreEqual(-12 / 3.4, drive.Last[1].PositionErrorM, 0.02);
    }

    [TestMethod]
    public void Without_c_v_nothing_damps_the_swing()
    {
        Scenario scenario = ScenarioLoader.Load("paper", "platoon.c_v=false", "allow_unstable=true");
        var drive = new Drive(scenario);

        Assert.Contains("followers 1-7 are unstable: speed is not measured", PlatoonCheck.Of(scenario).Messages(Severity.Problem).Single());
        Assert.IsGreaterThan(2 * drive.PeakSpeedErrorMps(1, 15, 30), drive.PeakSpeedErrorMps(1, 45));
    }

    [TestMethod]
    public void Without_c_a_the_gain_ka_no_longer_lowers_the_bound_on_kv()
    {
        // 0.4 < kv < τ·kp = 1.2.
        Scenario with = ScenarioLoader.Load("paper", "follower.1.kv=0.9", "allow_unstable=true");
        Scenario without = with with { Measured = (true, true, false) };

        Assert.IsTrue(PlatoonCheck.Of(with).Ok);
        Assert.IsLessThan(0.05, new Drive(with).PeakSpeedErrorMps(1, 50));
        Assert.Contains("follower 1 is unstable: kv = 0.9 must exceed 1.2 ", PlatoonCheck.Of(without).Messages(Severity.Problem).Single());
        Assert.IsGreaterThan(5, new Drive(without).PeakSpeedErrorMps(1, 50));
    }

    private static void AssertErrors(PlatoonCheck check, Func<FollowerCheck, double?> expectedM, double toleranceM)
    {
        var drive = new Drive(check.Scenario);
        foreach (FollowerCheck follower in check.Followers)
        {
            Assert.AreEqual(expectedM(follower).Value, drive.Last[follower.Car.Id].PositionErrorM, toleranceM, $"Car {follower.Car.Id}");
        }
    }
}
