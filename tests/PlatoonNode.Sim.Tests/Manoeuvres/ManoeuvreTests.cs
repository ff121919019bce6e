using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Manoeuvres;
using PlatoonNode.Sim.Tests.Safety;

namespace PlatoonNode.Sim.Tests.Manoeuvres;

[TestClass]
public sealed class ManoeuvreTests
{
    private const string Road = """
        duration_s = 140
        tick_s = 0.02
        event = [
          { kind = "gap", vehicle = 2, at_s = 2, gap_m = 40 },
          { kind = "split", vehicle = 2, at_s = 15 },
          { kind = "join", vehicle = 2, at_s = 30 },
          { kind = "leave", vehicle = 3, at_s = 45 },
          { kind = "join", at_s = 58 },
        ]
        [platoon]
        topology = "TPLF"
        tau_s = 0.5
        epsilon = 3
        gap_m = 30
        [leader]
        speed = 15
        [network]
        loss = 0.3
        delay_s = 0.02
        [[follower]]
        count = 4
        """;

    private static readonly string[] Oval = ["track.straight_m=6", "track.radius_m=2"];

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void With_30_percent_loss_every_gap_stays_within_10_cm_through_a_change_of_half_a_metre(int seed)
    {
        Outing run = Outing.Of([$"seed={seed}", "network.loss=0.3", .. Event(1, "gap", 2, 8, 1.3), .. Event(2, "gap", 2, 16, 0.8), "duration_s=24"]);

        Assert.AreEqual(1.3, run.At(15, 2).GapM, 0.04);
        Assert.AreEqual(1.05, run.At((8 + Reports(run)[0].EndS!.Value) / 2, 2).GapM, 0.06);
        Assert.IsLessThan(0.1, Enumerable.Range(1, 5).SelectMany(car => run.Between(8, 24, car)).Max(car => Math.Abs(car.GapErrorM)));
        Assert.AreEqual(0, run.Summary.ModeChangeCount);
        Assert.AreEqual(0.8, run.Last[2].GapM, 0.04);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void A_split_platoon_follows_by_range_and_is_cooperative_within_10_s_of_a_join(int seed)
    {
        Outing run = Outing.Of([$"seed={seed}", "network.loss=0.3", .. Event(1, "split", 3, 6), .. Event(2, "join", 3, 16), "duration_s=26"]);

        Assert.AreEqual((Mode.RangeOnly, Cause.SplitOff), (run.At(15, 3).Mode, run.At(15, 3).Cause));
        Assert.AreEqual(0.8 + (0.3 * 1.5), run.At(15, 3).GapM, 0.1);
        Assert.AreEqual(0.8, run.At(15, 4).GapM, 0.06);
        Assert.DoesNotContain(Cause.AheadSilent, run.Causes(3));
        Assert.IsEmpty(run.Causes(2));
        run.AssertEndsInFormation();
    }

    [TestMethod]
    [DataRow("platoon.model=linear")]
    [DataRow("platoon.model=torque platoon.guard=true platoon.feedforward=command")]
    [DataRow("platoon.law=path")]
    [DataRow("platoon.law=ploeg")]
    [DataRow("platoon.law=acc")]
    public void Road_cars_do_all_four_under_every_law(string settings)
    {
        Scenario scenario = ScenarioLoader.Parse(Road, "road", settings.Split(' '));
        Outing run = new Outing(scenario).WithoutContact();

        Assert.IsTrue(Reports(run).All(report => report.Outcome == Outcome.Done), string.Join('\n', Reports(run)));
        Assert.IsLessThan(1, Enumerable.Range(1, 4).SelectMany(car => run.Between(0, 14, car)).Max(car => Math.Abs(car.GapErrorM)));
        Assert.AreEqual(40 + (15 * scenario.HeadwayS), run.At(14, 2).GapM, 1);
        Assert.AreEqual(Mode.Cooperative, run.At(40, 4).Mode);
        Assert.AreEqual(0, run.At(58, 3).SpeedMps, 0.01);
        Assert.IsLessThan(3, run.Summary.Followers.Max(car => car.PeakAccelMps2));
        run.AssertEndsInFormation(toleranceM: 1);
    }

    /// <summary>A curve or a headway takes some of the sensor's reach, and the widest gap must still be in sight.</summary>
    [TestMethod]
    [DataRow("event.1.gap_m=1.5", true)]
    [DataRow("platoon.feedforward=command", false)]
    [DataRow("platoon.law=path platoon.path_omega_radps=2", false)]
    [DataRow("platoon.law=ploeg platoon.headway_s=0.2 platoon.ploeg_kp=2 platoon.ploeg_kd=3", false)]
    [DataRow("platoon.law=acc platoon.headway_s=0.4 platoon.acc_lambda=1 platoon.gap_m=0.8 event.1.gap_m=1.3 event.2.gap_m=0.8", false)]
    public void Scale_cars_do_all_four_under_every_law_and_on_a_track(string settings, bool onTrack)
    {
        Outing run = new Outing(ScenarioLoader.Load("manoeuvres", [.. settings.Split(' '), .. onTrack ? Oval : []])).WithoutContact();

        Assert.IsTrue(Reports(run).All(report => report.Outcome == Outcome.Done), string.Join('\n', Reports(run)));
        Assert.AreEqual((Cause.Left, 0), (run.At(51, 4).Cause, Math.Round(run.At(51, 5).SpeedMps, 1)));
        Assert.IsLessThan(2, run.Between(46, 51, 4).Max(car => -car.AccelMps2));
        Assert.IsEmpty(run.Summary.LatchedStops);
        run.AssertEndsInFormation(toleranceM: 0.15);
    }

    [TestMethod]
    public void On_a_track_the_leader_waits_behind_the_cars_that_left()
    {
        Outing run = Outing.Of([.. Oval, "leader.speed=[[0,0],[3,1]]", .. Event(1, "leave", 4, 5), .. Event(2, "join", 4, 35), "duration_s=100"]);

        Assert.AreEqual(0, run.At(34, 0).SpeedMps, 0.03);
        Assert.IsEmpty(run.Summary.LatchedStops);
        run.AssertEndsInFormation(toleranceM: 0.06);
    }

    [TestMethod]
    [DataRow("radio-deaf")]
    [DataRow("radio-silent")]
    public void An_order_that_a_car_does_not_confirm_is_called_off_before_any_car_moves(string fault)
    {
        Outing run = Outing.Of([.. Event(1, "gap", 2, 10, 1.3), .. Outing.Fault(fault, 5, 7.5, 10), "duration_s=20"]);

        Assert.AreEqual(Outcome.CalledOff, Reports(run)[0].Outcome);
        Assert.StartsWith("car 5 did not confirm", Reports(run)[0].Reason);
        Assert.IsLessThan(0.86, run.Between(8, 20, 2).Max(car => car.GapM));
        run.AssertEndsInFormation();
    }

    [TestMethod]
    [DataRow("reboot", 2)]
    [DataRow("reboot", 3)]
    [DataRow("reboot", 0)]
    [DataRow("radio-deaf", null)]
    public void A_reboot_or_a_blackout_in_the_middle_of_a_change_still_ends_in_the_new_formation(string fault, int? car)
    {
        Outing run = Outing.Of(["leader.speed=[[0,0],[2,1]]", .. Event(1, "gap", 2, 8, 1.3), .. Outing.Fault(fault, car, 9, 10.5)]);

        Assert.AreEqual(1.3, run.Last[2].GapM, 0.04);
        run.AssertEndsInFormation();
    }

    [TestMethod]
    public void A_join_straight_after_a_leave_begins_on_time_and_blames_no_radio()
    {
        Outing run = Outing.Of([.. Event(1, "leave", 4, 6), .. Event(2, "join", 4, 8), "leader.speed=[[0,0],[2,1]]", "duration_s=20"]);

        CollectionAssert.AreEqual(new[] { Cause.Left, Cause.FormationSplit, Cause.None }, run.Causes(4));
        Assert.AreEqual(Mode.Degraded, run.At(8.1, 4).Mode);
    }

    [TestMethod]
    public void A_car_that_has_left_stays_at_rest_after_a_reboot()
    {
        Outing run = Outing.Of([.. Event(1, "leave", 4, 6), .. Outing.Fault("reboot", 4, 10), "duration_s=25"]);

        Assert.AreEqual(Cause.Left, run.Last[4].Cause);
        Assert.AreEqual(run.At(10, 4).PositionM, run.Last[4].PositionM, 0.01);
        Assert.AreEqual(1.5, run.Last[3].SpeedMps, 0.1);
    }

    [TestMethod]
    public void Events_of_one_time_make_one_change_and_a_later_one_waits_its_turn_as_check_foretells()
    {
        Scenario scenario = Outing.Describe(
            [.. Event(1, "gap", 1, 6, 1), .. Event(2, "gap", 3, 6, 1.2), .. Event(3, "split", 2, 7), .. Event(4, "join", 4, 14), .. Event(5, "split", 2, 15), "duration_s=16"]);
        IReadOnlyList<EventReport> reports = Reports(new Outing(scenario));

        Assert.AreEqual((6, 6), (reports[0].StartS, reports[1].StartS));
        Assert.IsGreaterThan(reports[0].EndS!.Value, reports[2].StartS);
        Assert.AreEqual(FormationChange.Planned(scenario).ElementAt(1).StartS, reports[2].StartS, 0.03);
        Assert.AreEqual("The join of car 4 is refused: car 4 has not split off or left by itself. It joins when car 2 does.", reports[3].Describe());
        Assert.AreEqual("The split at car 2 changes nothing: that is so already.", reports[4].Describe());
    }

    [TestMethod]
    public void More_changes_than_there_are_epochs_all_take_effect()
    {
        Outing run = Outing.Of([.. Enumerable.Range(1, 9).SelectMany(n => Event(n, "gap", 1, 2 + (3 * n), 0.8 + (0.05 * n))), "duration_s=34"]);

        Assert.AreEqual(1.25, run.Summary.Cars[1].FinalGapM, 0.04);
        Assert.AreEqual(0, run.Summary.ModeChangeCount);
    }

    [TestMethod]
    [DataRow("platoon.topology=TPLF")]
    [DataRow("platoon.law=acc platoon.acc_lambda=0.5")]
    public void A_car_keeps_its_own_gap_and_headway_and_the_others_theirs(string settings)
    {
        string text = Road[Road.IndexOf("[platoon]", StringComparison.Ordinal)..];
        Outing run = new(ScenarioLoader.Parse(
            text, "road", ["duration_s=50", "leader.speed=[[0,10],[5,20]]", "platoon.headway_s=1", "follower.2.gap_m=7", "follower.2.headway_s=1.5", .. settings.Split(' ')]));

        Assert.AreEqual(7 + 15, run.At(0, 2).GapM, 0.01);
        CollectionAssert.AreEqual(new[] { 50.0, 37, 50, 50 }, run.Last[1..].Select(car => Math.Round(car.GapM, 1)).ToArray());
        run.AssertEndsInFormation();
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    [DataRow(3)]
    public void With_no_feed_forward_a_change_is_slow_enough_for_the_law_to_follow(int seed)
    {
        Outing run = Outing.Of(
        [
            $"seed={seed}", "platoon.preset=1:18", "platoon.topology=PF", "platoon.feedforward=false", "network.loss=0.3", "leader.speed=[[0,0],[3,1]]",
            "network.beacon_period_s=0.02",
            .. Event(1, "gap", 2, 12, 1.3), "platoon.range_reach_m=2", "duration_s=20",
        ]);

        Assert.IsLessThan(0.08, Enumerable.Range(1, 5).SelectMany(car => run.Between(12, 20, car)).Max(car => Math.Abs(car.GapErrorM)));
    }

    [TestMethod]
    [DataRow("platoon.topology=PF")]
    [DataRow("platoon.model=torque")]
    [DataRow("platoon.guard=true")]
    [DataRow("platoon.law=ploeg")]
    public void A_road_car_whose_gap_is_widened_at_rest_waits_for_its_place(string settings)
    {
        Outing run = OnTheRoad(["leader.speed=[[0,0],[30,0],[45,10]]", .. Event(1, "gap", 1, 2, 60), "duration_s=90", settings]);

        Assert.IsGreaterThan(-0.02, Enumerable.Range(1, 4).SelectMany(car => run.Between(0, 90, car)).Min(car => car.SpeedMps));
        run.AssertEndsInFormation(toleranceM: 0.5);
    }

    [TestMethod]
    [DataRow(false, 1.3)]
    [DataRow(true, 60)]
    public void A_gap_that_is_widened_at_rest_waits_and_is_done_only_once_it_has_opened(bool onTheRoad, double gapM)
    {
        Outing Until(int endS)
        {
            string[] settings = [$"leader.speed=[[0,0],[30,0],[35,{(onTheRoad ? 10 : 1)}]]", .. Event(1, "gap", 2, 2, gapM), $"duration_s={endS}"];
            return onTheRoad ? OnTheRoad(settings) : Outing.Of(settings);
        }

        Assert.AreEqual($"The gap of {gapM} m for car 2 is waiting: car 2 stands still.", Reports(Until(29)).Single().Describe());

        Outing run = Until(60);
        EventReport report = Reports(run).Single();
        Assert.AreEqual($"The gap of {gapM} m for car 2 is done.", report.Describe());
        Assert.AreEqual(gapM, run.At(report.EndS!.Value, 2).GapM, gapM / 16);
    }

    [TestMethod]
    public void A_gap_that_is_replaced_before_it_has_opened_is_called_off()
    {
        // A car that stands cannot drop back, so it is sure to reach a gap only once the platoon drives.
        Outing run = Outing.Of(["leader.speed=[[0,0],[30,0],[31,0.5]]", .. Event(1, "gap", 2, 2, 1.3), .. Event(2, "gap", 2, 20, 0.8), "duration_s=40"]);

        Assert.EndsWith("is called off: car 2 was given another order before it was there.", Reports(run)[0].Describe());
        Assert.AreEqual(Outcome.Done, Reports(run)[1].Outcome);
    }

    [TestMethod]
    public void A_leave_is_done_when_the_car_has_come_to_rest()
    {
        Outing run = OnTheRoad([.. Event(1, "leave", 2, 2), "duration_s=25"]);

        Assert.AreEqual(0, run.At(Reports(run)[0].EndS!.Value, 2).SpeedMps, 0.05);
    }

    [TestMethod]
    public void A_join_waits_through_an_emergency_stop_and_does_not_run_out_of_time()
    {
        Outing run = Outing.Of([.. Event(1, "split", 2, 5), .. Event(2, "join", 2, 12), .. Outing.Fault("stop-button", 3, 12.1), "duration_s=80"]);

        Assert.AreEqual("The join of car 2 is waiting: car 2 stands still.", Reports(run)[1].Describe());
    }

    [TestMethod]
    public void A_car_that_may_have_to_coast_still_pulls_away_briskly_to_join()
    {
        Outing run = OnTheRoad(
        [
            "platoon.guard=true", "platoon.gap_m=40", "leader.speed=3", .. Event(1, "leave", 2, 2), .. Event(2, "join", 2, 42), .. Outing.Fault("reboot", 2, 139), "duration_s=140",
        ]);

        Assert.IsGreaterThan(5, run.At(48, 2).SpeedMps);
        Assert.AreEqual(Outcome.Done, Reports(run)[1].Outcome);
    }

    [TestMethod]
    [DataRow("split", 60, Cause.SplitOff)]
    [DataRow("leave", 110, Cause.Left)]
    public void A_car_with_no_speed_to_spare_gives_its_join_up_and_parts_again(string kind, int allowedS, object cause)
    {
        Outing run = OnTheRoad(["platoon.guard=true", "follower.2.max_speed_mps=15", .. Event(1, kind, 2, 2), .. Event(2, "join", 2, 7), $"duration_s={allowedS + 10}"]);

        Assert.AreEqual($"The join of car 2 is called off: car 2 had not closed up after {allowedS} s, and will part again.", Reports(run)[1].Describe());
        Assert.AreEqual(cause, run.Last[2].Cause);
    }

    [TestMethod]
    public void A_split_that_the_sensor_leaves_no_room_to_widen_is_still_safe_when_the_cars_ahead_brake_fully()
    {
        Scenario scenario = Outing.Describe(
            ["platoon.law=ploeg", "platoon.topology=PF", "platoon.feedforward=false", "leader.speed=[[0,0],[3,1],[20,1],[20.2,0]]", .. Event(1, "split", 1, 10), "duration_s=24"]);
        Outing run = new Outing(scenario).WithoutContact();

        Assert.AreEqual(Cause.SplitOff, run.At(19, 1).Cause);
        Assert.AreEqual(scenario.GapAt(scenario.Cars[1], 1), run.At(19, 1).GapM, 0.05);
        Assert.IsGreaterThan(CarLimits.Of(scenario, 1).Promised.NeededM(1, 1), run.Between(10, 20, 1).Min(car => car.GapM));
        Assert.IsGreaterThan(scenario.GapM, run.Between(20, 24, 1).Min(car => car.GapM));
    }

    [TestMethod]
    public void An_emergency_stop_calls_off_what_has_not_begun()
    {
        Outing run = Outing.Of([.. Event(1, "leave", 2, 6), .. Event(2, "split", 1, 9), .. Outing.Fault("stop-button", 3, 5.5), "duration_s=10"]);

        Assert.HasCount(2, Reports(run).Where(report => report.Describe().Contains("called off: an emergency stop came first", StringComparison.Ordinal)));
        Assert.IsFalse(run.Simulation.Station.Coordinator.IsOwed);
    }

    [TestMethod]
    public void A_car_that_misses_a_call_off_leaves_alone_and_closes_up_again_once_it_is_told()
    {
        Outing run = Outing.Of(
        [
            .. Event(1, "leave", 4, 8), .. Outing.Fault("radio-deaf", 4, 7.5, 9), "fault.2.kind=radio-silent", "fault.2.vehicle=5", "fault.2.at_s=6", "fault.2.until_s=8",
            "leader.speed=[[0,0],[2,1]]", "duration_s=24",
        ]);

        Assert.AreEqual(Outcome.CalledOff, Reports(run)[0].Outcome);
        Assert.AreEqual(Cause.Left, run.Causes(4).First(cause => cause is Cause.Left or Cause.NothingToFollow));
        run.AssertEndsInFormation();
    }

    private static Outing OnTheRoad(string[] settings) =>
        new Outing(ScenarioLoader.Parse($"tick_s = 0.02\n{Road[Road.IndexOf("[platoon]", StringComparison.Ordinal)..]}", "road", settings)).WithoutContact();

    private static IReadOnlyList<EventReport> Reports(Outing run) => run.Simulation.Station.Coordinator.Reports;

    private static string[] Event(int number, string kind, int vehicle, double atS, double? gapM = null) =>
        [$"event.{number}.kind={kind}", $"event.{number}.vehicle={vehicle}", $"event.{number}.at_s={atS}", .. gapM is null ? [] : new[] { $"event.{number}.gap_m={gapM}" }];
}
