using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Board.Tests;

/// <summary>The whole firmware on fake boards, on an oval with walls. The failures are those of the manual's "When a part fails".</summary>
[TestClass]
public sealed class LappingTests
{
    private readonly Floor _floor = new(new Provisioned(3, overrides: ["track.straight_m=4", "track.radius_m=1.5", "track.wall_m=0.5"]));

    private FloorCar Middle => _floor.Cars[1];

    [TestMethod]
    public void The_platoon_laps_through_dips_of_a_line_sensors_supply()
    {
        _floor.Driving();
        Assert.MatchesRegex(@"line \.{2,4}#{1,2}\.{2,4},", string.Join('\n', Middle.Board.Console));
        for (int second = 0; second < 25; second++)
        {
            Middle.Board.LineSensor.PowerOn();
            _floor.Cruise(1);
            Assert.IsTrue(_floor.Cars.All(car => car.Mode == Mode.Cooperative), $"After {second} s: {string.Join(", ", _floor.Cars.Select(car => car.Cause))}");
        }

        Assert.IsGreaterThan(22, _floor.Cars[^1].PositionM);
        Assert.IsLessThan(0.03, _floor.Cars.Max(car => car.PeakLineErrorM));
        Assert.IsGreaterThan(0.7, _floor.LeastGapM);
    }

    [TestMethod]
    [DataRow("silent sensor")]
    [DataRow("reversed servo")]
    public void A_car_that_loses_the_line_in_a_curve_stops_and_says_so(string failure)
    {
        _floor.Driving().Cruise(1.5);
        Middle.Board.LineSensorAnswers = failure != "silent sensor";
        Middle.Wheels = failure == "reversed servo" ? new ServoLinkage(BoardSettings.DefaultSteeringUs, -BoardSettings.DefaultSteeringTravelUs) : Middle.Wheels;

        _floor.Cruise(4);

        Assert.AreEqual(Cause.LineLost, Middle.Cause);
        AssertStoppedWithoutContact();
    }

    [TestMethod]
    public void A_halted_car_brakes_along_its_arc()
    {
        _floor.Driving().Cruise(1.5);
        Middle.Board.OnUse += device => BootTests.ThrowIf(device == "Line");
        int steering = Middle.Board.Levels[Middle.Board.Pins.Steering];

        _floor.Cruise(4);

        // How far that arc leaves the line depends on the last correction that the wheels were given.
        Assert.Contains("broken", Middle.Firmware.HaltReason);
        Assert.AreEqual(steering, Middle.Board.Levels[Middle.Board.Pins.Steering]);
        Assert.IsLessThan(0.05, Middle.PeakLineErrorM);
        AssertStoppedWithoutContact();
    }

    [TestMethod]
    public void A_stuck_bus_stops_its_car()
    {
        _floor.Driving().Cruise(1.5);
        Middle.Board.BusIsStuck = true;

        _floor.Cruise(5);

        Assert.AreEqual(Mode.ControlledStop, Middle.Mode, $"{Middle.Cause}");
        Assert.AreEqual(0, Middle.Vehicle.SpeedMps, 0.02);
    }

    [TestMethod]
    public void A_car_whose_range_sensor_no_longer_turns_finds_out_that_it_follows_a_wall_and_stops()
    {
        Middle.AimIsDead = true;

        _floor.Driving().Cruise(15);

        Assert.AreEqual(Cause.RangeJumped, Middle.Cause);
        Assert.AreEqual(0, Middle.Vehicle.SpeedMps, 0.02);
        Assert.IsGreaterThan(0.5, _floor.LeastGapM);
    }

    private void AssertStoppedWithoutContact()
    {
        Assert.AreEqual(0, Middle.Vehicle.SpeedMps, 0.02);
        Assert.IsGreaterThan(0.1, _floor.LeastGapM);
    }
}
