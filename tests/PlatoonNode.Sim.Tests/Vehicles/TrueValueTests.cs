using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Checks.Tests;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Sim.Vehicles.Tests;

/// <summary>What a scenario says of the simulated car, and does not tell its node.</summary>
[TestClass]
public sealed class TrueValueTests
{
    private const string Motor = "follower.true_top_speed_mps=5 follower.true_motor_lag_s=0.4 follower.true_dead_band=0.09 follower.true_actuator_delay_s=0.045";

    [TestMethod]
    [DataRow("paper")]
    [DataRow("nonlinear")]
    public void A_road_car_starts_at_its_own_speed_and_reaches_its_place(string name)
    {
        var drive = new Drive(Load(name, "leader.speed=20 duration_s=40 follower.2.initial_speed_mps=17"));

        Assert.AreEqual((20, 17), (drive.Samples(1).First().Car.SpeedMps, drive.Samples(2).First().Car.SpeedMps));
        Assert.AreEqual(20, drive.Samples(2).Last().Car.GapM, 0.05);
    }

    /// <summary>Far behind its place, the car's command stays at its limit u, so v = u·(t − τ·(1 − e^(−t/τ))).</summary>
    [TestMethod]
    public void A_linear_car_answers_with_its_true_lag()
    {
        var drive = new Drive(Load("paper", "leader.speed=0 duration_s=2 follower.1.initial_gap_m=200 follower.1.max_accel_mps2=1 follower.1.true_tau_s=1.5"));

        Assert.AreEqual(2 - (1.5 * (1 - Math.Exp(-2 / 1.5))), drive.Samples(1).Last().Car.SpeedMps, 0.02);
    }

    /// <summary>Theorem 2 needs kv·(1 + ka) over τ·kp.</summary>
    [TestMethod]
    [DataRow(0.45, true)]
    [DataRow(0.55, false)]
    public void Check_judges_a_linear_car_by_its_true_lag(double trueTauS, bool stable) =>
        Assert.AreEqual(stable, PlatoonCheck.Of(Load("paper", $"follower.1.gains=[1,0.5,0] follower.1.tau_s=0.3 follower.1.true_tau_s={trueTauS}")).Ok);

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void A_motor_with_true_values_follows_them_in_every_seed(int seed)
    {
        CarSpec car = Load("scale-cars", Motor).Cars[1];
        var vehicle = MotorVehicle.Draw(car, car.ScaleCar, 0, 0, seed);

        // A tenth of the live band, after the dead time and one lag.
        vehicle.AdvanceTo(0);
        vehicle.Apply(0.09 + (0.1 * 0.91));
        vehicle.AdvanceTo(445_000);

        Assert.AreEqual(0.5 * (1 - Math.Exp(-1)), vehicle.SpeedMps, 0.001);
    }

    [TestMethod]
    public void A_node_is_not_told_its_motors_true_values()
    {
        static byte[] File(string settings) => ConfigFile.Write(NodeConfigs.For(Load("scale-cars", settings))[1], new Crc32Checksum());

        CollectionAssert.AreEqual(File(""), File(Motor));
    }

    [TestMethod]
    [DataRow(0.391, true)]
    [DataRow(0.529, true)]
    [DataRow(0.39, false)]
    [DataRow(0.53, false)]
    public void A_motor_is_safe_only_within_the_mismatch(double lagS, bool safe) =>
        Assert.AreEqual(safe, PlatoonCheck.Of(Load("scale-cars", $"leader.true_motor_lag_s={lagS}")).Safe);

    [TestMethod]
    [DataRow("follower.2.initial_speed_mps=40")]
    [DataRow("follower.1.initial_speed_mps=0")]
    public void A_car_that_starts_faster_than_the_one_ahead_needs_more_room(string settings) =>
        Assert.Contains(finding => finding is { Car: 2, State: States.TooCloseAtStart }, PlatoonCheck.Of(Load("laws", settings)).Findings);

    [TestMethod]
    public void A_scale_car_has_no_starting_speed_of_its_own() =>
        Assert.Contains("initial_speed_mps has no effect", Assert.Throws<InputException>(() => Load("scale-cars", "follower.initial_speed_mps=1")).Message);

    private static Scenario Load(string name, string settings) => ScenarioLoader.Load(name, settings.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
