using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Sensors;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Board.Tests.Drivers;

/// <summary>The line sensor and the two servos, on a car's pins.</summary>
[TestClass]
public sealed class LapDeviceTests
{
    private readonly FakeBoard _board = new(new FakeWifi(), null);
    private readonly Readings _readings = new();
    private readonly List<string> _calls = [];

    public LapDeviceTests() => _board.OnUse = _calls.Add;

    [TestMethod]
    public void Each_pattern_of_the_eyes_arrives_in_one_transfer()
    {
        Car car = Open();
        _calls.Clear();
        for (int dark = 0; dark < 256; dark++)
        {
            _board.LineSensor.Dark = (byte)dark;
            Assert.AreEqual(dark, Line(car));
        }

        Assert.AreEqual(256, _calls.Count(call => call == "Line"));
    }

    [TestMethod]
    public void A_car_without_a_track_needs_no_line_sensor_and_holds_its_range_sensor_straight()
    {
        _board.LineSensorAnswers = false;
        Assert.AreEqual(0, Line(Open(settings => settings.AimUs = 1460, onTrack: false)));
        Assert.DoesNotContain("Line", _calls);
        Assert.AreEqual(730, _board.Levels[_board.Pins.Aim]);
    }

    [TestMethod]
    public void On_a_track_a_missing_line_sensor_or_another_chip_stops_the_boot()
    {
        _board.LineSensorAnswers = false;
        Assert.Contains("the line sensor does not answer", Assert.Throws<SetupException>(() => Open()).Message);
        Assert.Contains("another kind of chip", Assert.Throws<SetupException>(new LineBar(new FakeVl53L0X(), new BusWatch(_board.Time)).Start).Message);
    }

    [TestMethod]
    public void A_sensor_that_has_lost_its_power_is_not_believed_and_is_back_in_two_ticks()
    {
        Car car = Open();
        _board.LineSensor.Dark = 0x03;
        Assert.AreEqual(0x03, Line(car));

        _board.LineSensorAnswers = false;
        Assert.AreEqual(0, Line(car));
        _board.LineSensor.PowerOn();
        _board.LineSensorAnswers = true;

        CollectionAssert.AreEqual(new[] { 0, 0, 0x03 }, new[] { Line(car), Line(car), Line(car) });
    }

    [TestMethod]
    [DataRow("Range")]
    [DataRow("Line")]
    public void A_stuck_bus_stalls_the_loop_once_whichever_sensor_meets_it(string first)
    {
        Car car = Open();
        _board.LineSensor.Dark = 0x18;
        _board.OnUse = call => _board.BusIsStuck |= call == first;
        long startUs = _board.Time.TrueUs;

        CollectionAssert.AreEqual(new int[3], new[] { Line(car), Line(car), Line(car) });
        Assert.IsInRange(1_000_000, 1_050_000, _board.Time.TrueUs - startUs);
    }

    [TestMethod]
    [DataRow(200, 100)]
    [DataRow(-170, -111)]
    public void Each_servo_turns_by_its_own_centre_and_travel(int steeringTravelUs, int aimTravelUs)
    {
        Car car = Open(board => (board.SteeringUs, board.SteeringTravelUs, board.AimUs, board.AimTravelUs) = (1480, steeringTravelUs, 1540, aimTravelUs));
        ServoLinkage wheels = new(1480, steeringTravelUs), aim = new(1540, aimTravelUs);
        for (double angleRad = -0.4; angleRad <= 0.4; angleRad += 0.013)
        {
            _board.Time.Sleep(30);
            car.Steer(new Outputs { SteerQ16 = Units.ToQ16(angleRad), AimQ16 = Units.ToQ16(-2.6 * angleRad) });
            wheels.SetDuty(_board.Levels[_board.Pins.Steering]);
            aim.SetDuty(_board.Levels[_board.Pins.Aim]);

            Assert.AreEqual(angleRad, wheels.LeftRad, 0.002);
            Assert.AreEqual(-2.6 * angleRad, aim.LeftRad, 0.004);
        }
    }

    [TestMethod]
    public void No_angle_takes_a_servo_past_its_range_of_pulses()
    {
        Car car = Open(board => (board.SteeringTravelUs, board.AimTravelUs) = (BoardSettings.MostTravelUs, -BoardSettings.MostTravelUs));
        car.Steer(new Outputs { SteerQ16 = 2 * Q16.One, AimQ16 = 2 * Q16.One });
        Assert.AreEqual((2000, 700), (2 * _board.Levels[_board.Pins.Steering], 2 * _board.Levels[_board.Pins.Aim]));
    }

    [TestMethod]
    public void Steering_in_every_tick_never_holds_a_classic_esp32_for_more_than_2_ms()
    {
        Car car = Open();
        var random = new Random(1);
        HashSet<int> pulses = [];
        _board.Time.Sleep(30);
        for (int tick = 0; tick < 300; tick++)
        {
            long startUs = _board.Time.TrueUs;
            _board.Time.TrueUs += random.Next(2000, 8000);
            car.Steer(new Outputs { SteerQ16 = (tick - 150) * 150 });
            pulses.Add(_board.Levels[_board.Pins.Steering]);
            _board.Time.TrueUs = startUs + 20_100;
        }

        Assert.IsLessThanOrEqualTo(2000, _board.LongestPwmWaitUs);
        Assert.IsGreaterThan(200, pulses.Count);
    }

    private int Line(Car car)
    {
        car.Sample(_readings);
        return _readings.LineBits;
    }

    private Car Open(Action<BoardSettings>? adjust = null, bool onTrack = true)
    {
        NodeConfig config = new Provisioned(2).Configs[1];
        var settings = BoardSettings.Of(config);
        adjust?.Invoke(settings);
        config.LapQ16 = onTrack ? 20 * Q16.One : 0;
        return new Car(_board, _board.Pins, config, settings, _board.OpenOutput(_board.Pins.Heartbeat));
    }
}
