using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks.Tests;

[TestClass]
public sealed class BuiltInAdviceTests
{
    public static IEnumerable<string> Names => BuiltInScenarios.Names.Where(name => ScenarioLoader.Load(name).Model == VehicleModel.ScaleCar);

    [TestMethod]
    [DynamicData(nameof(Names))]
    public void A_built_in_scenario_of_scale_cars_needs_no_advice(string name) =>
        Assert.AreEqual("", string.Join('\n', PlatoonCheck.Of(ScenarioLoader.Load(name)).Messages(Severity.Advice)));
}
