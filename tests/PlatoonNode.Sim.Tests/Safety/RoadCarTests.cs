using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Sim.Tests.Safety;

/// <summary>The paper's models in failure. Their powertrains lag, and nothing but the firmware keeps them from driving backwards.</summary>
[TestClass]
public sealed class RoadCarTests
{
    private const string Usual = """
        duration_s = 40
        tick_s = 0.02
        [platoon]
        topology = "PLF"
        gap_m = 20
        tau_s = 0.5
        epsilon = 3
        [leader]
        speed = [[0, 15]]
        [[follower]]
        count = 7
        """;

    [TestMethod]
    [DataRow("linear", "false")]
    [DataRow("linear", "true")]
    [DataRow("torque", "false")]
    public void In_a_blackout_a_hard_stop_ends_with_no_contact_and_no_reversing(string model, string guard)
    {
        var run = new Outing(Describe(
            [$"platoon.model={model}", $"platoon.guard={guard}", "leader.speed=[[0, 15], [5, 15], [7.5, 0]]", .. Outing.Fault("radio-silent", null, atS: 5)]));

        run.WithoutContact();
        for (int car = 1; car <= 7; car++)
        {
            Assert.AreEqual(Mode.RangeOnly, run.Last[car].Mode);
            Assert.IsGreaterThan(-0.15, run.Between(0, 40, car).Min(sample => sample.SpeedMps));
        }
    }

    [TestMethod]
    public void An_emergency_stop_comes_to_rest_behind_a_long_actuator_delay()
    {
        var run = new Outing(Describe(["platoon.actuator_delay_s=0.45", "platoon.epsilon=0.01", .. Outing.Fault("stop-button", 7, atS: 1)]));

        Assert.IsLessThan(0.01, run.Between(20, 40, 3).Max(sample => Math.Abs(sample.SpeedMps)));
    }

    [TestMethod]
    public void A_start_from_far_back_is_safe_only_with_the_guard_and_a_limit()
    {
        string[] farBack = ["follower.count=1", "follower.initial_gap_m=300", "follower.gains=[3, 3.4, 2]"];
        Scenario bare = Describe(farBack);
        Scenario held = Describe([.. farBack, "platoon.guard=true", "platoon.max_accel_mps2=3", "platoon.gap_m=40"]);

        Assert.IsTrue(new Outing(bare).Summary.Contact);
        Assert.Contains(finding => finding.State == States.Touching, PlatoonCheck.Of(bare).Findings);
        Assert.IsTrue(PlatoonCheck.Of(held).Safe);
        new Outing(held).WithoutContact().AssertEndsInFormation();
    }

    private static Scenario Describe(string[] overrides) => ScenarioLoader.Parse(Usual, nameof(RoadCarTests), overrides);
}
