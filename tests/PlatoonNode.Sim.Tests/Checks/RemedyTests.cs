using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks.Tests;

/// <summary>Applies each remedy to the scenario's text, as a user would, and checks again.</summary>
[TestClass]
public sealed class RemedyTests
{
    /// <summary>A finding, the built-in scenario that shows it, and the settings that bring it on.</summary>
    public static IEnumerable<(string State, string BuiltIn, string Settings)> Examples { get; } =
    [
        (States.Unstable, "paper", "follower.1.kv=0.06"),
        (States.Unstable, "paper", "follower.1.kp=0"),
        (States.Unstable, "paper", "follower.1.ka=-1"),
        (States.Unstable, "paper", "platoon.c_p=false"),
        (States.Unstable, "paper", "platoon.c_v=false"),
        (States.Unstable, "laws", "platoon.law=path platoon.path_omega_radps=6"),
        (States.Unstable, "laws", "platoon.law=ploeg platoon.ploeg_kp=2"),
        (States.Unstable, "laws", "platoon.law=acc platoon.headway_s=0.1 platoon.acc_lambda=5"),
        (States.UnstableAsSampled, "laws", "platoon.law=ploeg platoon.ploeg_kd=9 follower.actuator_delay_s=0.2"),
        (States.StringUnstable, "laws", "network.delay_s=0.1"),
        (States.UnstableAsItIs, "nonlinear", "follower.1.gains=[1,0.4,0] follower.1.true_tau_s=0.6"),
        (States.UnstableOnceRounded, "paper", "follower.1.kp=0.000001"),
        (States.UnstableAsSampled, "paper", "tick_s=0.02 follower.4.actuator_delay_s=0.1"),
        (States.TooClose, "laws", "platoon.gap_m=5"),
        (States.TooClose, "scale-cars", "platoon.gap_m=0.5"),
        (States.TooClose, "scale-cars", "platoon.freewheels=true"),
        (States.TooClose, "scale-cars", "follower.2.gap_m=0.5"),
        (States.TooClose, "manoeuvres", "event.1.gap_m=0.4"),
        (States.OutOfSight, "manoeuvres", "event.1.gap_m=1.9"),
        (States.TooCloseAtStart, "laws", "follower.2.initial_gap_m=2"),
        (States.TooCloseAtStart, "laws", "follower.2.initial_speed_mps=40"),
        (States.Misdescribed, "scale-cars", "follower.2.true_motor_lag_s=0.6"),
        (States.UnableToStop, "laws", "platoon.slope=-0.3 follower.max_braking_mps2=2"),
        (States.UnableToStand, "scale-cars", "platoon.slope=-0.1"),
        (States.UnableToClimb, "scale-cars", "platoon.slope=0.04 platoon.grip_mps2=0.4"),
        (States.UnableToArm, "scale-cars", "network.beacon_period_s=0.5 network.timeout_s=0.4"),
        (States.UnableToArm, "scale-cars", "network.timeout_s=0.1"),
        (States.LosingSight, "scale-cars", "platoon.gap_m=1.35 network.burst_s=0.8"),
        (States.LosingSight, "scale-cars", "platoon.gap_m=1.6 network.burst_s=0.8"),
        (States.ShortOfBattery, "scale-cars", "platoon.battery_v=6.5"),
        (States.ShortOfDuty, "scale-cars", "platoon.dead_band=0.8 platoon.mismatch=0.3"),
        (States.TooCloseToObstacle, "scale-cars", "fault.1.kind=obstacle fault.1.vehicle=0 fault.1.value=0.3"),
        (States.OutOfSight, "scale-cars", "platoon.gap_m=1.9"),
        (States.OutOfSight, "scale-cars", "platoon.gap_m=1.3 platoon.range_sensor=VL53L0X"),
        (States.OutOfSight, "scale-cars", "platoon.range_reach_m=0.85"),
        (States.SeeingTheFloor, "scale-cars", "platoon.range_height_m=0.05"),
        (States.SeeingTheFloor, "scale-cars", "platoon.card_width_m=0.105 platoon.card_height_m=0.21"),
        (States.UnstableOnTheLine, "small-oval", "platoon.servo_delay_s=0.5"),
        (States.Straying, "small-oval", "platoon.servo_rate_dps=20"),
        (States.Straying, "small-oval", "follower.2.servo_lag_s=0.5"),
        (States.ConfusedByCrossbars, "oval", "track.straight_m=20 track.crossbars_m=[1,1.7,2.6]"),
        (States.ShortOfCrossbars, "oval", "track.straight_m=100 track.crossbars_m=[1,10]"),
        (States.SlowToPullAway, "small-oval", "platoon.dead_band=0.3"),
        (States.MissingTheLine, "small-oval", "platoon.line_dropout=0.4"),
        (States.UnableToTurn, "small-oval", "track.radius_m=0.45 track.straight_m=3"),
        (States.UnableToTurn, "short-straight", LapCheckTests.Segments + " platoon.max_steer_deg=8"),
        (States.Sliding, "oval", "platoon.grip_mps2=0.8"),
        (States.TooCloseToAWall, "oval", "track.wall_m=0.2"),
        (States.DriftingIntoAWall, "oval", "track.wall_m=0.5 fault.1.kind=reboot fault.1.vehicle=1"),
        (States.TooCloseToOtherLane, "short-straight", LapCheckTests.Pinched),
        (States.LeavingTheLine, "small-oval", "fault.1.kind=stall fault.1.vehicle=1 fault.1.at_s=9 fault.1.until_s=9.5"),
        (States.Misaimed, "oval", "fault.1.kind=aim-stuck fault.1.vehicle=1"),
        (States.Misaimed, "oval", "fault.1.kind=aim-stuck fault.1.vehicle=0"),
        (States.Unsteered, "oval", "fault.1.kind=steering-stuck fault.1.vehicle=1"),
        (States.BlindOnTheLap, "oval", "track.wall_m=0.4"),
        (States.BlindOnTheLap, "small-oval", "platoon.gap_m=1"),
        (States.TooLongForTheLap, "small-oval", "follower.count=10"),
        (States.TooLongForTheLap, "short-straight", LapCheckTests.Segments + " follower.count=12"),
        (States.OutOfSightAtStart, "scale-cars", "follower.1.initial_gap_m=5"),
        (States.TwiceStruck, "scale-cars", "fault.1.kind=range-stuck fault.1.vehicle=1 fault.2.kind=stall fault.2.vehicle=1"),
        (States.OutOfControl, "laws", "fault.1.kind=stall fault.1.vehicle=1 fault.1.at_s=1 fault.1.until_s=3"),
        (States.OutOfControl, "laws", "fault.1.kind=reboot fault.1.vehicle=1 fault.1.at_s=1 fault.1.until_s=3"),
        (States.Unguarded, "scale-cars", "platoon.guard=false"),
        (States.Scripted, "paper", "follower.2.external=true"),
        (States.Scripted, "scale-cars", "follower.2.external=true fault.1.kind=obstacle fault.1.vehicle=0 fault.1.value=1.9"),
        (States.Scripted, "paper", "follower.2.external=true platoon.guard=true fault.1.kind=obstacle fault.1.vehicle=0 fault.1.value=200"),
        (States.NotAnalysed, "paper", "duration_s=80000"),
        (States.Touching, "paper", "follower.2.initial_gap_m=300"),
        (States.TooSoft, "paper", "leader.speed=[[0,40],[40,0]] platoon.gap_m=25 follower.1.gains=[0.04,0.5,0]"),
        (States.StringUnstable, "sinusoid", "follower.count=12"),
        (States.StringUnstable, "scale-cars", "platoon.topology=PF"),
        (States.ShortOfBraking, "hard-braking", "follower.grip_mps2=4"),
        (States.FallingBehind, "paper", "follower.max_accel_mps2=0.5"),
        (States.TooSlow, "paper", "follower.max_speed_mps=20"),
        (States.NearlyUnstable, "scale-cars", "follower.gains=[4,4,0.4] follower.actuator_delay_s=0.2"),
        (States.UnstableOnFewer, "scale-cars", "platoon.headway_s=1.5 platoon.sum_gaps=false"),
        (States.OutOfTouch, "paper", "network.loss=0.95"),
        (States.OutOfTouch, "paper", "network.loss=0.05 network.burst_s=0.2"),
        (States.NoFeedforward, "paper", "platoon.feedforward=true platoon.c_a=false"),
        (States.OutsideTheoremThree, "sinusoid", "follower.alpha=0.4"),
    ];

