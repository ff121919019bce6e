using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Model.Scenarios.Tracks;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Checks.Tests;

[TestClass]
public sealed class LapCheckTests
{
    /// <summary>Two straights and two half circles, given one by one, and driven clockwise.</summary>
    public const string Segments = "track.segment.1.radius_m=1 track.segment.1.turn_deg=-180 track.segment.2.straight_m=2 "
        + "track.segment.3.radius_m=1 track.segment.3.turn_deg=-180 track.segment.4.straight_m=2";

    /// <summary>Two loops, joined by straights that are 0.31 m apart.</summary>
    public static string Pinched { get; } = string.Join(' ', Enumerable.Range(0, 8).Select(i => (i % 4) switch
    {
        0 => $"track.segment.{i + 1}.straight_m=3",
        var arc => $"track.segment.{i + 1}.radius_m=1.5 track.segment.{i + 1}.turn_deg={(arc == 2 ? "292.991" : "-56.496")}",
    }));

    /// <summary>The check allows for the worst servo at the highest speed, so between the two values lie runs that it warns of and that go well.</summary>
    [TestMethod]
    [DataRow(States.UnstableOnTheLine, "small-oval", "platoon.servo_delay_s", 0.15, 0.5)]
    [DataRow(States.Straying, "small-oval", "platoon.servo_rate_dps", 39, 20)]
    [DataRow(States.Straying, "oval", "platoon.servo_lag_s", 0.35, 0.6)]
    [DataRow(States.MissingTheLine, "small-oval", "platoon.line_dropout", 0.18, 0.5)]
    [DataRow(States.UnableToTurn, "oval", "platoon.max_steer_deg", 16, 13)]
    [DataRow(States.Sliding, "oval", "platoon.grip_mps2", 2.5, 0.5)]
    [DataRow(States.TooCloseToAWall, "oval", "track.wall_m", 0.45, 0.2)]
    [DataRow(States.BlindOnTheLap, "oval", "track.wall_m", 0.45, 0.4)]
    [DataRow(States.BlindOnTheLap, "oval", "track.wall_m", 3, 0.3)]
    [DataRow(States.BlindOnTheLap, "oval", "platoon.gap_m", 1.25, 1.6)]
    [DataRow(States.TooLongForTheLap, "small-oval", "follower.count", 8, 9)]
    public void A_platoon_laps_well_where_the_check_passes_it_and_badly_a_little_past_its_warning(string state, string builtIn, string key, double good, double bad)
    {
        Scenario With(double value) => ScenarioLoader.Load(builtIn, ["duration_s=20", $"{key}={value}"]);

        Assert.IsTrue(PlatoonCheck.Of(With(good)).Safe);
        Assert.IsTrue(LapsWell(With(good)));
        Assert.Contains(finding => finding.State == state, PlatoonCheck.Of(With(bad)).Findings);
        Assert.IsFalse(LapsWell(With(bad)));
    }

    [TestMethod]
    public void The_narrowest_passing_is_the_way_across_between_two_parts_of_the_lap()
    {
        // An L of two arms, 3 m wide, whose corners have a radius of 0.5 m.
        (double SideM, int Turn)[] sides = [(7, 1), (2, 1), (4, -1), (4, 1), (2, 1), (7, 1)];
        var corner = new Track(sides.SelectMany(side => new Segment[] { new(side.SideM, 0), new(Math.PI / 4, side.Turn / 0.5) }));
        double pinchM = 2 * 1.5 * ((2 * Math.Cos(double.DegreesToRadians(56.496))) - 1);

        Assert.AreEqual(3, Passing.Narrowest(corner).ApartM, 0.001);
        Assert.AreEqual(3, Passing.Narrowest(new Track(Track.Oval(straightM: 0, radiusM: 1.5))).ApartM, 0.001);
        Assert.AreEqual(pinchM, Passing.Narrowest(ScenarioLoader.Load("short-straight", Pinched.Split(' ')).Track!).ApartM, 0.001);
    }

    /// <summary>A car that freewheels from the end of a curve with its wheels held circles across the oval.</summary>
    [TestMethod]
    [DataRow("oval", 1.2)]
    [DataRow("small-oval", 0.9)]
    public void The_built_in_ovals_leave_room_to_pass_unless_the_cars_freewheel(string builtIn, double speedMps)
    {
        Finding[] Found(string setting) =>
        [
            .. LapChecks.Hazards(ScenarioLoader.Load(builtIn, [$"leader.speed={speedMps}", setting]))
                .Where(finding => finding.State == States.TooCloseToOtherLane),
        ];

        Assert.IsEmpty(Found("platoon.freewheels=false"));
        Assert.IsNotEmpty(Found("platoon.freewheels=true")[0].Remedies);
    }

