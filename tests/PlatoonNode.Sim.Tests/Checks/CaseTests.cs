using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks.Tests;

/// <summary>The scenarios in the folder "cases" each broke a simpler verdict: it called them safe, and cars touched, ran away or stopped.</summary>
[TestClass]
public sealed class CaseTests
{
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
    [DataRow("any-headway-skips-softness-check", States.TooSoft)]
    [DataRow("resonance-with-sinusoid", States.TooSoft)]
    [DataRow("heavy-torque-car-brakes-short", States.TooClose)]
    [DataRow("reboot-while-leader-brakes", States.TooClose)]
    [DataRow("slow-car-position-wrap-runs-away", States.Touching)]
    [DataRow("slow-car-rammed-from-behind", States.Touching)]
    [DataRow("weak-car-catches-up-and-hits-leader", States.Touching)]
    public void What_no_car_can_mend_is_not_called_safe(string name, string state)
    {
        var check = PlatoonCheck.Of(Load(name));

        Assert.IsFalse(check.Safe);
        Assert.Contains(finding => finding.State == state && finding.Severity == Severity.Hazard, check.Findings);
    }

    [TestMethod]
    [DataRow("coarse-encoder-ends-stop-early", States.LosingSight)]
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
    [DataRow("out-of-sight-leader-reboot-range-stuck")]
    [DataRow("quiet-sensor-stuck-with-headway")]
    [DataRow("range-jump-at-time-zero-rearmed")]
    [DataRow("road-leader-meets-obstacle")]
    [DataRow("road-leader-stops-and-stays")]
    [DataRow("rolls-back")]
    [DataRow("keen-torque-car-outruns-its-guard")]
    [DataRow("sliding-term-chatters")]
    [DataRow("blind-leader-comes-round")]
    [DataRow("slow-motor-runs-on-downhill")]
    [DataRow("stuck-encoder-parked-car-backs")]
    [DataRow("torque-car-creeps-back-in-emergency-stop")]
    [DataRow("torque-reboot-rolls-backwards")]
    public void At_its_safe_gap_the_rest_has_no_contact_and_no_warning_of_one(string name, string mayStop = null)
    {
        Scenario scenario = Load(name);
        scenario = scenario with { GapM = Math.Max(scenario.GapM, scenario.Cars.Skip(1).Max(car => GuardSettings.SafeGapM(scenario, car))) };

        Assert.AreEqual(mayStop, PlatoonCheck.Of(scenario).Findings.Where(finding => finding.Severity == Severity.Hazard).Select(finding => finding.State).Distinct().SingleOrDefault());
        Assert.IsFalse(new Drive(scenario).Summary.Contact);
    }

    [TestMethod]
    public void A_wide_gap_in_a_curve_latches_no_stop() => Assert.IsEmpty(new Drive(Load("wide-gap-in-a-curve-reads-far")).Summary.LatchedStops);

    private static Scenario Load(string name) => ScenarioLoader.Load(Repository.PathTo($"tests/PlatoonNode.Sim.Tests/Checks/cases/{name}.toml"));
}
