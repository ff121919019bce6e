using PlatoonNode.Model.Design;
using PlatoonNode.Model.Scenarios.Reading;
using static PlatoonNode.Tests.ScenarioText;

namespace PlatoonNode.Model.Scenarios.Tests;

[TestClass]
public sealed class ReadingTests
{
    [TestMethod]
    public void A_linear_scenario_with_nothing_else_set_is_the_papers_model()
    {
        Scenario scenario = Read(Linear);

        Assert.AreEqual((VehicleModel.Linear, 0.01, 20.0, "PF", false), (scenario.Model, scenario.TickS, scenario.GapM, scenario.TopologyName, scenario.Guard));
        Assert.AreEqual((new LinkQuality(), false, null), (scenario.Network.Default, scenario.Network.Authenticate, scenario.Network.QueueLimit));
        CarSpec last = scenario.Cars[3];
        Assert.AreEqual(new CarSpec { Id = 3, Line = 4, TauS = 0.4, CoastingMps2 = 0.15, Gains = new Gains(1, 2, 3), Hears = last.Hears, Tuning = last.Tuning }, last);
        Assert.AreEqual(2, last.Hears.Single());
    }

    [TestMethod]
    public void Scale_cars_take_the_defaults_of_a_real_platoon()
    {
        Scenario scenario = Read(ScaleCars + "[[follower]]\npreset = \"1:18\"\nbattery_v = 8");

        Assert.AreEqual(
            (0.02, 1.5, true, true, 6), (scenario.TickS, scenario.GapM, scenario.Guard, scenario.Network.Authenticate, scenario.Network.QueueLimit));
        CarSpec leader = scenario.Cars[0];
        Assert.AreEqual((4, default, 0.12, 0.56, 0.04), (leader.Line, leader.Gains, leader.TauS, leader.LengthM, leader.ActuatorDelayS));
        Assert.AreEqual((2, 5, 2, 6.4), (leader.MaxAccelMps2, leader.MaxBrakingMps2, leader.MaxSpeedMps, leader.Tuning["battery_low_v"]));
        Assert.AreEqual(new Design.Gains(9, 7.5, 1.275), scenario.Cars[1].Gains);
        Assert.AreEqual((0.22, 8), (scenario.Cars[4].LengthM, scenario.Cars[4].Line));
        SteeringSpec small = leader.ScaleCar!.Steering with { WidthM = 0.107, WheelbaseM = 0.15, MaxSteerRad = double.DegreesToRadians(20) };
        ScaleCarSpec ahead = scenario.Cars[3].ScaleCar!;
        RangeOptics low = ahead.Optics with { HeightM = 0.12, TiltRad = double.DegreesToRadians(3) };
        ScaleCarSpec seeing = ahead with { Optics = low, Card = new Card(0.105, 0.21, 0.8), RangeReachM = low.ReachM() };
        Assert.AreEqual(seeing with { TopSpeedMps = 3.7, MetresPerCount = 0.00312, BatteryV = 8, Steering = small }, scenario.Cars[4].ScaleCar);
    }

    [TestMethod]
    [DataRow("platoon.topology=PLF", 0.04, 0.6)]
    [DataRow("platoon.topology=TPLF", 0.04, 0.6)]
    [DataRow("platoon.topology=TPLF network.beacon_period_s=0.02", 0.02, 0.3)]
    [DataRow("platoon.topology=TPLF tick_s=0.03", 0.03, 0.45)]
    public void A_scale_car_sends_in_every_other_short_tick(string keys, double periodS, double timeoutS)
    {
        Scenario scenario = Read(ScaleCars, keys.Split(' '));

        Assert.AreEqual(periodS, scenario.BeaconPeriodS, 1e-9);
        Assert.AreEqual(timeoutS, scenario.TimeoutS, 1e-9);
    }

    [TestMethod]
    public void The_torque_model_defaults_to_table_three()
    {
        Scenario scenario = ScenarioLoader.Parse("duration_s = 1\nplatoon.model = 'torque'\nleader.speed = 9\n[[follower]]\ncount = 2\nepsilon = 3", "t");

        Assert.AreEqual((TorqueSpec.TableThree(2), 0.34, 0.3), (scenario.Cars[2].Torque, scenario.Cars[2].TauS, scenario.Cars[2].SlidingGainMps2));
        Assert.IsNull(scenario.Cars[0].Torque);
    }

