using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Results;
using PlatoonNode.Sim.Studies.Sweeping;

namespace PlatoonNode.Sim.Tests.Results;

[TestClass]
public sealed class SummaryRecorderTests
{
    [TestMethod]
    public void Peaks_are_of_the_absolute_value_and_finals_keep_their_sign()
    {
        RunSummary run = Record(
        [
            new() { PositionM = -5, SpeedMps = 2, PositionErrorM = 0.5, GapM = 5, GapErrorM = 3, CommandMps2 = 1, AccelMps2 = -7 },
            new() { PositionM = 4, SpeedMps = 1, PositionErrorM = -2, GapM = 4, GapErrorM = -4, CommandMps2 = -6, AccelMps2 = 2 },
        ]);

        CarSummary car = run.Cars[1];
        Assert.AreEqual((2, -2, 4, 4), (car.PeakPositionErrorM, car.FinalPositionErrorM, car.PeakGapErrorM, car.MinGapM));
        Assert.AreEqual((9, 2, 1, 6, 7), (car.DistanceM, car.MaxSpeedMps, car.FinalSpeedMps, car.PeakCommandMps2, car.PeakAccelMps2));
        Assert.AreEqual(Math.Sqrt(12.5), car.RmsGapErrorM, 1e-12);
        Assert.AreEqual((Math.Sqrt(18.5), 9), (car.Ride.RmsCommandMps2, car.Ride.PeakJerkMps3));
        Assert.AreEqual((1, 2, 4), (run.DurationS, run.PeakPositionErrorM, run.MinGapM));
        Assert.IsTrue(run.Verdict.Ok);
    }

    [TestMethod]
    public void Holding_a_car_at_rest_takes_no_effort()
    {
        CarSample held = new() { GapM = 1, CommandMps2 = -5 };

        CarSummary car = Record([held, held, held, held with { CommandMps2 = 2 }]).Cars[1];

        Assert.AreEqual((2, 1), (car.PeakCommandMps2, car.Ride.RmsCommandMps2));
    }

    [TestMethod]
    [DataRow(false, 2)]
    [DataRow(true, double.NaN)]
    public void Jerk_begins_at_the_second_sample_and_is_unknown_from_estimates(bool estimated, double jerkMps3) =>
        Assert.AreEqual(jerkMps3, Record([new() { AccelMps2 = 5 }, new() { AccelMps2 = 3 }], estimated: estimated).Cars[1].Ride.PeakJerkMps3);

    [TestMethod]
    [DataRow(2_000_000, true)]
    [DataRow(2_000_001, false)]
    public void A_sweep_too_large_for_every_follower_still_has_the_worst(int runs, bool keepsEach)
    {
        var figures = RunFigures.Of(Record([new() { CommandMps2 = 3 }]), runs);

        Assert.AreEqual((keepsEach, 3), (figures.Followers is not null, figures.Ride.RmsCommandMps2));
    }

    [TestMethod]
    [DataRow(new[] { 0, 0.05, 0.0 }, 0.0)]
    [DataRow(new[] { 0, 0.3, 0.05, -0.1, 0.02, 0.0 }, 4.0)]
    [DataRow(new[] { 0, 0.0, 0.2 }, null)]
    public void The_platoon_settles_when_it_last_enters_the_band(double[] errorsM, double? expectedS) =>
        Assert.AreEqual(expectedS, Record(Errors(errorsM)).SettlingTimeS);

    [TestMethod]
    [DataRow(new[] { 0, 2, 0.0999, 0, -0.099, 0, 0.01 }, 4, 0.099, true)]
    [DataRow(new[] { 0, 2, 0, -0.1005, -0.101, 0, 0.01 }, 4, 0.101, true)]
    [DataRow(new[] { 0, 2, 0.0999, 0, -0.03, 0 }, 4, 0.03, false)]
    [DataRow(new[] { 0, 2, 0.0999, 0.01 }, 1, 2, false)]
    public void The_last_swing_is_the_peak_nearest_the_edge_of_the_band(double[] errorsM, double timeS, double heightM, bool knifeEdge)
    {
        Swing swing = Record(Errors(errorsM)).LastSwing;

        Assert.AreEqual(new Swing(timeS, 1, heightM, 0.1), swing);
        Assert.AreEqual(knifeEdge, swing.IsKnifeEdge);
    }