    [TestMethod]
    public void Every_kind_of_finding_has_an_example() => CollectionAssert.AreEquivalent(
        typeof(States).GetFields().Select(state => (string)state.GetRawConstantValue()).ToArray(), Examples.Select(example => example.State).Distinct().ToArray());

    [TestMethod]
    [DynamicData(nameof(Examples))]
    public void Each_remedy_removes_its_finding_or_makes_it_smaller(string state, string builtIn, string settings)
    {
        IReadOnlyList<Finding> Findings(params IEnumerable<string> more) => PlatoonCheck.Of(ScenarioLoader.Load(builtIn, [.. settings.Split(' '), .. more])).Findings;

        Finding finding = Findings().FirstOrDefault(finding => finding.State == state);

        Assert.IsNotNull(finding);
        Assert.IsNotEmpty(finding.Remedies);
        foreach (Remedy remedy in finding.Remedies)
        {
            // No built-in scenario has a speed_scale of its own, so multiplying it is setting it.
            IEnumerable<Finding> left = Findings(remedy.Settings.Select(setting => setting.Replace("#", $"{finding.Car}").Replace("*=", "=")))
                .Where(after => (after.State, after.Severity) == (state, finding.Severity) && (after.Car == finding.Car || state == States.StringUnstable));
            Assert.DoesNotContain(after => after.Size >= 0.95 * finding.Size, left, remedy.Text);
        }
    }
}