    [TestMethod]
    [DataRow("oval", "seed=2")]
    [DataRow("oval", "tick_s=0.04")]
    [DataRow("oval", "platoon.servo_delay_s=0.1")]
    [DataRow("oval", "platoon.servo_rate_dps=30")]
    [DataRow("small-oval", "platoon.servo_trim_deg=3")]
    [DataRow("small-oval", "track.radius_m=0.8")]
    public void No_car_of_a_run_strays_further_than_predicted(string builtIn, string setting)
    {
        Scenario scenario = ScenarioLoader.Load(builtIn, ["duration_s=20", setting]);

        Assert.IsInRange(0.003, LapFigures.Of(scenario).Max(alike => alike.Figures.LineErrorM), new Drive(scenario).Summary.Lapping.PeakLineErrorM);
    }

    /// <summary>The leader drives at its own speed limit, so with a true servo the model has nothing to allow for.</summary>
    [TestMethod]
    [DataRow("oval", "platoon.servo_delay_s=0.1")]
    [DataRow("oval", "platoon.servo_lag_s=0.4")]
    [DataRow("small-oval", "platoon.servo_rate_dps=40")]
    public void With_a_true_servo_the_leader_strays_as_predicted_to_within_a_step_of_the_line_sensor(string builtIn, string setting)
    {
        Scenario scenario = ScenarioLoader.Load(builtIn, ["duration_s=20", "platoon.servo_trim_deg=0", "platoon.servo_gain_error=0", setting]);

        Assert.AreEqual(new LapFigures(scenario, 0).LineErrorM, new Drive(scenario).Summary.Lapping.Cars[0].PeakM, 0.00635);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_car_that_reboots_anywhere_drifts_no_further_than_predicted_and_hits_a_wall_only_if_warned_of(bool freewheels)
    {
        Scenario At(double timeS) => ScenarioLoader.Load(
            "small-oval", [$"duration_s={timeS + 3}", "follower.count=1", $"follower.freewheels={(freewheels ? "true" : "false")}", "follower.coasting_mps2=0.25",
                "leader.speed=[[0,0],[2,0],[3.8,0.9]]", "fault.1.kind=reboot", "fault.1.vehicle=1", $"fault.1.at_s={timeS}", $"fault.1.until_s={timeS + 3}"]);

        RunSummary[] runs = [.. Enumerable.Range(0, 10).Select(i => new Drive(At(6 + (i / 2.0))).Summary)];

        Assert.IsInRange(0.03, new LapFigures(At(6), 1).DriftM, runs.Max(run => run.Lapping.Cars[1].PeakM));
        Assert.AreEqual(freewheels, runs.Any(run => run.HitObstacle));
        Assert.AreEqual(freewheels, PlatoonCheck.Of(At(6)).Findings.Any(finding => finding.State == States.DriftingIntoAWall));
    }

    [TestMethod]
    [DataRow(0.06, false)]
    [DataRow(0.5, true)]
    public void A_stall_is_warned_of_if_it_loses_the_line_somewhere_on_the_lap(double stallS, bool loses)
    {
        Scenario At(double timeS) => ScenarioLoader.Load(
            "small-oval", [$"duration_s={timeS + 2}", "follower.count=1", "fault.1.kind=stall", "fault.1.vehicle=1", $"fault.1.at_s={timeS}", $"fault.1.until_s={timeS + stallS}"]);

        Assert.AreEqual(loses, Enumerable.Range(0, 20).Any(i => new Drive(At(6 + (i / 4.0))).Summary.LatchedStops.Any(stop => stop.Cause == Cause.LineLost)));
        Assert.AreEqual(loses, PlatoonCheck.Of(At(6)).Findings.Any(finding => finding.State == States.LeavingTheLine));
    }

    [TestMethod]
    [DataRow(1, 2.0, true)]
    [DataRow(1, 0.5, false)]
    [DataRow(0, 2.0, false)]
    public void A_stuck_aiming_servo_is_safe_only_in_a_follower_that_can_see_no_wall(int car, double wallM, bool safe) => Assert.AreEqual(
        safe,
        PlatoonCheck.Of(ScenarioLoader.Load("oval", ["leader.speed=0.7", $"track.wall_m={wallM}", "fault.1.kind=aim-stuck", $"fault.1.vehicle={car}"])).Safe);

    [TestMethod]
    public void Unstable_steering_is_refused_before_a_run_in_the_words_of_the_check()
    {
        Scenario scenario = ScenarioLoader.Load("small-oval", ["follower.2.servo_delay_s=0.5"]);
        string problem = PlatoonCheck.Of(scenario).Messages(Severity.Problem).Single();

        Assert.Contains("follower 2 is unstable in its steering", problem);
        Assert.Contains(problem, Assert.ThrowsExactly<InputException>(() => StabilityGate.Enforce(scenario)).Message);
    }

    private static bool LapsWell(Scenario scenario)
    {
        RunSummary run = new Drive(scenario).Summary;
        return !run.Contact && run.LatchedStops.Count == 0 && run.Lapping.Laps > 0.5 && run.Lapping.PeakLineErrorM < 0.04 && run.PeakGapErrorM < 0.1;
    }
}
