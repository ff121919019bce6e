using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Checks.Tests;

/// <summary>The scenarios in the folder "cases" each broke a simpler verdict: it called them safe, and cars touched, ran away or stopped.</summary>
[TestClass]
public sealed class CaseTests
{
    private const string NoReverse = "platoon.no_reverse=true";

    public static IEnumerable<string> Names =>
        Directory.GetFiles(Repository.PathTo("tests/PlatoonNode.Sim.Tests/Checks/cases")).Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal);

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void Each_case_is_either_not_called_safe_or_has_no_contact(string name)
    {
        Scenario scenario = Load(name);

        Assert.IsFalse(PlatoonCheck.Of(scenario).Safe && new Drive(scenario).Summary is { Contact: true } or { Divergence: not null });
    }

    [TestMethod]
    [DataRow("any-headway-skips-softness-check", States.Touching)]
    [DataRow("resonance-with-sinusoid", States.Touching)]
    [DataRow("heavy-torque-car-brakes-short", States.Touching)]
    [DataRow("heavy-torque-car-brakes-short", States.TooClose, NoReverse)]
    [DataRow("reboot-while-leader-brakes", States.Touching)]
    [DataRow("reboot-while-leader-brakes", States.TooClose, NoReverse)]
    [DataRow("keen-torque-car-outruns-its-guard", States.Touching)]
    [DataRow("slow-car-rammed-from-behind", States.Touching)]
    [DataRow("weak-car-catches-up-and-hits-leader", States.Touching)]
    [DataRow("drag-and-a-long-lag-weaken-the-brakes", States.TooCloseAtStart)]
    [DataRow("flat-battery-on-a-climb", States.UnableToClimb)]
    [DataRow("guard-knows-the-fault", States.OutOfSightAtStart)]
    [DataRow("leader-freewheels-hits-last-car", States.TooClose, "platoon.gap_m=1.12 follower.count=4")]
    [DataRow("leader-freewheels-hits-last-car", States.TooClose)]
    [DataRow("leader-obstacle-full-lap", States.TooClose)]
    [DataRow("leader-obstacle-full-lap", States.Touching, "leader.speed_scale=0.4")]
    [DataRow("leader-range-stuck-last-car-lost", States.TwiceStruck)]
    [DataRow("leader-dips-on-a-climb", States.TwiceStruck)]
    [DataRow("stuck-encoder-and-silent-range", States.TwiceStruck)]
    [DataRow("min-gap-ignores-leader", States.TooClose)]
    [DataRow("obstacle-ignores-initial-gap", States.Touching)]
    [DataRow("obstacle-start-above-speed-limit", States.TooCloseToObstacle)]
    [DataRow("opposite-lanes-overlap-unseen", States.TooCloseToOtherLane)]
    [DataRow("power-loss-while-closing-up", States.TooClose)]
    [DataRow("quiet-sensor-stuck-radio-deaf", States.TooClose)]
    public void What_no_car_can_mend_is_not_called_safe(string name, string state, string settings = "")
    {
        var check = PlatoonCheck.Of(Load(name, settings));

        Assert.IsFalse(check.Safe);
        Assert.Contains(finding => finding.State == state && finding.Severity == Severity.Hazard, check.Findings);
    }

    [TestMethod]
    [DataRow("battery-dip-winds-up-the-observer")]
    [DataRow("last-car-too-unsure-to-witness")]
    [DataRow("large-wheel-coasts-further")]
    [DataRow("one-channel-loses-way-at-each-stop")]
    [DataRow("old-beacons-ratchet-the-witness")]
    [DataRow("leap-in-a-silence-is-no-reboot")]
    [DataRow("stop-mistrims-the-wheel")]
    [DataRow("freewheels-with-a-stuck-encoder")]
    [DataRow("slow-car-forgets-its-witness")]
    [DataRow("coarse-encoder-false-fault")]
    [DataRow("creeps-downhill-inside-the-margin")]
    [DataRow("estop-car-ahead-brakes-harder")]
    [DataRow("false-echo")]
    [DataRow("faster-car-ahead-brakes")]
    [DataRow("grip-follows-firmware-limit")]
    [DataRow("long-stall-at-a-short-tick")]
    [DataRow("no-clock-deaf-leader")]
    [DataRow("noise-ratchets-parked-car")]
    [DataRow("one-way-link-clock-drifts")]
    [DataRow("quiet-sensor-stuck-with-headway")]
    [DataRow("range-jump-at-time-zero-rearmed")]
    [DataRow("road-leader-meets-obstacle")]
    [DataRow("road-leader-stops-and-stays")]
    [DataRow("rolls-back")]
    [DataRow("weak-hold-frees-parked-car")]
    [DataRow("flat-battery-on-a-slope")]
    [DataRow("flat-battery-on-a-slope", "platoon.slope=0.04 fault.1.value=0 fault.1.at_s=2")]
    [DataRow("blind-leader-meets-a-lost-last-car")]
    [DataRow("one-missed-crossbar-loses-the-place")]
    [DataRow("range-stuck-behind-a-worse-wheel")]
    [DataRow("range-stuck-far-behind-a-reboot", "leader.speed_scale=0.95")]
    [DataRow("keen-torque-car-outruns-its-guard", NoReverse)]
    [DataRow("heavy-torque-car-brakes-short", NoReverse)]
    [DataRow("reboot-while-leader-brakes", NoReverse)]
    [DataRow("slow-car-position-wrap-runs-away")]
    [DataRow("quiet-sensor-stuck-radio-deaf")]
    [DataRow("sliding-term-chatters", "platoon.floor_reflectance=0.05")]
    [DataRow("blind-leader-comes-round", "leader.speed_scale=0.48")]
    [DataRow("slow-motor-runs-on-downhill")]
    [DataRow("stuck-encoder-parked-car-backs")]
    [DataRow("torque-car-creeps-back-in-emergency-stop")]
    [DataRow("torque-reboot-rolls-backwards")]
    public void At_its_safe_gap_the_rest_has_no_contact_and_no_warning_of_one(string name, string settings = "")
    {
        Scenario scenario = AtSafeGap(Load(name, settings));

        Assert.AreEqual("", string.Join('\n', PlatoonCheck.Of(scenario).Messages(Severity.Hazard)));
        Assert.IsFalse(new Drive(scenario).Summary.Contact);
    }

    [TestMethod]
    [DataRow("blind-leader-comes-round", States.TooClose)]
    [DataRow("coarse-encoder-ends-stop-early", States.OutOfSightAtStart)]
    [DataRow("out-of-sight-leader-reboot-range-stuck", States.TwiceStruck)]
    public void At_its_safe_gap_what_is_beyond_the_promise_is_warned_of_though_this_run_has_no_contact(string name, string state)
    {
        Scenario scenario = AtSafeGap(Load(name));

        Assert.Contains(finding => finding.State == state && finding.Severity == Severity.Hazard, PlatoonCheck.Of(scenario).Findings);
        Assert.IsFalse(new Drive(scenario).Summary.Contact);
    }

    /// <summary>The verdict is on the file. The run has a fault that the file does not list.</summary>
    [TestMethod]
    [DataRow("power-loss-while-closing-up", "fault.1.kind=stop-button fault.1.vehicle=1 fault.1.at_s=1.5")]
    [DataRow("guard-knows-the-fault", "fault.2.kind=range-jump fault.2.vehicle=1 fault.2.value=0.3 fault.2.at_s=15")]
    public void A_car_that_closes_up_survives_a_loss_of_power_whatever_is_listed(string name, string unlisted)
    {
        const string Mended = "platoon.gap_m=1.2 follower.1.initial_gap_m=1.8";

        Assert.IsTrue(PlatoonCheck.Of(Load(name, Mended)).Safe);
        Assert.IsFalse(new Drive(Load(name, $"{Mended} {unlisted}")).Summary.Contact);
        Assert.IsFalse(new Drive(AtSafeGap(Load(name, unlisted))).Summary.Contact);
    }

    [TestMethod]
    public void Road_cars_do_not_reverse_unless_asked_to()
    {
        var drive = new Drive(Load("default-road-cars-reverse"));

        Assert.IsGreaterThanOrEqualTo(0, Enumerable.Range(1, 4).Min(car => drive.Samples(car).Min(sample => sample.Car.SpeedMps)));
    }

    [TestMethod]
    public void The_least_gap_counts_the_leaders_to_the_last_car() => Assert.IsLessThan(0.5, new Drive(Load("min-gap-ignores-leader")).Summary.MinGapM);

    [TestMethod]
    [DataRow("lost-place-leader-stands-passed", 26)]
    [DataRow("lost-place-leaves-line-default-tick", 4)]
    public void A_leader_that_may_miss_crossbars_finishes_its_laps(string name, int laps)
    {
        RunSummary run = new Drive(Load(name)).Summary;

        Assert.IsEmpty(run.LatchedStops);
        Assert.IsGreaterThan(laps, run.Lapping.Laps);
    }

    [TestMethod]
    public void Two_false_echoes_in_a_row_latch_no_stop() => Assert.IsEmpty(new Drive(AtSafeGap(Load("false-echo-needless-stop"))).Summary.LatchedStops);

    [TestMethod]
    public void A_wide_gap_in_a_curve_latches_no_stop() => Assert.IsEmpty(new Drive(Load("wide-gap-in-a-curve-reads-far")).Summary.LatchedStops);

    [TestMethod]
    [DataRow("two-echoes-bend-the-track")]
    [DataRow("quiet-sensor-repeats-at-a-crawl")]
    [DataRow("floor-echo-mistrims-the-wheel")]
    [DataRow("old-beacons-mistrim-the-wheel")]
    [DataRow("slow-beacons-starve-a-clock")]
    [DataRow("socket-drops-the-order-to-arm")]
    [DataRow("sample-ages-look-like-a-leap")]
    public void With_no_fault_no_car_stops(string name) =>
        Assert.DoesNotContain(change => change.Mode >= Mode.ControlledStop, new Drive(Load(name)).Summary.ModeChanges);

    private static Scenario AtSafeGap(Scenario scenario) =>
        scenario with { GapM = Math.Max(scenario.GapM, scenario.Cars.Skip(1).Max(car => GuardSettings.SafeGapM(scenario, car))) };

    private static Scenario Load(string name, string settings = "") => ScenarioLoader.Load(
        Repository.PathTo($"tests/PlatoonNode.Sim.Tests/Checks/cases/{name}.toml"), settings.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