    [TestMethod]
    public void A_cars_own_keys_come_before_the_platoons()
    {
        Scenario scenario = Read(Linear + "[[follower]]\nlength_m = 9\n[platoon]\ntopology = 'plf'\nlength_m = 4\ntau_s = 0.7\nepsilon = 3\nalpha = 2");

        CollectionAssert.AreEqual(new[] { 4.0, 4, 4, 4, 9 }, scenario.Cars.Select(car => car.LengthM).ToArray());
        Assert.AreEqual((new Gains(1, 2, 3), null), (scenario.Cars[3].Gains, scenario.Cars[3].Epsilon));
        Assert.AreEqual((Riccati.Design(0.7, 3, 2, 2).Gains, 3.0, 2.0), (scenario.Cars[4].Gains, scenario.Cars[4].Epsilon, scenario.Cars[4].Alpha));
    }

    [TestMethod]
    public void Cars_alike_get_gains_for_their_own_number_of_neighbours()
    {
        Scenario scenario = Read(Linear, "follower.epsilon=1", "platoon.topology=TPLF");

        for (int id = 1; id <= 3; id++)
        {
            Assert.AreEqual(Riccati.Design(0.4, 1, id, null).Gains, scenario.Cars[id].Gains);
        }
    }

    [TestMethod]
    public void A_car_may_hear_one_behind_it()
    {
        Scenario scenario = Read(Linear, "follower.1.hears=[2, 0]", "follower.2.hears=[0]");

        CollectionAssert.AreEqual(new[] { 0, 2 }, scenario.Cars[1].Hears.ToArray());
        Assert.AreEqual("custom", scenario.TopologyName);
    }

    [TestMethod]
    public void Links_inherit_from_the_network_and_tables_may_interleave()
    {
        Scenario scenario = Read(Linear + """
            [[network.link]]
            from = 0
            loss = 0.5
            [[fault]]
            kind = "radio-deaf"
            vehicle = 2
            at_s = 3
            until_s = 4
            [[follower]]
            tau_s = 0.2
            gains = [-1, 0, 1000]
            [network]
            delay_s = 0.1
            """);

        Assert.AreEqual(new LinkSpec(0, null, new LinkQuality(DelayS: 0.1, Loss: 0.5)), scenario.Network.Links.Single());
        Assert.AreEqual(new FaultSpec(FaultKind.RadioDeaf, 2, 3, 4, Line: 11), scenario.Faults.Single());
        Assert.AreEqual((new Gains(-1, 0, 1000), 16), (scenario.Cars[4].Gains, scenario.Cars[4].Line));
    }

    [TestMethod]
    public void Every_fault_kind_is_spelt_in_kebab_case()
    {
        foreach (FaultKind kind in Enum.GetValues<FaultKind>())
        {
            string spelt = System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());
            Assert.AreEqual(kind, Read(ScaleCars, $"fault.1.kind={spelt}", "track.straight_m=6", "track.radius_m=2").Faults.Single().Kind);
        }

