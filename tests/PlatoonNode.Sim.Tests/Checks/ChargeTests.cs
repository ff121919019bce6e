using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Sim.Tests.Campaigns;

namespace PlatoonNode.Sim.Checks.Tests;

/// <summary>A scale car under a hostile law charges from afar, which asks more of its motor's model than any gap in a formation does.</summary>
[TestClass]
public sealed class ChargeTests
{
    private const string AtAParkedLeader = """
        duration_s = 9
        [platoon]
        model = "scale-car"
        range_reach_m = 12
        [leader]
        speed = [[0, 0], [11, 0], [12, 1.5]]
        [[follower]]
        initial_gap_m = 5
        """;

    private const string RoundAnOval = """
        duration_s = 40
        platoon = { model = "scale-car", topology = "PLF", gap_m = 1.25, feedforward = true }
        track = { straight_m = 2.4, radius_m = 1.5, wall_m = 0.8 }
        network = { delay_s = 0.02, jitter_s = 0.01, loss = 0.3 }
        [leader]
        speed = [[0, 0], [2, 0], [4.4, 1.2], [20, 1.2], [21.2, 0.6], [28, 0.6], [29.2, 1.2]]
        [[follower]]
        count = 3
        """;

    [TestMethod]
    public void No_dip_of_the_battery_carries_a_quick_motor_on_slippery_tyres_into_the_car_ahead()
    {
        var random = new Random(1);
        double Between(double least, double most) => Math.Round(least + ((most - least) * random.NextDouble()), 3);
        for (int seed = 0; seed < 150; seed++)
        {
            double fromS = Between(0, 2);
            AssertSafe(
                AtAParkedLeader,
                $"seed={seed} follower.motor_lag_s={Between(0.07, 0.3)} follower.grip_mps2={Between(1, 3)} follower.dead_band={Between(0, 0.7)} "
                + $"fault.1.kind=battery-low fault.1.vehicle=1 fault.1.at_s={fromS} fault.1.until_s={fromS + 0.9} fault.1.value={Between(0, 3)}");
        }
    }

    [TestMethod]
    public void Reverse_duty_that_is_still_on_its_way_does_not_back_a_car()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Drive drive = AssertSafe(
                AtAParkedLeader,
                $"seed={seed} follower.actuator_delay_s=0.3 follower.max_braking_mps2=10 follower.grip_mps2=10 "
                + $"parameters.period_s={2 + (seed / 10.0)} parameters.throttle_share=0.3");

