using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Sim.Tests.Station;

[TestClass]
public sealed class OperatorTests
{
    [TestMethod]
    public void Road_cars_drive_on_after_a_release_with_no_stop_to_release()
    {
        var simulation = new Simulation(ScenarioLoader.Load("paper", ["duration_s=15"]));
        while (simulation.TimeS < 1 && simulation.Step())
        {
        }

        Assert.IsFalse(simulation.Operator.Release());
        while (simulation.Step())
        {
        }

        Assert.IsTrue(simulation.Samples.ToArray().All(car => car.Mode == Mode.Cooperative));
    }
}