        Assert.Contains("needs a line", Assert.ThrowsExactly<Files.InputException>(() => Read(ScaleCars, "fault.1.kind=line-lost")).Message);
    }

    [TestMethod]
    public void A_run_lasts_as_long_as_its_profile_unless_told() =>
        Assert.AreEqual(15, Read(Linear.Replace("duration_s = 10", ""), "leader.speed=[[0, 10], [15, 22]]").DurationS);

    [TestMethod]
    public void A_repeated_and_scaled_profile_fills_the_run()
    {
        Scenario scenario = Read(Linear, "leader.speed=[[0, 0], [1, 4], [3, 0]]", "leader.repeat=true", "leader.speed_scale=0.5");

        Assert.AreEqual((2.0, 2.0, 9.0), (scenario.Profile.At(7).SpeedMps, scenario.Profile.At(10).SpeedMps, scenario.Profile.At(9).PositionM));
    }

    [TestMethod]
    public void A_sinusoid_is_added_to_the_profile()
    {
        Scenario scenario = Read(Linear, "leader.speed=[[0, 5], [10, 15]]", "leader.sine_amplitude_mps=2", "leader.sine_period_s=4");

        for (double timeS = 0; timeS < 10; timeS += 0.37)
        {
            Assert.AreEqual(5 + timeS + (2 * Math.Sin(Math.PI * timeS / 2)), scenario.Profile.At(timeS).SpeedMps, 3e-4);
        }
    }

    [TestMethod]
    public void A_sinusoid_keeps_its_acceleration_to_the_last_sample() =>
        Assert.AreEqual(Math.Tau / 5, Read(Linear, "leader.sine_amplitude_mps=1", "leader.sine_period_s=5").Profile.At(10).AccelMps2, 1e-3);

    [TestMethod]
    public void An_override_reaches_one_car_among_cars_alike()
    {
        Scenario scenario = Read(Linear, "follower.kv=7", "follower.2.tau_s=0.5");

        CollectionAssert.AreEqual(new[] { 0.4, 0.5, 0.4 }, scenario.Cars.Skip(1).Select(car => car.TauS).ToArray());
        Assert.AreEqual(new Gains(1, 7, 3), scenario.Cars.Skip(1).Select(car => car.Gains).Distinct().Single());
    }

    [TestMethod]
    public void The_keys_that_scripts_rely_on_reach_the_scenario()
    {
        using var folder = new ScratchFolder();
        folder.Write("drive.csv", "a,b,c\n9,0,10\n9,5,20\n");

        Scenario scenario = ScenarioLoader.Load(folder.Write("convoy.toml", """
            duration_s = 40
            tick_s = 0.02
            seed = 9
            allow_unstable = true
            [platoon]
            model = "torque"
            topology = "TPLF"
            gap_m = 12
            headway_s = 0.3
            feedforward = true
            [leader]
            length_m = 4
            speed_file = "drive.csv"
            time_column = "b"
            speed_column = "c"
            speed_unit = "mph"
            speed_scale = 0.5
            [network]
            delay_s = 0.05
            jitter_s = 0.01
            loss = 0.1
            [[follower]]
            tau_s = 0.45
            gains = [3.0, 3.4, 2.0]
            hears = [0, 2]
            length_m = 5
            initial_gap_m = 30
            actuator_delay_s = 0.03
            [[follower]]
            epsilon = 4
            alpha = 2
            hears = [0]
            [[follower]]
            count = 2
            epsilon = 3
            [[fault]]
            kind = "radio-deaf"
            vehicle = 1
            at_s = 5
            until_s = 8
            """));

        Assert.AreEqual((40, 0.02, 9, true), (scenario.DurationS, scenario.TickS, scenario.Seed, scenario.AllowUnstable));
        Assert.AreEqual((VehicleModel.Torque, 12, 0.3, true), (scenario.Model, scenario.GapM, scenario.HeadwayS, scenario.Feedforward));
        Assert.AreEqual((4, 5, 4.4704), (scenario.Cars[0].LengthM, scenario.Profile.EndS, Math.Round(scenario.Profile.TopSpeedMps, 6)));
        Assert.AreEqual(new LinkQuality(0.05, 0.01, 0.1), scenario.Network.Default);
        Assert.IsTrue(scenario.Cars[1] is { TauS: 0.45, Gains: { Kp: 3, Kv: 3.4, Ka: 2 }, Hears: [0, 2], LengthM: 5, InitialGapM: 30, ActuatorDelayS: 0.03 });
        Assert.IsTrue(scenario.Cars is [_, _, { Epsilon: 4, Alpha: 2 }, { Hears: [0, 1, 2] }, { Hears: [0, 2, 3] }]);
        Assert.IsTrue(scenario.Faults is [{ Kind: FaultKind.RadioDeaf, Vehicle: 1, AtS: 5, UntilS: 8 }]);
    }

    [TestMethod]
    public void The_largest_platoon_loads() => Assert.HasCount(20_000, Read(Linear, "follower.count=19999", "platoon.topology=TPLF").Cars);

    [TestMethod]
    public void Every_built_in_scenario_loads_by_name()
    {
        string[] files = [.. Directory.GetFiles(Repository.PathTo("hil-sim/scenarios")).Select(Path.GetFileNameWithoutExtension)];

        CollectionAssert.AreEquivalent(files, BuiltInScenarios.Names.Select(name => ScenarioLoader.Load(name).Source).ToArray());
    }
}