            Assert.IsGreaterThan(-0.3, drive.Samples(1).Min(sample => sample.Car.SpeedMps), $"seed {seed}");
        }
    }

    [TestMethod]
    [DataRow(1359, 14.3, 0.79, 17.7)]
    [DataRow(1082, 14.3, 0.84, 10.1)]
    [DataRow(1617, 11.9, 0.81, 14.1)]
    public void Losing_sight_of_the_car_ahead_does_not_acquit_a_range_that_has_jumped(int seed, double periodS, double share, double jumpS) => AssertSafe(
        RoundAnOval,
        $"seed={seed} parameters.period_s={periodS} parameters.throttle_share={share} "
        + $"fault.1.kind=range-jump fault.1.vehicle=2 fault.1.at_s={jumpS} fault.1.value=0.6");

    [TestMethod]
    [DataRow("armed-between-two-samples")]
    [DataRow("dense-crossbars-mistrim-the-wheel")]
    [DataRow("echo-acquits-a-jump")]
    [DataRow("noise-looks-like-drift")]
    [DataRow("one-crossbar-for-another")]
    [DataRow("old-beacons-move-the-car-ahead")]
    [DataRow("tied-to-an-old-beacon")]
    [DataRow("unlike-wheels-on-a-lap")]
    [DataRow("witness-has-a-wrong-trim")]
    [DataRow("witness-stretched-twice")]
    public void No_witness_bears_out_a_wrong_range(string name) => AssertSafe(Case(name), "");

    /// <summary>The car then waits while the leader drives 60 m, and charges with its sensor stuck on an empty reading.</summary>
    [TestMethod]
    [DataRow("")]
    [DataRow("track.straight_m=10 track.radius_m=3")]
    public void Stop_and_go_does_not_pump_the_witness_out_of_true(string floor)
    {
        string surges = string.Concat(Enumerable.Range(0, 26)
            .Select(i => FormattableString.Invariant($"[{1.5 * i},0],[{(1.5 * i) + 0.7},1],[{(1.5 * i) + 0.95},0],")));
        for (int seed = 1; seed <= 4; seed++)
        {
            AssertSafe(
                $"duration_s = 105\nplatoon.model = 'scale-car'\nleader.speed = [{surges}[46,0],[47,1.5],[87,1.5],[88,0]]\n[[follower]]",
                $"{floor} seed={seed} parameters.wait_from_s=38 parameters.wait_until_s=53 fault.1.kind=range-stuck fault.1.vehicle=1 fault.1.at_s=52");
        }
    }

    /// <summary>The witness is the wheel of the car ahead, so no other car can spoil it.</summary>
    [TestMethod]
    [DataRow("radio-deaf", 1, true)]
    [DataRow("range-stuck", 1, true)]
    [DataRow("encoder-jump", 0, true)]
    [DataRow("encoder-jump", 1, false)]
    [DataRow("reboot", 1, false)]
    public void A_stuck_range_is_safe_unless_the_odometer_of_the_car_ahead_fails_too(string fault, int car, bool safe)
    {
        Scenario scenario = Hostile.Parse(AtAParkedLeader, "charge.toml",
            "follower.count=2", "fault.1.kind=range-stuck", "fault.1.vehicle=2", $"fault.2.kind={fault}", $"fault.2.vehicle={car}");

        Assert.AreEqual(safe, PlatoonCheck.Of(scenario).Safe);
    }

    [TestMethod]
    [DataRow("lost-car-looks-past-the-car-ahead")]
    [DataRow("poor-wheel-mistakes-a-landmark")]
    [DataRow("two-distances-make-a-landmark")]
    [DataRow("stuck-encoder-creeps-round-a-curve")]
    public void No_car_drives_on_a_range_sensor_that_it_cannot_aim(string name) => Assert.IsGreaterThan(0.3, AssertSafe(Case(name), "").Summary.MinGapM);

    [TestMethod]
    [DataRow("flat-battery-on-a-steep-climb")]
    [DataRow("surge-after-a-dip")]
    [DataRow("dip-on-a-slippery-climb")]
    [DataRow("stuck-encoder-winds-up-in-the-dead-time")]
    [DataRow("stuck-encoder-between-two-samples")]
    [DataRow("blind-stop-backs-a-heavy-car")]
    [DataRow("car-ahead-rolls-askew")]
    [DataRow("car-ahead-stands-beside-the-line")]
    public void The_margin_holds_what_one_fault_costs(string name) => AssertSafe(Case(name), "");

    /// <summary>An encoder with one channel takes rolling back for driving on.</summary>
    [TestMethod]
    public void A_car_that_stops_on_a_climb_gets_no_drive_and_one_channel_is_not_safe_on_a_steep_one()
    {
        Scenario scenario = Hostile.Parse(Case("flat-battery-on-a-steep-climb"), "charge.toml", "platoon.encoder_channels=1", "seed=83269",
            "platoon.slope=0.0885", "leader.speed_scale=4.8", "fault.1.value=0.13", "fault.1.at_s=1.76");
        double[] placesM = [.. new Drive(scenario).Samples(0, fromS: 2).Select(sample => sample.Car.PositionM)];

        // It tends to gravity's pull times its lag, for the second that its node waits.
        Assert.IsLessThan(0.87 * 0.53 * 1.1, placesM.Max() - placesM[^1]);
        Assert.Contains(finding => finding.State == States.UnableToClimb, PlatoonCheck.Of(scenario).Findings);
    }

    [TestMethod]
    [DataRow("network.link.1.from=0 network.link.1.to=1 network.link.1.delay_s=0.4", true)]
    [DataRow("network.link.1.delay_s=0.4 network.link.1.from=0 network.link.2.delay_s=0.4 network.link.2.to=0", false)]
    public void A_link_that_is_slower_one_way_widens_the_safe_gap(string links, bool widens)
    {
        static double SafeGapM(params string[] settings) => GuardSettings.SafeGapM(Hostile.Parse(AtAParkedLeader, "charge.toml", settings));

        // The clocks differ by half of the 0.4 s, in which the leader goes over 0.3 m.
        Assert.AreEqual(widens, SafeGapM(links.Split(' ')) > SafeGapM() + 0.3);
    }

    private static string Case(string name) => File.ReadAllText(Repository.PathTo($"tests/PlatoonNode.Sim.Tests/Checks/hostile-cases/{name}.toml"));

    private static Drive AssertSafe(string toml, string settings)
    {
        Scenario scenario = Hostile.Parse(toml, "charge.toml", settings.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var drive = new Drive(scenario);

        Assert.IsTrue(PlatoonCheck.Of(scenario).Safe, settings);
        Assert.IsFalse(drive.Summary.Contact, settings);
        return drive;
    }
}
