using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Sim.Checks.Tests;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Results;
using PlatoonNode.Sim.Tests.Safety;

namespace PlatoonNode.Sim.Tests.Laps;

/// <summary>The real firmware on a track. Unless changed: six 1:10 cars at 1.5 m/s, on an oval of 6 m straights and a 2 m radius.</summary>
[TestClass]
public sealed class LapTests
{
    private const string Small = "platoon.preset=1:18 track.radius_m=1.5 leader.speed=[[0,0],[1,0],[4,1.2]]";

    /// <summary>The line sensor's outer eyes still see the tape.</summary>
    private const double OnTheLineM = 0.045;

    [TestMethod]
    [DataRow("seed=1")]
    [DataRow("seed=2 track.wall_m=0.5")]
    [DataRow("seed=3 leader.speed=1.5")]
    [DataRow($"seed=4 {Small}")]
    [DataRow($"seed=5 track.wall_m=0.5 {Small}")]
    public void Six_cars_hold_the_line_and_their_gaps_and_never_stop(string changes)
    {
        RunSummary run = Lap($"duration_s=40 {changes}").Summary;

        Assert.IsGreaterThan(2, run.Lapping!.Laps);
        Assert.IsInRange(0.001, 0.015, run.Lapping.RmsLineErrorM);
        Assert.IsInRange(run.Lapping.RmsLineErrorM, 0.03, run.Lapping.PeakLineErrorM);
        Assert.IsLessThan(0.03, run.Followers.Max(car => car.RmsGapErrorM));
        Assert.IsLessThan(0.1, run.PeakGapErrorM);
        Assert.IsEmpty(run.ModeChanges);
    }

    [TestMethod]
    public void Cars_follow_a_line_that_turns_both_ways_between_walls()
    {
        (int SideM, int TurnDeg)[] sides = [(6, -90), (1, -90), (1, 90), (1, -90), (1, -90), (6, -90)];
        IEnumerable<string> segments = sides.SelectMany((side, i) => new[]
        {
            $"track.segment.{(2 * i) + 1}.straight_m={side.SideM}", $"track.segment.{(2 * i) + 2}.radius_m=2", $"track.segment.{(2 * i) + 2}.turn_deg={side.TurnDeg}",
        });

        RunSummary run = Outing.Of([.. segments, "track.wall_m=0.6"]).Summary;

        Assert.IsGreaterThan(1, run.Lapping!.Laps);
        Assert.IsLessThan(0.03, run.Lapping.PeakLineErrorM);
        Assert.IsLessThan(0.1, run.PeakGapErrorM);
        Assert.IsEmpty(run.ModeChanges);
    }

    /// <summary>The oval's halves are alike, and the six cars span more than half of one.</summary>
    [TestMethod]
    [DataRow(1.5, "track.wall_m=0.5")]
    [DataRow(1.2, "track.wall_m=0.5 platoon.preset=1:18 track.radius_m=1.5")]
    public void A_blackout_with_hard_braking_anywhere_on_the_lap_ends_with_every_car_on_the_line(double speedMps, string changes)
    {
        for (int atS = 2; atS < 11; atS++)
        {
            Outing run = Lap(
                $"seed={atS} duration_s={atS + 4} leader.speed=[[0,{speedMps}],[{atS},{speedMps}],[{atS + (speedMps / 5)},0]] {changes}",
                Outing.Fault("radio-silent", null, atS - (atS % 2)));

            Assert.IsLessThan(OnTheLineM, run.Summary.Lapping!.PeakLineErrorM);
            Assert.IsEmpty(run.Summary.LatchedStops);
            Assert.IsLessThan(0.05, run.Last.Max(car => car.SpeedMps));
        }
    }

    [TestMethod]
    public void A_car_steers_through_an_emergency_stop_at_the_start_of_a_curve()
    {
        Outing run = Lap("duration_s=12 leader.speed=1.5", Outing.Fault("stop-button", 0, 8.15));

        Assert.IsTrue(run.Last.All(car => car is { Mode: Mode.EmergencyStop, SpeedMps: < 0.05 }));
        Assert.IsGreaterThan(0.5, run.Last[0].PositionM - (6 + (2 * Math.PI)), "Going straight on for this far would leave the line.");
        Assert.IsLessThan(0.03, run.Summary.Lapping!.PeakLineErrorM);
    }

