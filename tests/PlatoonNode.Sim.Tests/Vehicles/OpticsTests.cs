using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Sim.Tests.Vehicles;

[TestClass]
public sealed class OpticsTests
{
    private static readonly string[] s_smallCard = ["platoon.range_sensor=VL53L0X", "platoon.card_width_m=0.1", "platoon.card_height_m=0.1"];
    private static readonly string[] s_lowMount = ["platoon.range_height_m=0.05", "platoon.floor_reflectance=0.7"];

    /// <summary>Each chip's model takes one row of ST's data sheet. These are the others, for a target that fills the cone.</summary>
    [TestMethod]
    [DataRow(true, 0.17, 1.7)]
    [DataRow(true, 0.88, 3.6)]
    [DataRow(false, 0.17, 0.8)]
    public void The_reach_is_within_a_tenth_of_the_data_sheets(bool isVl53L1X, double reflectance, double typicalM)
    {
        var optics = new RangeOptics { Chip = isVl53L1X ? RangeChip.Vl53L1X : RangeChip.Vl53L0X, HeightM = 2, Target = new Card(4, 4, reflectance) };
        Assert.AreEqual(typicalM, optics.ReachM(), 0.1 * typicalM);
    }

    [TestMethod]
    public void The_slices_give_the_closed_forms_for_a_small_card_and_an_empty_floor()
    {
        var optics = new RangeOptics { HeightM = 0.05, FloorReflectance = 0.7, Target = new Card(0.1, 0.1, 0.8) };
        double radius = Math.Tan(optics.Chip.ConeRad), least = optics.Chip.LeastSignal;
        var (_, floor, floorM) = optics.Echoes(double.PositiveInfinity);

        Assert.AreEqual(0.8 * 0.01 / (Math.PI * radius * radius * least), optics.Echoes(1).Card, 1e-6);
        Assert.AreEqual(4 / (15 * Math.PI) * 0.7 * Math.Pow(radius, 3) / (0.05 * 0.05 * least), floor, 0.02);
        Assert.AreEqual(15 * Math.PI / 32 * 0.05 / radius, floorM, 0.005);
    }

    [TestMethod]
    public void A_vl53l0x_loses_a_10_cm_card_before_the_gap_and_check_says_so()
    {
        Assert.AreEqual(0.69, Car(s_smallCard).RangeReachM);
        Assert.Contains(States.OutOfSightAtStart, Hazards(s_smallCard));
        Assert.Contains(found => found.State == States.OutOfSight, PlatoonCheck.Of(ScenarioLoader.Load("scale-cars", s_smallCard)).Findings);
    }

    [TestMethod]
    [DataRow("VL53L0X")]
    [DataRow("VL53L1X")]
    public void From_5_cm_the_floor_is_a_target_that_shortens_the_gap_and_check_says_so(string chip)
    {
        string[] settings = [.. s_smallCard, .. s_lowMount, $"platoon.range_sensor={chip}"];
        var response = new RangeResponse(Car(settings));

        Assert.AreEqual(0.36, response.RangeM(double.PositiveInfinity), 0.04);
        Assert.IsLessThan(0.65, response.RangeM(0.8));
        Assert.Contains(States.SeeingTheFloor, Hazards(settings));
    }

    [TestMethod]
    [DataRow("1:10", 2.0)]
    [DataRow("1:18", 1.28)]
    public void The_recommended_car_sees_a_clear_road_and_reads_true_to_2_cm(string preset, double reachM)
    {
        ScaleCarSpec car = Car($"platoon.preset={preset}");
        var response = new RangeResponse(car);

        Assert.AreEqual((reachM, double.PositiveInfinity), (car.RangeReachM, response.RangeM(double.PositiveInfinity)));
        Assert.IsLessThan(0.02, Enumerable.Range(0, 101).Select(percent => percent * reachM / 100).Max(gapM => Math.Abs(response.RangeM(gapM) - gapM)));
    }

    [TestMethod]
    public void The_reach_is_that_for_the_card_of_the_car_ahead_unless_it_was_measured()
    {
        Scenario scenario = ScenarioLoader.Load("scale-cars", ["follower.1.card_width_m=0.105", "follower.3.range_reach_m=3"]);

        Assert.AreSequenceEqual([2, 2, 1.53, 3, 2, 2], scenario.Cars.Select(car => car.ScaleCar!.RangeReachM));
        Assert.AreEqual(2.9, new RangeResponse(scenario.Cars[3].ScaleCar!).RangeM(2.9), 0.1);
    }

    private static ScaleCarSpec Car(params string[] settings) => ScenarioLoader.Load("scale-cars", settings).Cars[1].ScaleCar!;

    private static IEnumerable<string> Hazards(string[] settings) =>
        PlatoonCheck.Of(ScenarioLoader.Load("scale-cars", settings)).Findings.Where(found => found.Severity == Severity.Hazard).Select(found => found.State);
}
