using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Model.Scenarios.Tests;

[TestClass]
public sealed class BuiltInTests
{
    public static IEnumerable<string> Names => BuiltInScenarios.Names;

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void A_built_in_scenario_is_safe_and_runs_to_a_good_verdict(string name)
    {
        Scenario scenario = ScenarioLoader.Load(name);

        RunSummary run = ScenarioText.Run(scenario);

        Assert.IsTrue(PlatoonCheck.Of(scenario).Safe, string.Join('\n', PlatoonCheck.Of(scenario).Messages(Severity.Hazard)));
        Assert.IsTrue(run.Verdict.Ok, string.Join('\n', run.Verdict.Reasons));
        Assert.IsGreaterThan(4, run.Cars[^1].DistanceM);
    }
}