    [TestMethod]
    public void A_lost_line_is_a_stop_with_its_own_cause_that_the_cars_behind_survive()
    {
        Outing run = Lap("duration_s=14", Outing.Fault("line-lost", 2, 7));

        LatchedStop stop = run.Summary.LatchedStops.Single();
        Assert.AreEqual((2, Cause.LineLost, true), (stop.Vehicle, stop.Cause, stop.Explained));
        Assert.AreEqual(7.16, stop.TimeS, 0.05);
        Assert.AreEqual(0, run.Last[2].SpeedMps, 0.01);
        Assert.IsLessThan(OnTheLineM, Math.Abs(run.Last[2].LineErrorM));
    }

    [TestMethod]
    public void A_car_whose_wheels_cannot_turn_far_enough_loses_the_line_and_stops()
    {
        Outing run = Lap("duration_s=8 leader.max_steer_deg=4");

        Assert.AreEqual(Cause.LineLost, run.Last[0].Cause);
        Assert.IsLessThan(-OnTheLineM, run.Last[0].LineErrorM);
        Assert.IsFalse(run.Summary.Verdict.Ok);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void After_a_reboot_a_follower_crawls_until_two_crossbars_have_told_it_where_it_is(int car)
    {
        Outing run = Lap("duration_s=80 follower.count=2 leader.speed=[[0,0],[2,1],[6,1],[7,0],[12,0],[14,1]]", Outing.Fault("reboot", car, 8));

        Assert.IsInRange(0.4, 0.6, run.Between(15, 22, car).Max(sample => sample.SpeedMps));
        Assert.AreEqual(1, run.Last[car].SpeedMps, 0.1);
        Assert.IsLessThan(OnTheLineM, run.Summary.Lapping!.PeakLineErrorM);
        run.AssertEndsInFormation();
    }

    [TestMethod]
    [DataRow("reboot")]
    [DataRow("line-lost")]
    public void A_leader_that_has_lost_its_place_is_placed_by_what_car_1_sees_of_it(string fault)
    {
        for (int atS = 6; atS < 20; atS += 3)
        {
            Outing run = Lap($"seed={atS} duration_s={atS + 20} follower.count=2 leader.speed=[[0,0],[2,0.8]]", Outing.Fault(fault, 0, atS, atS + 2));

            Assert.IsTrue(run.Summary.LatchedStops.Single().Explained);
            Assert.AreEqual(0.8, run.At(atS + 10, 0).SpeedMps, 0.1, "It does not crawl.");
            run.AssertEndsInFormation(0.1);
        }
    }

    [TestMethod]
    public void A_tail_that_the_car_may_have_driven_past_is_not_taken_for_one_a_lap_ahead()
    {
        NodeConfig config = NodeConfigs.For(Describe("follower.count=1"))[0];
        var schedule = new Schedule(config);
        var lap = new LapPosition(config, schedule, new WheelObserver(config, schedule));
        lap.Place(5 * Q16.One);
        const int AtFourMetres = (1 << 16) | (4 * 64);

        Assert.IsGreaterThan(20L * Q16.One, lap.LeastGapQ16(AtFourMetres, ageUs: 100_000));
        Assert.AreEqual(0, lap.LeastGapQ16(AtFourMetres, ageUs: 1_000_000));
    }

    [TestMethod]
    [DataRow(10)]
    [DataRow(14)]
    [DataRow(18)]
    public void A_platoon_that_fills_two_thirds_of_its_lap_drives_on_after_its_last_car_has_rebooted(int atS)
    {
        Drive run = Drive.Of("oval", ["duration_s=100", "follower.count=5", "leader.speed=[[0,0],[2,1.2]]", .. Outing.Fault("reboot", 5, atS)]);

        Assert.IsGreaterThan(1, run.Last[5].SpeedMps);
    }

    [TestMethod]
    public void A_crawl_within_the_dead_band_is_not_taken_for_a_stuck_encoder()
    {
        for (int seed = 1; seed <= 12; seed++)
        {
            Assert.IsEmpty(Drive.Of("oval", $"seed={seed}", "duration_s=30", "leader.speed=[[0,0],[1,0.02]]").Summary.LatchedStops, $"seed {seed}");
        }
    }

    [TestMethod]
    public void A_leader_that_nobody_can_place_is_not_armed()
    {
        Outing run = Lap("follower.count=2 leader.speed=[[0,0],[2,1],[6,1],[7,0],[12,0],[14,1]]", Outing.Fault("reboot", null, 8));

        Assert.IsTrue(run.Last.All(car => car.Mode == Mode.Disarmed));
    }

    /// <summary>The leader is so slow that the crawling car stays behind it, and loses sight of it as each curve begins.</summary>
    [TestMethod]
    [DataRow("seed=5")]
    [DataRow("seed=4 track.wall_m=0.6")]
    [DataRow("seed=3 track.wall_m=0.5")]
    public void A_crawling_follower_gains_nothing_on_the_car_ahead_and_needs_no_arming(string changes)
    {
        Outing run = Lap($"duration_s=90 track.radius_m=1.5 follower.count=1 leader.speed=[[0,0],[1,0.45],[17,0.45],[18,0],[22,0],[23,0.45]] {changes}", Outing.Fault("reboot", 1, 19));

        Assert.AreEqual(Cause.NotArmed, run.Summary.LatchedStops.Single().Cause);
        Assert.IsGreaterThan(run.At(22, 1).GapM - 0.01, run.Between(22, 40, 1).Min(sample => sample.GapM));
        Assert.IsGreaterThan(0.5, run.Between(0, 90, 1).Min(sample => sample.GapM));
        run.AssertEndsInFormation();
    }

    /// <summary>A sensor that sticks half way may keep the car ahead in view all round the lap. Then the gap holds, and nothing shows.</summary>
    [TestMethod]
    [DataRow("track.wall_m=0.5", 4)]
    [DataRow("track.wall_m=0.5 track.radius_m=1.5 leader.speed=1.2")]
    [DataRow($"track.wall_m=0.5 {Small}")]
    [DataRow("track.wall_m=3")]
    public void A_follower_whose_aiming_servo_sticks_anywhere_on_the_lap_stops_or_keeps_its_gap(string changes, int leastStops = 5)
    {
        int stops = 0;
        for (int atS = 0; atS < 12; atS += 2)
        {
            Outing run = Lap($"seed={atS} duration_s={atS + 18} follower.count=1 {changes}", Outing.Fault("aim-stuck", 1, atS));

            bool stopped = run.Summary.LatchedStops.Any(stop => stop is { Vehicle: 1, Cause: Cause.RangeJumped });
            Assert.IsGreaterThan(stopped ? 0.45 : 0.7, run.Between(0, atS + 18, 1).Min(sample => sample.GapM), $"From {atS} s");
            stops += stopped ? 1 : 0;
        }

        Assert.IsGreaterThanOrEqualTo(leastStops, stops);
    }

    [TestMethod]
    [DataRow("seed=1 platoon.wheel_error=0.05")]
    [DataRow("seed=1 platoon.wheel_slip=0.1")]
    [DataRow("seed=2 network.timeout_s=3 network.burst_s=1")]
    [DataRow("seed=11 network.timeout_s=1.4 network.burst_s=1")]
    public void Poor_wheels_and_stale_beacons_are_not_taken_for_a_stuck_servo(string changes)
    {
        const string StopAndGo = "[[0,0],[1,0],[2,1.2],[20,1.2],[20.3,0],[24,0],[25,1.4],[35,1.4],[35.3,0.4],[50,0.4],[51,1.4],[60,1.4],[60.3,0]]";

        Assert.IsEmpty(Lap($"duration_s=70 follower.count=4 platoon.gap_m=0.9 track.radius_m=1.5 leader.speed={StopAndGo} {changes}").Summary.LatchedStops);
    }

    [TestMethod]
    public void A_car_whose_steering_sticks_leaves_the_line_at_the_next_curve_and_stops()
    {
        LatchedStop stop = Lap("duration_s=14 follower.count=1", Outing.Fault("steering-stuck", 1, 8)).Summary.LatchedStops.Single();

        Assert.AreEqual((1, Cause.LineLost, true), (stop.Vehicle, stop.Cause, stop.Explained));
    }

    /// <summary>Without crossbars, a wheel that is 5 % off would put the map out by a metre in each lap.</summary>
    [TestMethod]
    public void Crossbars_keep_the_map_in_step_and_trim_the_leaders_wheel()
    {
        Outing[] runs = [.. Enumerable.Range(4, 3).Select(seed => Lap($"duration_s=70 seed={seed} follower.count=1 platoon.wheel_error=0.05"))];

        Assert.IsGreaterThan(0.02, runs.Max(run => SpeedError(run, 5, 8)));
        Assert.IsLessThan(0.005, runs.Max(run => SpeedError(run, 50, 70)));
        Assert.IsLessThan(0.03, runs.Max(run => run.Summary.Lapping!.PeakLineErrorM));

        static double SpeedError(Outing run, double fromS, double toS) => Math.Abs(((run.At(toS, 0).PositionM - run.At(fromS, 0).PositionM) / (toS - fromS) / 1.5) - 1);
    }

    /// <summary>The lap has two crossbars. The line sensor is blank as the leader passes each of so many, too briefly for the line to be lost.</summary>
    [TestMethod]
    [DataRow(2, 1.5)]
    [DataRow(3, 0.5)]
    public void A_car_that_misses_crossbars_keeps_its_map_and_after_three_crawls_to_the_next(int misses, double slowestMps)
    {
        Outing run = LeaderMisses(misses, durationS: 50);

        Assert.AreEqual(slowestMps, run.Between(6, 50, 0).Min(sample => sample.SpeedMps), 0.15);
        Assert.AreEqual(1.5, run.Last[0].SpeedMps, 0.1);
        Assert.IsLessThan(0.03, run.Summary.Lapping!.PeakLineErrorM);
        Assert.IsEmpty(run.Summary.ModeChanges);
    }

    [TestMethod]
    public void A_leader_that_misses_six_crossbars_stops_and_drives_on_once_it_has_been_placed()
    {
        Outing run = LeaderMisses(6, durationS: 110);

        Assert.AreEqual((0, Cause.PlaceLost), run.Summary.LatchedStops.Select(stop => (stop.Vehicle, stop.Cause)).Single());
        Assert.AreEqual(1.5, run.Last[0].SpeedMps, 0.1);
    }

    /// <summary>While a long timeout runs, the last beacon is taken to go on speeding up, and the anchor trims the wheel to match.</summary>
    [TestMethod]
    public void A_stale_beacon_does_not_put_a_followers_map_out()
    {
        Outing run = Lap("follower.count=1 network.timeout_s=4 leader.speed=[[0,1],[3,1],[3.5,1.3]]", Outing.Fault("radio-deaf", 1, 3.3));

        Assert.IsGreaterThan(1.1, run.Between(12, 30, 1).Min(sample => sample.SpeedMps));
        Assert.IsLessThan(0.018, run.Summary.Lapping!.PeakLineErrorM);
    }

    [TestMethod]
    public void The_leader_slows_until_its_last_car_has_left_the_curve()
    {
        Scenario scenario = Describe("duration_s=50 follower.count=2 track.straight_m=14 platoon.max_lateral_mps2=0.5");
        Outing run = new Outing(scenario).WithoutContact();

        for (int car = 0; car < 3; car++)
        {
            CarSample[] samples = [.. run.Between(0, 50, car)];
            Assert.AreEqual(1, samples.Where(sample => scenario.Track!.CurvatureAt(sample.PositionM) != 0).Max(sample => sample.SpeedMps), 0.1);
            Assert.IsGreaterThan(1.45, samples.Max(sample => sample.SpeedMps));
        }

        Assert.IsLessThan(0.1, run.Summary.PeakGapErrorM);
    }

    [TestMethod]
    public void The_leader_waits_behind_its_own_tail()
    {
        Scenario scenario = Describe("follower.count=2 track.wall_m=0.5", Outing.Fault("range-silent", 2, 6));
        Outing run = new Outing(scenario).WithoutContact();

        Assert.AreEqual(0, run.Last[0].SpeedMps, 0.02);
        Assert.AreEqual(0.8, run.Last[2].PositionM - 0.56 + scenario.Track!.LengthM - run.Last[0].PositionM, 0.25);
    }

    [TestMethod]
    [DataRow(3.0)]
    [DataRow(6.0)]
    [DataRow(11.0)]
    public void The_guard_sees_an_obstacle_in_a_curve_and_at_its_ends(double atS)
    {
        Outing run = Lap($"duration_s={atS + 4} follower.count=1 track.wall_m=0.5", Outing.Fault("obstacle", 0, atS, value: 1.3));

        Assert.AreEqual(0, run.Last[0].SpeedMps, 0.02);
    }

    [TestMethod]
    public void A_range_sensor_that_sticks_as_a_curve_begins_is_found_out_as_soon_as_on_a_straight()
    {
        Outing run = Lap("duration_s=4 leader.speed=1.5 follower.count=1", Outing.Fault("range-stuck", 1, 0.3));

        Assert.IsLessThan(0.3 + 0.35, run.Summary.ModeChanges.First(change => change.Cause == Cause.RangeFault).TimeS);
    }

    [TestMethod]
    public void Touching_the_last_car_or_a_wall_is_contact()
    {
        RunSummary crowded = new Outing(Describe("duration_s=0.1 track.straight_m=0 follower.count=9")).Summary;
        RunSummary narrow = new Outing(Describe("duration_s=4 follower.count=1 track.wall_m=0.17")).Summary;

        Assert.AreEqual((0, 9), (crowded.FirstContact!.Vehicle, crowded.CarTouched));
        Assert.IsTrue(narrow is { Contact: true, HitObstacle: true, CarTouched: null });
    }

    [TestMethod]
    public void Cars_that_meet_on_opposite_parts_of_the_lap_are_named()
    {
        string[] settings = [.. LapCheckTests.Pinched.Split(' '), "duration_s=31", "platoon.gap_m=0.42", "follower.count=15", "leader.speed=[[0,0],[2,0.5]]"];
        RunSummary run = new Outing(Outing.Describe([.. settings, "platoon.guard=false", "network.loss=0", "network.delay_s=0", "network.jitter_s=0"])).Summary;

        Assert.IsGreaterThan(0.2, run.MinGapM);
        Assert.IsGreaterThan(1, Math.Abs(run.FirstContact!.Vehicle - run.CarTouched!.Value));
        Assert.StartsWith($"Car {run.FirstContact.Vehicle} touched car {run.CarTouched} at", run.Verdict.Reasons.First());
    }

    [TestMethod]
    public void The_least_gap_counts_the_leaders_to_the_last_car()
    {
        Scenario scenario = Describe("duration_s=0.5 track.straight_m=0 platoon.gap_m=1.3 follower.count=6 require.min_gap_m=1");
        RunSummary run = new Outing(scenario).Summary;

        Assert.AreEqual(scenario.Track!.LengthM - scenario.FirstPlatoonM(), run.MinGapM, 0.001);
        Assert.Contains("(car 0)", run.Verdict.Reasons.Single());
        Assert.AreEqual(0, run.Leader.PeakGapErrorM);
    }

    private static Outing LeaderMisses(int misses, int durationS)
    {
        string changes = $"duration_s={durationS} follower.count=1 track.straight_m=2.4 track.radius_m=1.5 track.wall_m=0.5 track.crossbars_m=[5.5,13.5]";
        var track = Describe(changes).Track!;
        for (int miss = 1; miss <= misses; miss++)
        {
            double crossbarM = ((1 + (miss / 2)) * track.LengthM) + track.CrossbarsM[miss % 2];
            double atS = 0.02 * Lap(changes).Between(0, durationS, 0).Count(sample => sample.PositionM < crossbarM);
            changes += " " + string.Join(' ', Outing.Fault("line-lost", 0, atS - 0.03, atS + 0.11)).Replace("fault.1", $"fault.{miss}");
        }

        return Lap(changes);
    }

    private static Scenario Describe(string changes, params string[] fault) => Outing.Describe(["track.straight_m=6", "track.radius_m=2", .. changes.Split(' '), .. fault]);

    private static Outing Lap(string changes, params string[] fault) => new Outing(Describe(changes, fault)).WithoutContact();
}
