using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Sim.Tests.Safety;

/// <summary>The edges of the envelope that the campaign found.</summary>
[TestClass]
public sealed class EnvelopeTests
{
    [TestMethod]
    [DataRow("too close to stop", "platoon.gap_m=0.2 fault.1.kind=radio-silent fault.1.at_s=9.95")]
    [DataRow("too close to stop", "follower.1.motor_lag_s=1.2 fault.1.kind=reboot fault.1.vehicle=1 fault.1.at_s=10 fault.1.until_s=14")]
    [DataRow("too close at the start", "leader.speed=[[0,2],[0.4,0]] follower.1.initial_gap_m=0.05 follower.1.true_braking_mps2=3")]
    [DataRow(States.OutOfSightAtStart, "follower.1.initial_gap_m=5 fault.1.kind=range-stuck fault.1.vehicle=1 fault.1.at_s=1")]
    [DataRow(States.OutOfSightAtStart, "follower.1.initial_gap_m=5 fault.1.kind=range-jump fault.1.value=0.9 fault.1.vehicle=1 fault.1.at_s=1")]
    public void What_ends_in_contact_is_warned_of(string warning, string overrides)
    {
        Scenario scenario = Outing.Describe(["leader.speed=[[0, 0], [1, 0], [4, 1.5], [10, 1.5], [10.3, 0]]", .. overrides.Split(' ')]);

        Assert.IsTrue(new Outing(scenario).Summary.Contact);
        Assert.Contains(message => message.Contains(warning, StringComparison.Ordinal), PlatoonCheck.Of(scenario).Messages(Severity.Hazard));
    }

    [TestMethod]
    public void The_safe_gap_allows_for_a_stop_button_pressed_just_as_the_car_was_about_to_brake() => AssertOnlyTheSafeGapIsEnough(tighterM: 0.7, """
        seed = 21355
        duration_s = 16
        tick_s = 0.05
        platoon = { model = "scale-car", topology = "PLF" }
        leader = { speed = [[0, 0], [3.16, 0], [8.945, 2.16], [11.959, 2.16], [12.531, 0]], actuator_delay_s = 0.042 }
        network = { delay_s = 0.076, jitter_s = 0.039, loss = 0.22, burst_s = 0.31, link = [{ to = 0, delay_s = 0.086, jitter_s = 0.079, loss = 0.427, burst_s = 0.627 }] }
        follower = [{ preset = "1:18", gains = [4.5, 5.25, 0.525], motor_lag_s = 0.543, mismatch = 0.001, range_noise_m = 0.02 }]
        fault = [{ kind = "stop-button", vehicle = 1, at_s = 12.353 }, { kind = "radio-silent", vehicle = 1, at_s = 11.511, until_s = 12.647 }]
        """);

    [TestMethod]
    [DataRow(1.79, true)]
    [DataRow(1.81, false)]
    public void A_gap_must_be_within_the_range_sensors_reach(double gapM, bool safe) =>
        Assert.AreEqual(safe, PlatoonCheck.Of(Outing.Describe($"platoon.gap_m={gapM}")).Safe);

    private static void AssertOnlyTheSafeGapIsEnough(double tighterM, string toml)
    {
        Scenario tighter = ScenarioLoader.Parse(toml, "edge", $"platoon.gap_m={tighterM}");

        Assert.IsTrue(new Outing(tighter).Summary.Contact);
        Assert.IsFalse(PlatoonCheck.Of(tighter).Safe);
        new Outing(tighter with { GapM = tighter.Cars.Skip(1).Max(car => GuardSettings.SafeGapM(tighter, car)) }).WithoutContact();
    }
}
