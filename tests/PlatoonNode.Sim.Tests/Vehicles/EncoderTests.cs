using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Powertrains;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Tests.Safety;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Sim.Tests.Vehicles;

/// <summary>The pulse counter's counts, and the motor law on them in a car with chosen errors, which can be pushed.</summary>
[TestClass]
public sealed class EncoderTests
{
    [TestMethod]
    [DataRow(2, "1 2 3 4 5 6 7 8", "-1 0 1 2 1 2 3 4")]
    [DataRow(2, "-1 -2 -3 -4 -5 -6 -7 -8", "-1 0 -1 -2 -3 -2 -3 -4")]
    [DataRow(2, "1 0 1 0", "-1 -2 -3 -4")]
    [DataRow(2, "2 3 2 3 2", "0 1 2 3 4")]
    [DataRow(2, "1 2 1 2 1", "-1 0 -1 0 -1")]
    [DataRow(2, "401 -399", "199 -201")]
    [DataRow(1, "1 2 3 4 3 2 1 0", "1 1 2 2 2 3 3 4")]
    [DataRow(1, "401 -399", "201 601")]
    public void Edges_count_as_the_native_table_says(int channels, string quarters, string expected)
    {
        var counter = new PulseCounterModel(channels, 0);
        List<long> counts = [];
        foreach (string quarter in quarters.Split(' '))
        {
            counter.TurnTo(long.Parse(quarter, null));
            counts.Add(counter.Count);
        }

        Assert.AreEqual(expected, string.Join(' ', counts));
    }

    [TestMethod]
    [DataRow(1, 0.01)]
    [DataRow(2, 0.04)]
    public void A_car_that_brakes_to_rest_rolls_back_no_further_than_the_manual_says(int channels, double mostM)
    {
        double worstM = 0;
        foreach (var (tickS, gain, lag) in from t in new[] { 0.02, 0.05 } from g in new[] { 0.85, 1.15 } from l in new[] { 0.85, 1.15 } select (t, g, l))
        {
            foreach (var (pullS, brakingMps2) in from p in new[] { 0.3, 0.7, 1.5, 2.5 } from b in new[] { 0.5, 2, 5 } select (p, b))
            {
                var car = new Car(channels, tickS) { Gain = gain, Lag = lag };
                car.Drive(1, pullS);
                car.Drive(-brakingMps2, 10);

                Assert.AreEqual(0, car.SpeedMps, 0.001);
                worstM = Math.Max(worstM, car.FurthestM - car.PositionM);
            }
        }

        Assert.IsLessThan(mostM, worstM);
    }

    [TestMethod]
    public void A_parked_car_with_one_channel_that_is_pushed_backwards_does_not_drive_on()
    {
        var car = new Car(channels: 1, 0.02);
        car.Drive(-1, 1);
        car.SpeedMps = -0.3;
        car.Drive(-1, 5);

        // It rolls out over v·T.
        Assert.AreEqual(-0.3 * 0.46, car.PositionM, 0.005);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void A_wheel_that_trembles_on_an_edge_neither_moves_a_parked_car_nor_fails_its_encoder(int channels)
    {
        var car = new Car(channels, 0.02);
        car.Drive(1, 1);
        car.Drive(-1, 4);
        var (trueM, believedQ16) = (car.PositionM, car.Wheel.PositionQ16);

        car.TremblesPerTick = 3;
        car.Drive(-0.1, 10);

        Assert.AreEqual(trueM, car.PositionM, 0.001);
        Assert.AreEqual((believedQ16, false), (car.Wheel.PositionQ16, car.Wheel.Failed));
    }

    [TestMethod]
    public void At_a_crawl_the_guards_odometer_is_never_behind_the_counts()
    {
        var car = new Car(channels: 1, tickS: 0.02);
        car.Drive(0.2, 0.5);
        car.Drive(0, 100);

        Assert.IsGreaterThan(3, car.PositionM);
        Assert.IsInRange(1, 1.25, (double)(car.Wheel.OdometerQ16 << 16) / car.Wheel.CountedQ32);
    }

    [TestMethod]
    public void Through_lost_ticks_the_lag_follows_the_last_command_and_not_the_next()
    {
        Assert.AreEqual(DutyAfter((1, 2), (1, 2), (1, 2), (1, 2), (1, 2), (1, 2), (1, 0)), DutyAfter((1, 2), (1, 2), (1, 2), (4, 0)), 0.001);

        static double DutyAfter(params (int Ticks, double CommandMps2)[] steps)
        {
            NodeConfig config = NodeConfigs.For(Outing.Describe())[0];
            var schedule = new Schedule(config);
            var law = new MotorLaw(config, schedule, new WheelObserver(config, schedule));
            long dutyQ16 = 0;
            foreach (var (ticks, commandMps2) in steps)
            {
                schedule.BeginTick(schedule.NowUs + (ticks * config.TickUs));
                dutyQ16 = law.DriveQ16(Units.ToQ16(commandMps2), Q16.Max);
            }

            return Units.FromQ16(dutyQ16);
        }
    }

    private sealed class Car
    {
        private const double StepS = 0.005;

        private readonly Queue<double> _duties = new(new double[8]);
        private readonly NodeConfig _config;
        private readonly Readings _readings = new();
        private readonly Schedule _schedule;
        private readonly MotorLaw _law;
        private readonly PulseCounterModel _counter;

        public Car(int channels, double tickS)
        {
            _config = NodeConfigs.For(Outing.Describe($"platoon.encoder_channels={channels}", $"tick_s={tickS}"))[0];
            _schedule = new Schedule(_config);
            Wheel = new WheelObserver(_config, _schedule);
            _law = new MotorLaw(_config, _schedule, Wheel);
            _counter = new PulseCounterModel(channels, 0);
        }

        public WheelObserver Wheel { get; }

        /// <summary>This and the next are the true motor's, as multiples of what the node believes.</summary>
        public double Gain { get; init; } = 1;

        public double Lag { get; init; } = 1;

        public int TremblesPerTick { get; set; }

        public double SpeedMps { get; set; }

        public double PositionM { get; private set; }

        public double FurthestM { get; private set; }

        public void Drive(double commandMps2, double seconds)
        {
            for (long us = 0; us < Units.ToUs(seconds); us += _config.TickUs)
            {
                Tremble();
                _readings.EncoderCount = (int)_counter.Count;
                _schedule.BeginTick(_readings.ClockUs += _config.TickUs);
                Wheel.Update(_readings, armed: true);
                double duty = Units.FromQ16(_law.DriveQ16(Units.ToQ16(commandMps2), Q16.Max));
                for (long step = 0; step < _config.TickUs / Units.ToUs(StepS); step++)
                {
                    _duties.Enqueue(duty);
                    Roll(_duties.Dequeue());
                }
            }
        }

        private void Roll(double duty)
        {
            double drive = Math.CopySign(Math.Max(0, Math.Abs(duty) - 0.08) / 0.92, duty);
            SpeedMps += ((drive * 4.5 * Gain) - SpeedMps) * StepS / (0.46 * Lag);
            PositionM += SpeedMps * StepS;
            FurthestM = Math.Max(FurthestM, PositionM);
            _counter.TurnTo((long)Math.Floor(PositionM * PulseCounterModel.QuartersPerCount / 0.0035));
        }

        /// <summary>A changes between the quarters 2 and 3 of a cycle, where each of its edges counts up.</summary>
        private void Tremble()
        {
            for (int i = 0; i < TremblesPerTick; i++)
            {
                _counter.TurnTo(_counter.Quarter | 3);
                _counter.TurnTo(_counter.Quarter - 1);
            }
        }
    }
}
