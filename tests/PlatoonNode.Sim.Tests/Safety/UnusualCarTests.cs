using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Sim.Tests.Safety;

/// <summary>Slopes, motors and estimates far from the usual ones. Either the firmware copes, or `check` warns.</summary>
[TestClass]
public sealed class UnusualCarTests
{
    private const string StopAndGo = "duration_s=20 follower.count=3 platoon.gap_m=1.2 leader.speed=[[0,0],[1,0],[3,1],[7,1],[7.3,0],[10,0],[11,1],[15,1],[17,0]]";

    private const string TorqueCars = """
        duration_s = 40
        tick_s = 0.02
        platoon = { model = "torque", topology = "PF", gap_m = 30 }
        leader = { speed = [[0, 10], [2, 10], [10, 18], [16, 18], [22, 0], [26, 0], [36, 10]] }
        follower = [{ count = 2, gains = [1, 2, 0.3] }]
        """;

    [TestMethod]
    [DataRow("platoon.slope=0.04 leader.speed_scale=0.015")]
    [DataRow("platoon.slope=0.04 leader.speed_scale=0.05")]
    [DataRow("platoon.slope=0.04 leader.speed_scale=0.08 platoon.encoder_channels=1")]
    [DataRow("platoon.slope=0.08 leader.speed_scale=0.15 platoon.encoder_channels=1 platoon.freewheels=true platoon.coasting_mps2=1")]
    public void No_car_rolls_back_as_it_pulls_away_uphill_or_crawls_there(string settings)
    {
        foreach (Outing run in SafeRuns(settings, seeds: 6))
        {
            Assert.IsLessThan(0.01, BackedM(run));
            Assert.IsGreaterThan(0.02, run.Last[0].PositionM - run.At(0, 0).PositionM);
        }
    }

    [TestMethod]
    [DataRow("platoon.dead_band=0.32 platoon.top_speed_mps=6.7 platoon.mismatch=0.25")]
    [DataRow("platoon.dead_band=0.3 platoon.top_speed_mps=12 platoon.mismatch=0.22 platoon.encoder_channels=1")]
    [DataRow("platoon.dead_band=0.6 platoon.top_speed_mps=12 platoon.mismatch=0.2 leader.speed_scale=0.5")]
    public void A_dead_band_that_is_far_off_neither_reverses_a_car_nor_fails_its_encoder(string settings)
    {
        foreach (Outing run in SafeRuns(settings, seeds: 8))
        {
            Assert.IsLessThan(0.1, BackedM(run));
        }
    }

    [TestMethod]
    [DataRow("tick_s=0.089 leader.speed_scale=1.2 platoon.range_reach_m=4 platoon.gap_m=2.6 platoon.gains=[1,2,0]")]
    [DataRow("platoon.grip_mps2=1.1 platoon.encoder_channels=1 platoon.gap_m=1.7")]
    public void Hard_braking_does_not_fail_the_encoder(string settings)
    {
        foreach (Outing run in SafeRuns(settings, seeds: 10))
        {
            Assert.DoesNotContain(change => change.Cause == Cause.EncoderFault, run.Summary.ModeChanges);
        }
    }

