using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Tests.Safety;

namespace PlatoonNode.Sim.Tests.Engine;

[TestClass]
public sealed class ObstacleTests
{
    private const string RoadCars = "duration_s = 20\n[platoon]\ngap_m = 60\nguard = true\n[leader]\nspeed = 10\n[[follower]]\ncount = 2\nepsilon = 3\ntau_s = 0.3\n";

    [TestMethod]
    [DataRow("linear", 0)]
    [DataRow("linear", 1)]
    [DataRow("torque", 2)]
    public void An_obstacle_too_near_to_stop_for_is_hit(string model, int car)
    {
        var run = new Outing(Road([$"platoon.model={model}", .. Outing.Fault("obstacle", car, atS: 2, value: 0.5)]));

        Assert.IsTrue(run.Summary.HitObstacle);
        Assert.AreEqual(car, run.Summary.FirstContact!.Vehicle);
        Assert.AreEqual(2.05, run.Summary.FirstContact.TimeS, 0.011);
    }

    [TestMethod]
    public void A_follower_stops_short_of_an_obstacle_while_the_cars_past_it_drive_on()
    {
        Outing run = new Outing(Road(Outing.Fault("obstacle", 2, atS: 2, value: 50))).WithoutContact();

        Assert.IsLessThan(run.At(2, 2).PositionM + 50, run.Last[2].PositionM);
        Assert.AreEqual((Mode.Cooperative, 10), (run.Last[1].Mode, Math.Round(run.Last[1].SpeedMps)));
    }

    [TestMethod]
    public void An_obstacle_that_is_gone_is_not_hit() =>
        Assert.IsFalse(new Outing(Road(Outing.Fault("obstacle", 0, atS: 2, untilS: 2.2, value: 30))).Summary.Contact);

    private static Scenario Road(string[] overrides) => ScenarioLoader.Parse(RoadCars, nameof(ObstacleTests), overrides);
}
