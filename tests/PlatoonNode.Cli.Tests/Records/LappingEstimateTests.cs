using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Radio;
using PlatoonNode.Sim.Records.Drives;

namespace PlatoonNode.Sim.Records.Tests;

[TestClass]
public sealed class LappingEstimateTests
{
    private static readonly Scenario s_oval = ScenarioLoader.Load("scale-cars", ["track.straight_m=6", "track.radius_m=2"]);

    [TestMethod]
    public void A_beacon_tells_its_line_error_and_its_failed_checks_side_by_side()
    {
        byte[] packet = new byte[Packet.Size];
        (packet[Packet.LineErrorAt], packet[Packet.ChecksAt + 1]) = (0xF4, 4);

        Assert.AreEqual((-0.012, ArmingChecks.NotPlaced), (new Beacon(packet).LineErrorM, new Beacon(packet).FailedChecks));
    }

    [TestMethod]
    public void The_cars_are_placed_by_the_leaders_word_even_after_a_leap()
    {
        var estimate = new PlatoonEstimate(s_oval);
        estimate.Take(0, At(car: 0, positionM: 0));
        estimate.MarkOrigin();
        estimate.Take(1, At(car: 0, positionM: (2 * Math.PI) + 4));
        estimate.Take(1, At(car: 1, positionM: 0) with { LineErrorM = 0.01 });

        // The far straight runs towards -x, 4 m from the near one, and its left is the inside.
        CarSample[] cars = estimate.At(1).ToArray();
        Assert.AreEqual(-4, cars[0].XM, 1e-5);
        Assert.AreEqual(-4 + s_oval.Cars[0].LengthM + 0.8, cars[1].XM, 1e-5);
        Assert.AreEqual(3.99, cars[1].YM, 1e-5);
        Assert.AreEqual(Math.PI, Math.Abs(cars[1].HeadingRad), 1e-5);
        Assert.IsTrue(float.IsNaN(cars[2].LineErrorM), "A car that has not been heard has no line error.");
    }

    private static RecordedBeacon At(int car, double positionM) => new(car, 0, positionM, 0, 0, 0, 0.8, Cause.None, false, 0, ArmingChecks.None, 8);
}
