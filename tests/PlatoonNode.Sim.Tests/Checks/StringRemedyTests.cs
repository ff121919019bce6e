using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks.Tests;

[TestClass]
public sealed class StringRemedyTests
{
    [TestMethod]
    [DataRow("oval", "follower.gains=[4,4,0.4] follower.1.gains=[6,6,0.6]")]
    [DataRow("small-oval", "follower.gains=[3,3.5,0.35]")]
    [DataRow("scale-cars", "platoon.topology=PF")]
    [DataRow("scale-cars", "platoon.topology=TPF")]
    [DataRow("scale-cars", "platoon.topology=PF platoon.headway_s=0.3")]
    [DataRow("sinusoid", "follower.count=12")]
    [DataRow("laws", "network.delay_s=0.1")]
    public void No_remedy_for_a_growing_swing_makes_a_runs_gap_errors_much_worse(string builtIn, string settings)
    {
        string[] before = ["duration_s=40", .. settings.Split(' ')];
        double RmsM(params string[] more) => Drive.Of(builtIn, [.. before, .. more]).Summary.Followers.Max(car => car.RmsGapErrorM);

        Remedy[] remedies = PlatoonCheck.Of(ScenarioLoader.Load(builtIn, before)).Findings.Single(finding => finding.State == States.StringUnstable).Remedies;

        double rmsM = RmsM();
        Assert.IsNotEmpty(remedies);
        Array.ForEach(remedies, remedy => Assert.IsLessThan(1.5 * rmsM, RmsM(remedy.Settings), remedy.Text));
    }
}
