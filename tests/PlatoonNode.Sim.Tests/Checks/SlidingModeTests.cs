namespace PlatoonNode.Sim.Checks.Tests;

[TestClass]
public sealed class SlidingModeTests
{
    [TestMethod]
    [DataRow(0.0)]
    [DataRow(0.05)]
    public void After_a_long_saturation_the_term_has_not_wound_up(double layerMps)
    {
        string[] settings = ["follower.count=1", "follower.max_accel_mps2=0.8", "platoon.gap_m=100", $"follower.boundary_layer_mps={layerMps}"];
        var drive = Drive.Of("nonlinear", [.. settings, "follower.k_s=0.3"]);
        double[] saturatedS = [.. drive.Samples(1).Where(sample => sample.Car.CommandMps2 > 0.7999).Select(sample => sample.TimeS)];

        // A wound-up s would hold the term at k_s for minutes, and the car k_s/kp = 0.12 m from its place.
        Assert.IsGreaterThan(1500, saturatedS.Length);
        Assert.IsInRange(10, 1000, drive.Summary.PeakPositionErrorM);
        Assert.IsLessThan(0.002, drive.Samples(1, saturatedS[^1] + 20).Max(sample => Math.Abs(sample.Car.PositionErrorM)));
    }

    [TestMethod]
    public void A_boundary_layer_stops_the_chatter_and_still_removes_the_error()
    {
        static double LargestStepMps2(Drive drive) =>
            drive.Samples(7, 40).Zip(drive.Samples(7, 40).Skip(1), (one, next) => Math.Abs(next.Car.CommandMps2 - one.Car.CommandMps2)).Max();

        var sign = Drive.Of("nonlinear", "duration_s=45");
        var layer = Drive.Of("nonlinear", "duration_s=45", "follower.boundary_layer_mps=0.05");

        Assert.IsGreaterThan(0.5, LargestStepMps2(sign));
        Assert.IsLessThan(0.01, LargestStepMps2(layer));
        Assert.IsLessThan(0.001, layer.Last.Max(car => Math.Abs(car.PositionErrorM)));
    }

    [TestMethod]
    public void The_command_keeps_to_both_limits_with_the_term_added()
    {
        var drive = Drive.Of(
            "nonlinear", "duration_s=20", "leader.speed=[[0,10],[4,16],[8,16],[10,8]]", "follower.max_accel_mps2=1.2", "follower.max_braking_mps2=3");

        Assert.AreEqual(1.2, drive.Samples(1).Max(sample => sample.Car.CommandMps2), 1e-4);
        Assert.AreEqual(-3, drive.Samples(1).Min(sample => sample.Car.CommandMps2), 1e-4);
    }
}
