using PlatoonNode.Board.Actuators;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios.Planning;

namespace PlatoonNode.Board.Tests.Drivers;

[TestClass]
public sealed class CarTests
{
    private readonly FakeBoard _board = new(new FakeWifi(), null);
    private readonly Readings _readings = new();

    [TestMethod]
    [DataRow(20)]
    [DataRow(30)]
    [DataRow(40)]
    [DataRow(50)]
    public void The_cut_off_rides_out_two_lost_ticks_and_a_slow_one_and_trips_when_the_manual_says(int tickMs)
    {
        CutOffTimer timer = _board.Timer;
        timer.Kilohms = Heartbeat.TimerKilohms(tickMs * 1000);

        Assert.IsTrue(RidesOutStalls(tickMs));
        Assert.IsGreaterThan(4000.0 * tickMs, timer.ShortestUs - timer.DeafUs);

        // The core and `check` count on this time, to within the spread that they allow.
        double countedUs = NodeConfig.CutOffTicks(tickMs * 1000) * tickMs * 1000;
        Assert.IsGreaterThan(Stalls.Earliest * countedUs, timer.ShortestUs);
        Assert.IsLessThan(Stalls.Latest * countedUs, timer.LongestUs);
        Assert.Contains(
            $"| {tickMs} ms | {timer.Kilohms} kΩ | {timer.ShortestUs / 1000:F0} to {timer.LongestUs / 1000:F0} ms |",
            File.ReadAllText(Repository.PathTo("boards/README.md")));
    }

    [TestMethod]
    public void A_timer_that_is_deaf_for_three_tenths_of_its_time_would_not()
    {
        _board.Timer.DeafUs = (long)(0.3 * _board.Timer.ShortestUs);
        Assert.IsFalse(RidesOutStalls(20));
    }

    [TestMethod]
    [DataRow(20)]
    [DataRow(30)]
    [DataRow(40)]
    [DataRow(50)]
    public void The_button_is_seen_within_its_period_even_if_every_tick_has_a_range_sample(int tickMs)
    {
        Car car = Open(tickMs);
        for (int press = 0; press < 6; press++)
        {
            _board.StopButton = !_board.StopButton;
            for (int waitedMs = tickMs; _readings.StopButton != _board.StopButton; waitedMs += tickMs)
            {
                Assert.IsLessThanOrEqualTo(Car.ButtonPeriodUs / 1000, waitedMs);
                _board.RangeSensor.See(700);
                _readings.ClockUs += tickMs * 1000;
                car.Sample(_readings);
            }
        }
    }

    [TestMethod]
    public void At_20_ms_the_range_sensor_has_every_other_tick_and_the_button_and_the_battery_have_the_rest()
    {
        Car car = Open(20);
        _board.RangeSensor.See(700);
        car.Sample(_readings);
        List<string> calls = [];
        _board.OnUse = calls.Add;
        for (int nowMs = 0; nowMs < 1000; nowMs += 20)
        {
            bool sampled = nowMs % 40 == 20;
            if (nowMs % 37 < 20)
            {
                _board.RangeSensor.See(700);
            }

            calls.Clear();
            _readings.ClockUs += 20_000;
            car.Sample(_readings);
            Assert.AreEqual((sampled ? 2 : 0, sampled ? 700 : Readings.NoRange), (calls.Count(call => call == "Range"), _readings.RangeMm));
            Assert.AreEqual(!sampled, calls.Contains("Button"));
            Assert.IsFalse(sampled && calls.Contains("Battery"));
        }
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void The_counter_gets_as_many_pins_as_the_encoder_has_channels(int channels)
    {
        Open(20, channels);
        Assert.AreEqual(channels, _board.CounterPins);
    }

    [TestMethod]
    public void An_esc_never_holds_a_classic_esp32_for_more_than_2_ms_however_the_work_varies()
    {
        Car car = Open(20, motor: MotorDriver.Esc);
        var random = new Random(1);
        HashSet<int> pulses = [];
        _board.Time.Sleep(20);
        for (int tick = 0; tick < 500; tick++)
        {
            long startUs = _board.Time.TrueUs;
            _board.Time.TrueUs += random.Next(2000, 17000);
            car.Actuate(new Outputs { Mode = Mode.Cooperative, DriveQ16 = 6000 + (tick % 200 * 270) });
            pulses.Add(_board.Levels[_board.Pins.MotorA]);
            _board.Time.TrueUs = startUs + 20_100;
        }

        Assert.IsLessThanOrEqualTo(2000, _board.LongestPwmWaitUs);
        Assert.IsGreaterThan(150, pulses.Count);
    }

    [TestMethod]
    public void An_esc_is_given_the_brake_at_once()
    {
        Car car = Open(20, motor: MotorDriver.Esc);
        car.Actuate(new Outputs { Mode = Mode.Cooperative, DriveQ16 = 30000 });
        car.Actuate(new Outputs { Mode = Mode.EmergencyStop, DriveQ16 = -65536 });
        Assert.AreEqual(Pwm.OfPulse(1000), _board.Levels[_board.Pins.MotorA]);
    }

    /// <summary>After one to four quick ticks, two are lost, and the next takes nearly its whole period.</summary>
    private bool RidesOutStalls(int tickMs)
    {
        Car car = Open(tickMs);
        bool held = true;
        car.Actuate(new Outputs());
        foreach (int ticks in (int[])[1, 4, 1, 1, 4, 1, 1, 1, 4, 1, 1, 1, 1, 4])
        {
            _board.Time.TrueUs += (ticks * tickMs * 1000) - (ticks > 1 ? 1000 : 0);
            held &= _board.MotorEnabled;
            car.Actuate(new Outputs());
            Assert.AreEqual(0, _board.Levels[_board.Pins.Heartbeat]);
        }

        _board.Time.TrueUs += (long)_board.Timer.LongestUs;
        Assert.IsFalse(_board.MotorEnabled);
        return held;
    }

    private Car Open(int tickMs, int channels = 2, MotorDriver motor = MotorDriver.HBridge)
    {
        NodeConfig config = new Provisioned(2, motor: motor).Configs[1];
        var settings = BoardSettings.Of(config);
        (config.TickUs, config.EncoderChannels) = (tickMs * 1000, channels);
        return new Car(_board, _board.Pins, config, settings, _board.OpenOutput(_board.Pins.Heartbeat));
    }
}