    [TestMethod]
    public void The_first_contact_is_kept_and_fails_the_verdict()
    {
        RunSummary run = Record([new() { GapM = 1 }, new() { GapM = 0 }, new() { GapM = -1 }, new() { GapM = 2 }]);

        Assert.AreEqual(new CarEvent(1, 1), run.FirstContact);
        Assert.AreEqual("Car 1 touched car 0 at 1 s.", run.Verdict.Reasons.Single());
    }

    [TestMethod]
    [DataRow(double.NaN)]
    [DataRow(-1001)]
    public void A_runaway_speed_is_a_divergence_and_never_settles(double speedMps)
    {
        RunSummary run = Record([new() { GapM = 1 }, new() { GapM = 1, SpeedMps = speedMps, PositionErrorM = double.NaN }]);

        Assert.AreEqual(new CarEvent(1, 1), run.Divergence);
        Assert.IsNull(run.SettlingTimeS);
        Assert.IsFalse(run.Verdict.Ok);
    }

    [TestMethod]
    public void Modes_are_timed_and_each_start_of_the_guard_is_counted()
    {
        CarSample normal = new() { GapM = 1 };
        CarSample alone = normal with { Mode = Mode.RangeOnly, Cause = Cause.AheadSilent, Guarded = true };

        RunSummary run = Record([normal, alone, alone, normal, normal with { Guarded = true }, normal]);

        Assert.AreSequenceEqual([3, 0, 2, 0, 0, 0], run.Cars[1].TimeInModeS);
        Assert.AreSequenceEqual([new(1, 1, Mode.RangeOnly, Cause.AheadSilent), new(3, 1, Mode.Cooperative, Cause.None)], run.ModeChanges);
        Assert.AreEqual(2, run.Cars[1].GuardInterventions);
    }

    [TestMethod]
    public void Endless_chatter_is_counted_in_full_and_listed_in_part()
    {
        RunSummary run = Record(Enumerable.Range(0, 5001).Select(i => new CarSample { GapM = 1, Mode = (Mode)(i % 2) }));

        Assert.AreEqual(5000, run.ModeChangeCount);
        Assert.HasCount(ModeLog.Capacity, run.ModeChanges);
        Assert.AreEqual(2500, run.Cars[1].TimeInModeS[(int)Mode.Degraded]);
    }

    [TestMethod]
    public void Each_requirement_is_met_at_its_limit_and_missed_just_past_it()
    {
        CarSample[] samples = [new() { GapM = 3, PositionErrorM = -2, GapErrorM = 0.5 }, new() { GapM = 4 }];

        Verdict met = Record(samples, new Requirements(3, 2, 0.5, 1)).Verdict;
        Verdict missed = Record(samples, new Requirements(3.001, 1.999, 0.499, 0.999)).Verdict;

        Assert.IsTrue(met.Ok);
        Assert.AreSequenceEqual(
            ["min_gap_m", "peak_position_error_m", "peak_gap_error_m", "settling_time_s"],
            missed.Criteria.Where(criterion => !criterion.Passed).Select(criterion => criterion.Name));
    }

    [TestMethod]
    public void A_platoon_that_never_settles_misses_any_settling_time() =>
        Assert.Contains("did not settle", Record(Errors([0, 1]), new Requirements(SettlingTimeS: 100)).Verdict.Reasons.Single());

    [TestMethod]
    public void A_run_with_no_samples_is_not_good() => Assert.Contains("nothing was recorded", Record([]).Verdict.Reasons.Single());

    private static IEnumerable<CarSample> Errors(double[] errorsM) => errorsM.Select(errorM => new CarSample { GapM = 1, PositionErrorM = errorM });

    /// <summary>One follower's samples, a second apart, behind a leader at rest.</summary>
    private static RunSummary Record(IEnumerable<CarSample> follower, Requirements required = null, bool estimated = false)
    {
        var recorder = new SummaryRecorder(new Scenario
        {
            Source = "test",
            DurationS = 1,
            TickS = 0.01,
            GapM = 1,
            Profile = new SpeedProfile([(0, 0)]),
            Cars = [new CarSpec { Id = 0, TauS = 1 }, new CarSpec { Id = 1, TauS = 1 }],
            Requirements = required ?? new(),
        });
        foreach (var (timeS, sample) in follower.Index())
        {
            recorder.Observe(timeS, [new CarSample { GapM = double.NaN }, sample]);
        }

        return recorder.Finish(estimated: estimated);
    }
}