    [TestMethod]
    [DataRow("platoon.grip_mps2=0.6")]
    [DataRow("follower.top_speed_mps=1.2 follower.motor_lag_s=2")]
    public void A_car_that_cannot_climb_is_warned_of(string settings)
    {
        Scenario scenario = ScaleCars($"platoon.slope=0.08 platoon.coasting_mps2=1 {settings}");

        Assert.IsGreaterThan(0.5, BackedM(new Outing(scenario)));
        AssertWarned(States.UnableToClimb, scenario);
    }

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(0.0002)]
    public void A_car_with_a_very_quiet_sensor_is_armed_while_it_rolls(double noiseM)
    {
        var run = new Outing(ScaleCars($"platoon.range_noise_m={noiseM} leader.speed=[[0,1],[20,1]]"));

        Assert.DoesNotContain(change => change.Mode >= Mode.ControlledStop, run.Summary.ModeChanges);
    }

    [TestMethod]
    public void A_car_that_never_hears_the_car_ahead_is_warned_of() =>
        AssertWarned(States.UnableToArm, ScaleCars("network.link.1.from=1 network.link.1.to=2 network.link.1.loss=1"), Severity.Stoppage);

    [TestMethod]
    public void A_car_that_drops_out_of_sight_while_its_radio_is_silent_is_warned_of()
    {
        Scenario scenario = ScaleCars("seed=2 platoon.gap_m=1.7 network.loss=0.5 network.burst_s=3 leader.speed_scale=2");

        Assert.Contains(Cause.NothingToFollow, new Outing(scenario).Summary.ModeChanges.Select(change => change.Cause));
        AssertWarned(States.LosingSight, scenario, Severity.Stoppage);
    }

    [TestMethod]
    [DataRow(States.UnableToArm, "network.beacon_period_s=0.4 network.timeout_s=0.08")]
    [DataRow(States.ShortOfBattery, "platoon.battery_v=6.3")]
    public void A_platoon_that_never_arms_is_warned_of(string state, string settings)
    {
        Scenario scenario = ScaleCars(settings);

        Assert.AreEqual(Mode.Disarmed, new Outing(scenario).Last[0].Mode);
        AssertWarned(state, scenario, Severity.Stoppage);
    }

    [TestMethod]
    [DataRow(States.Touching, "platoon.k_s=2.88 platoon.max_accel_mps2=1.33 follower.kp=0.054 follower.kv=0.614 "
        + "platoon.gap_m=15.4 tick_s=0.01 follower.true_mass_kg=1321")]
    [DataRow(States.TooClose, "platoon.guard=true follower.1.estimated_rolling_resistance=0.6 follower.1.true_mass_kg=613 follower.1.estimated_mass_kg=1672 platoon.gap_m=7.5 "
        + "platoon.no_reverse=true fault.1.kind=radio-deaf fault.1.vehicle=1 leader.speed_scale=0.1 follower.1.tau_s=0.227 platoon.actuator_delay_s=0.197")]
    public void Torque_cars_that_touch_are_warned_of(string state, string settings)
    {
        Scenario scenario = ScenarioLoader.Parse(TorqueCars, "torque", settings.Split(' '));

        Assert.IsTrue(new Outing(scenario).Summary.Contact);
        AssertWarned(state, scenario);
    }

    [TestMethod]
    public void A_torque_car_that_overrates_its_drag_does_not_catch_up_faster_than_it_can_brake() => AssertTheSafeGapIsEnough(ScenarioLoader.Parse("""
        duration_s = 24
        platoon = { model = "torque", gap_m = 57, guard = true, tau_s = 0.228, initial_gap_m = 200, estimated_drag_kg_per_m = 7.76, epsilon = 3.3 }
        leader = { speed = [[0, 0], [2.41, 0], [14.683, 22.7], [17.689, 22.7], [22.125, 0]] }
        follower = [{ count = 4 }]
        """, "drag"));

    [TestMethod]
    public void The_safe_gap_allows_for_a_slope_and_a_wrong_estimate_that_push_together() => AssertWarned(States.TooClose, ScenarioLoader.Parse("""
        platoon = { model = "torque", gap_m = 9.924, guard = true, no_reverse = true, slope = -0.296, tau_s = 0.532, actuator_delay_s = 0.232, estimated_rolling_resistance = 0.29, epsilon = 0.585 }
        leader = { speed = [[0, 0], [0.889, 0], [1.058, 0.37], [2.022, 0.37], [2.13, 0]] }
        follower = [{}, { tau_s = 0.223, max_braking_mps2 = 7.94, true_efficiency = 0.544, count = 4 }]
        """, "downhill", "duration_s=29"));

    [TestMethod]
    public void The_guard_counts_the_commands_that_are_still_in_a_long_dead_time() => AssertTheSafeGapIsEnough(ScenarioLoader.Parse("""
        duration_s = 21
        platoon = { model = "torque", gap_m = 3.6, guard = true, no_reverse = true, tau_s = 0.249, true_rolling_resistance = 0.0267, epsilon = 0.654 }
        leader = { speed = [[0, 0], [1.319, 0], [2.505, 2.54], [3.919, 2.54], [4.489, 0], [8.031, 0], [10.53, 2.54], [12.824, 2.54], [13.439, 0]] }
        follower = [{ hears = [0] }, { hears = [0, 1], tau_s = 0.538, max_accel_mps2 = 0.286, estimated_mass_kg = 914 }, { hears = [0, 1] },
            { hears = [1], tau_s = 0.492, actuator_delay_s = 0.458, true_tau_s = 0.0723, gains = [1.47, 2.24, 0.111] }]
        """, "delay"));

    [TestMethod]
    public void A_lying_sensor_brings_no_contact_though_beacons_are_too_old_to_check_it() => AssertTheSafeGapIsEnough(ScenarioLoader.Parse("""
        seed = 317918
        duration_s = 14
        platoon = { model = "scale-car", gap_m = 0.815 }
        leader = { speed = [[0, 0], [5.426, 0], [6.381, 1.31], [7.88, 1.31], [8.281, 0], [10.784, 0], [12.273, 1.31]] }
        follower = [{ count = 4 }]
        network = { loss = 0.35, beacon_period_s = 0.837 }
        fault = [{ kind = "range-jump", at_s = 8.168, vehicle = 2, value = 1.43 }]
        """, "stale"));

    [TestMethod]
    public void The_safe_gap_allows_for_a_quick_motor_that_brakes_less_than_it_is_asked_to()
    {
        for (int seed = 1; seed <= 8; seed++)
        {
            AssertTheSafeGapIsEnough(ScaleCars($"seed={seed} platoon.topology=PF platoon.motor_lag_s=0.057 platoon.range_reach_m=8 follower.1.max_braking_mps2=0.74 leader.speed_scale=1.44"));
        }
    }

    [TestMethod]
    public void A_car_with_poor_grip_brakes_in_time_after_it_has_pulled_its_hardest()
    {
        for (int seed = 1; seed <= 8; seed++)
        {
            AssertTheSafeGapIsEnough(ScaleCars(
                $"seed={seed} follower.count=1 follower.grip_mps2=1.23 follower.motor_lag_s=0.074 follower.range_reach_m=7 leader.speed=[[0,0],[1,0],[3.2,2.39],[3.8,2.39],[5,0]]"));
        }
    }

    [TestMethod]
    public void A_car_that_neither_sees_nor_hears_makes_the_free_road_outlast_a_burst()
    {
        // The follower is too slow, and has lost sight of the leader when the radio falls silent for a second and a half.
        var run = Outing.Of([
            "duration_s=14", "follower.count=1", "follower.max_speed_mps=1.5", "leader.speed=[[0,0],[1,0],[4,1.75]]", .. Outing.Fault("radio-silent", 0, atS: 9, untilS: 11)]);

        Assert.IsGreaterThan(2, run.At(9, 1).GapM);
        Assert.Contains(Cause.AheadSilent, run.Causes(1));
        Assert.DoesNotContain(Cause.NothingToFollow, run.Causes(1));
    }

    private static Scenario ScaleCars(string settings) => Outing.Describe($"{StopAndGo} {settings}".Split(' '));

    /// <summary>Each is called safe, and has no contact and no latched stop.</summary>
    private static IEnumerable<Outing> SafeRuns(string settings, int seeds)
    {
        for (int seed = 1; seed <= seeds; seed++)
        {
            Scenario scenario = ScaleCars($"seed={seed} {settings}");
            Assert.IsEmpty(PlatoonCheck.Of(scenario).Messages(Severity.Hazard));
            Outing run = new Outing(scenario).WithoutContact();
            Assert.IsEmpty(run.Summary.LatchedStops, $"Seed {seed}");
            yield return run;
        }
    }

    /// <summary>The most by which any car was behind a place that it had reached.</summary>
    private static double BackedM(Outing run) => Enumerable.Range(0, run.Last.Length).Max(car =>
    {
        double furthestM = double.MinValue;
        return run.Between(0, double.MaxValue, car).Max(sample => (furthestM = Math.Max(furthestM, sample.PositionM)) - sample.PositionM);
    });

    private static void AssertWarned(string state, Scenario scenario, Severity severity = Severity.Hazard) =>
        Assert.Contains(finding => finding.State == state && finding.Severity == severity, PlatoonCheck.Of(scenario).Findings);

    private static void AssertTheSafeGapIsEnough(Scenario scenario) =>
        new Outing(scenario with { GapM = scenario.Cars.Skip(1).Max(car => GuardSettings.SafeGapM(scenario, car)) }).WithoutContact();
}
