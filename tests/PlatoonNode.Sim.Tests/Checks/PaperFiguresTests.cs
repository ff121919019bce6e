using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Checks.Tests;

/// <summary>The fixed-point nodes against the paper's Table II. All other expected values are from a separate double-precision model.</summary>
[TestClass]
public sealed class PaperFiguresTests
{
    [TestMethod]
    [DataRow(1, "PF", 23.71, 5.3622)]
    [DataRow(1, "PLF", 18.27, 0.8001)]
    [DataRow(1, "TPF", 18.71, 2.1928)]
    [DataRow(1, "TPLF", 18.29, 0.8238)]
    [DataRow(3, "PF", 21.89, 2.9366)]
    [DataRow(3, "PLF", 17.42, 0.4618)]
    [DataRow(3, "TPF", 18.14, 1.2535)]
    [DataRow(3, "TPLF", 17.44, 0.4756)]
    [DataRow(5, "PF", 20.94, 2.2292)]
    [DataRow(5, "PLF", 17.07, 0.3578)]
    [DataRow(5, "TPF", 17.90, 0.9680)]
    [DataRow(5, "TPLF", 17.09, 0.3685)]
    [DataRow(7, "PLF", 16.85, 0.3024)]
    [DataRow(7, "TPF", 17.73, 0.8168)]
    [DataRow(7, "TPLF", 16.87, 0.3115)]
    public void Settling_times_are_those_of_Table_II(int epsilon, string topology, double publishedS, double peakM)
    {
        RunSummary run = Drive.Of("paper", $"platoon.topology={topology}", $"follower.epsilon={epsilon}", "duration_s=40").Summary;

        Assert.AreEqual(publishedS, run.SettlingTimeS.Value, 0.05);
        Assert.AreEqual(peakM, run.PeakPositionErrorM, 0.002);
    }

    [TestMethod]
    public void The_cell_of_PF_with_epsilon_7_hangs_on_a_swing_that_grazes_the_band()
    {
        RunSummary run = Drive.Of("paper", "platoon.topology=PF", "follower.epsilon=7", "duration_s=40").Summary;

        // Exact integration leaves that swing inside the band. The paper's 19.95 s has it just outside.
        Assert.AreEqual(18.04, run.SettlingTimeS.Value, 0.05);
        Assert.AreEqual(0.099, run.LastSwing.HeightM, 0.001);
        Assert.IsInRange(19.5, 19.95, run.LastSwing.TimeS);
        Assert.AreEqual(1.8632, run.PeakPositionErrorM, 0.002);
    }

    [TestMethod]
    [DataRow("PF", new[] { 0.3849, 1.1084, 1.6406, 2.3628, 2.7472, 3.3746, 3.9391 })]
    [DataRow("PLF", new[] { 0.3849, 0.5524, 0.5116, 0.5747, 0.4320, 0.4591, 0.4319 })]
    [DataRow("TPF", new[] { 0.3849, 0.5524, 0.6989, 0.9397, 0.9820, 1.2204, 1.3276 })]
    [DataRow("TPLF", new[] { 0.3849, 0.5524, 0.4612, 0.5422, 0.4339, 0.4849, 0.4408 })]
    public void Table_Is_gains_give_each_cars_peak_error(string topology, double[] peaksM)
    {
        RunSummary run = Drive.Of("paper", $"platoon.topology={topology}", "duration_s=30").Summary;

        for (int car = 1; car <= 7; car++)
        {
            Assert.AreEqual(peaksM[car - 1], run.Cars[car].PeakPositionErrorM, 0.002);
        }
    }

    [TestMethod]
    [DataRow("PF", new[] { -0.3333, -1.1026, -1.5355, -2.1415, -2.4026, -2.8158, -3.1595 })]
    [DataRow("PLF", new[] { -0.3333, -0.5513, -0.4921, -0.5491, -0.4051, -0.4092, -0.3764 })]
    [DataRow("TPF", new[] { -0.3333, -0.5513, -0.6588, -0.9081, -0.9140, -1.1176, -1.1876 })]
    [DataRow("TPLF", new[] { -0.3333, -0.5513, -0.4392, -0.5322, -0.4108, -0.4521, -0.4022 })]
    public void Table_Is_gains_give_each_cars_steady_error_in_the_check_and_on_the_road(string topology, double[] errorsM)
    {
        Scenario scenario = ScenarioLoader.Load("paper", $"platoon.topology={topology}", "leader.speed=[[0,10],[50,60]]", "duration_s=45");
        var (check, drive) = (PlatoonCheck.Of(scenario), new Drive(scenario));

        for (int car = 1; car <= 7; car++)
        {
            Assert.AreEqual(errorsM[car - 1], check.Followers[car - 1].SteadyErrorM.Value, 0.0001);
            Assert.AreEqual(errorsM[car - 1], drive.Last[car].PositionErrorM, 0.002);
        }
    }

    [TestMethod]
    [DataRow("PF", 0.64)]
    [DataRow("PLF", 0.094)]
    public void Feedforward_cuts_the_peak_error(string topology, double peakM) =>
        AssertNear(peakM, Drive.Of("paper", $"platoon.topology={topology}", "platoon.feedforward=true", "duration_s=30").Summary.PeakPositionErrorM);

    [TestMethod]
    [DataRow("PF", 3.10, 0.147)]
    [DataRow("PLF", 0.51, 0.051)]
    [DataRow("TPF", 1.31, 0.064)]
    [DataRow("TPLF", 0.51, 0.037)]
    public void The_sliding_term_removes_the_error_that_Table_IIIs_wrong_estimates_leave(string topology, double peakM, double leftWithoutM)
    {
        var with = Drive.Of("nonlinear", $"platoon.topology={topology}");
        var without = Drive.Of("nonlinear", $"platoon.topology={topology}", "follower.k_s=0");

        AssertNear(peakM, with.Summary.PeakPositionErrorM);
        Assert.IsLessThan(0.001, with.Last.Max(car => Math.Abs(car.PositionErrorM)));
        AssertNear(leftWithoutM, without.Last.Max(car => Math.Abs(car.PositionErrorM)));
    }

    private static void AssertNear(double expectedM, double actualM) => Assert.AreEqual(expectedM, actualM, Math.Max(0.003, 0.02 * expectedM));
}
