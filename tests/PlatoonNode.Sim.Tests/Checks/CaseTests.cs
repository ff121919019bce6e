using PlatoonNode.Model.Scenarios;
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
    [DataRow("blind-leader-comes-round", States.Deceived)]
    [DataRow("sliding-term-chatters", States.Chattering)]
    [DataRow("keen-torque-car-outruns-its-guard", States.OfUnknownMotor)]
    [DataRow("resonance-with-sinusoid", States.TooSoft)]
    [DataRow("heavy-torque-car-brakes-short", States.TooClose)]
    [DataRow("reboot-while-leader-brakes", States.TooClose)]
    [DataRow("slow-car-position-wrap-runs-away", States.HeldAtLimit)]
    [DataRow("slow-car-rammed-from-behind", States.HeldAtLimit)]
    [DataRow("weak-car-catches-up-and-hits-leader", States.HeldAtLimit)]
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
    [DataRow("slow-motor-runs-on-downhill")]
    [DataRow("stuck-encoder-parked-car-backs")]
    [DataRow("torque-car-creeps-back-in-emergency-stop")]
    [DataRow("torque-reboot-rolls-backwards")]
    public void At_its_safe_gap_the_rest_has_no_contact_and_no_warning_of_one(string name, string mayStop = null)
    {
        Scenario scenario = Load(name);
        scenario = scenario with { GapM = Math.Max(scenario.GapM, scenario.Cars.Skip(1).Max(car => SafeGap.SmallestM(scenario, car.Id))) };

        Assert.AreEqual(mayStop, PlatoonCheck.Of(scenario).Findings.Where(finding => finding.Severity == Severity.Hazard).Select(finding => finding.State).Distinct().SingleOrDefault());
        Assert.IsFalse(new Drive(scenario).Summary.Contact);
    }

    [TestMethod]
    public void A_wide_gap_in_a_curve_latches_no_stop() => Assert.IsEmpty(new Drive(Load("wide-gap-in-a-curve-reads-far")).Summary.LatchedStops);

    [TestMethod]
    [DataRow("paper")]
    [DataRow("nonlinear")]
    [DataRow("stop-and-go")]
    [DataRow("sinusoid")]
    [DataRow("hard-braking")]
    [DataRow("starter")]
    public void The_transient_comes_as_close_as_the_firmware_does(string builtIn)
    {
        Scenario scenario = ScenarioLoader.Load(builtIn);
        var drive = new Drive(scenario);
        double[] leastM = Transient.Of(scenario).LeastGapsM;

        foreach (CarSpec car in scenario.Cars.Skip(1))
        {
            double runM = drive.Samples(car.Id).Min(sample => sample.Car.GapM);
            Assert.IsInRange(runM - 0.5, runM + (0.01 * scenario.GapM), leastM[car.Id], $"car {car.Id}");
        }
    }

    private static Scenario Load(string name) => ScenarioLoader.Load(Repository.PathTo($"tests/PlatoonNode.Sim.Tests/Checks/cases/{name}.toml"));
}
