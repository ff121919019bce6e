using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Tests.Safety;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Sim.Tests.Vehicles;

/// <summary>Vehicles and sensors with no node, against figures that can be worked out by hand.</summary>
[TestClass]
public sealed class PhysicsTests
{
    [TestMethod]
    [DataRow("platoon.max_braking_mps2=1", 1.5 * 0.46)]
    [DataRow("platoon.max_braking_mps2=5", 1.5 * 0.46)]
    [DataRow("platoon.freewheels=true", 1.5 * 1.5 / 2 / 0.4)]
    [DataRow("platoon.true_braking_mps2=1", (((1.5 * 1.5) - (0.46 * 0.46)) / 2) + (0.46 * 0.46))]
    public void A_scale_car_with_no_drive_rolls_as_far_as_its_own_parts_let_it(string setting, double expectedM) =>
        Assert.AreEqual(expectedM, Drive(Motor(1.5, setting), 0, 10).PositionM, 0.005);

    [TestMethod]
    public void Grip_limits_a_scale_car_whatever_the_firmware_allows() =>
        Assert.AreEqual(1.5, Drive(Motor(0, "platoon.grip_mps2=3"), 1, 0.5).SpeedMps, 1e-9);

    [TestMethod]
    [DataRow("platoon.freewheels=false", true)]
    [DataRow("platoon.freewheels=true", false)]
    [DataRow("platoon.no_reverse=true", false)]
    public void Reverse_duty_drives_only_a_bridged_motor_backwards(string setting, bool reverses) =>
        Assert.AreEqual(reverses ? -1 : 0, Math.Sign(Drive(Motor(1, setting), -0.3, 3).SpeedMps));

    [TestMethod]
    [DataRow(0.03, 0)]
    [DataRow(0.1, -0.265)]
    [DataRow(-0.1, 0.265)]
    public void A_parked_scale_car_rolls_down_a_slope_that_its_friction_cannot_hold(double slope, double expectedMps) =>
        Assert.AreEqual(expectedMps, Drive(Motor(0, $"platoon.slope={slope}"), 0, 10).SpeedMps, 0.002);

    [TestMethod]
    public void A_wheel_slips_in_proportion_to_the_grip_that_it_uses()
    {
        MotorVehicle car = Drive(Motor(0, "platoon.grip_mps2=3", "platoon.wheel_slip=0.2"), 1, 0.5);

        Assert.AreEqual(0.2 * 0.375, car.SlipM, 1e-9);
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1)]
    public void Resistance_stops_a_torque_car_and_never_pushes_it(double startMps)
    {
        TorqueVehicle car = Drive(new TorqueVehicle(TorqueSpec.TableThree(1), 0, startMps, 0, Road.Ideal), 0, 30);

        Assert.AreEqual(0, car.SpeedMps);
        Assert.AreEqual(startMps * (0.32 + (1 / (2 * 9.81 * 0.016))), car.PositionM, 0.02);
    }

    [TestMethod]
    public void A_linear_car_that_is_switched_off_coasts_to_rest()
    {
        var car = new LinearVehicle(0.4, 0, 3, 0, coastingMps2: 0.15) { SwitchedOff = true };

        Assert.AreEqual(30, Drive(car, 0, 40).PositionM, 1e-6);
    }

    [TestMethod]
    public void With_no_reverse_the_brakes_stop_a_road_car_within_their_limit_and_hold_it_until_it_is_driven()
    {
        LinearVehicle car = Drive(new LinearVehicle(0.001, 0, 20, 0, new Road(8, 5, NoReverse: true)), -9, 10);

        Assert.AreEqual(40, car.PositionM, 0.05);
        Assert.AreEqual((0, 0), (car.SpeedMps, car.AccelMps2));
        car.Apply(1);
        car.AdvanceTo(12_000_000);
        Assert.AreEqual(2, car.SpeedMps, 0.01);
    }

    [TestMethod]
    public void False_echoes_come_at_their_rate_and_are_nearer_than_the_truth()
    {
        ScaleCarSpec spec = CarSettings.OneTenth.ScaleCar! with { RangeFalseEchoes = 0.1, RangeNoiseM = 0, RangeDropout = 0, Optics = new() };
        var sensors = new ScaleCarSensors(spec, Motor(0), seed: 1, id: 1);
        var readings = new Readings();
        List<int> rangesMm = [];
        for (long timeUs = 0; rangesMm.Count < 4000; timeUs += 50_000)
        {
            sensors.Read(readings, timeUs, gapM: 1, openingMps: 0, ActiveFaults.None);
            rangesMm.Add(readings.RangeMm);
        }

        Assert.AreEqual(1000, rangesMm.Max());
        Assert.AreEqual(400, rangesMm.Count(rangeMm => rangeMm < 1000), 60);
    }

    [TestMethod]
    public void A_busy_board_sees_even_a_short_press_at_its_next_reading_of_the_button()
    {
        var button = new StopButtonInput(tickUs: 20_000);

        Assert.AreSequenceEqual([false, false, false, true], [.. Enumerable.Range(0, 4).Select(tick => button.Read(tick == 1, asksRange: true))]);
    }

    private static MotorVehicle Motor(double startMps, params string[] settings)
    {
        Scenario scenario = Outing.Describe(["platoon.mismatch=0", "platoon.actuator_delay_s=0", .. settings]);
        CarSpec car = scenario.Cars[1];
        return MotorVehicle.Draw(car, car.ScaleCar!, 0, startMps, seed: 1, Road.Of(scenario, car));
    }

    private static T Drive<T>(T car, double input, double forS)
        where T : Vehicle
    {
        car.AdvanceTo(0);
        car.Apply(input);
        car.AdvanceTo((long)(forS * 1e6));
        return car;
    }
}
