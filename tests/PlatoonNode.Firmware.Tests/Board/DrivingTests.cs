using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests;

[TestClass]
public sealed class DrivingTests
{
    [TestMethod]
    [DataRow("PF", false, 1)]
    [DataRow("PLF", false, 1)]
    [DataRow("TPLF", false, 1)]
    [DataRow("TPLF", true, 1)]
    [DataRow("PLF", false, 60_000)]
    [DataRow("TPLF", true, 102_400)]
    public void Eight_cars_arm_and_drive_through_six_datagram_queues(string topology, bool broadcast, long burstUs)
    {
        // Cars that boot together ask the leader for the time together, and ask again if its inbox was full.
        var floor = new Floor(new Provisioned(8, topology, broadcast)) { BurstUs = burstUs };
        floor.Run(1);
        floor.Wifi.Overflows = 0;
        floor.Driving().Cruise(6);

        foreach (FloorCar car in floor.Cars)
        {
            Assert.AreEqual(Mode.Cooperative, car.Mode, $"Car {car.Id}: {car.Cause}.");
            Assert.AreEqual(1, car.Vehicle.SpeedMps, 0.1);
            Assert.IsGreaterThan(500, car.Health.Ticks);
            Assert.AreEqual(0, car.Health.Overruns + car.Health.SendFailures);
        }

        floor.Cars[1..].ForEach(car => Assert.AreEqual(Provisioned.GapM, car.GapM, 0.08));
        Assert.IsGreaterThan(0.6, floor.LeastGapM);
        Assert.IsTrue(burstUs > 1 || floor.Wifi.Overflows == 0, $"{floor.Wifi.Overflows} datagrams met a full queue.");
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void The_tails_stop_button_stops_every_car_until_the_station_releases_them(bool broadcast)
    {
        Floor floor = new Floor(new Provisioned(8, "PF", broadcast)).Driving();

        floor.Cars[^1].Board.StopButton = true;
        floor.Cruise(0.2);
        floor.Cars.ForEach(car => Assert.AreEqual(Mode.EmergencyStop, car.Mode));
        floor.Cars[^1].Board.StopButton = false;
        floor.Cruise(3);

        floor.Cars.ForEach(car => Assert.AreEqual((Mode.EmergencyStop, 0), (car.Mode, Math.Round(car.Vehicle.SpeedMps, 1))));
        Assert.IsGreaterThan(0, floor.LeastGapM);
        floor.Run(1, () => floor.Cars.ForEach(car => floor.Order(car.Id, Order.Disarm)));
        floor.Cars.ForEach(car => Assert.AreEqual(Mode.Disarmed, car.Mode));
    }

    [TestMethod]
    [DataRow("Encoder")]
    [DataRow("Button")]
    [DataRow("Battery")]
    [DataRow("Range")]
    [DataRow("Pwm")]
    [DataRow("Heartbeat")]
    public void An_exception_under_way_turns_the_motor_off_in_that_tick_and_for_good(string failing)
    {
        Floor floor = new Floor(new Provisioned(3)).Driving();
        FloorCar car = floor.Cars[1];
        Assert.IsGreaterThan(0.1, car.Board.Duty);
        int failures = 0;
        car.Board.OnUse += device => BootTests.ThrowIf(device == failing && failures++ == 0);

        for (int tick = 0; tick < 10 && failures == 0; tick++)
        {
            car.Step();
        }

        Assert.AreEqual(0, car.Board.Duty);
        floor.Cruise(4);

        Assert.AreEqual((0, false), (car.Board.Duty, car.Board.MotorEnabled));
        Assert.AreEqual("motor locked off: an exception, IOException: broken", car.Board.Console[^1]);
        Assert.IsGreaterThan(0, floor.LeastGapM);
    }

    [TestMethod]
    public void When_the_pwm_driver_itself_fails_the_heartbeat_stops_and_the_cut_off_trips()
    {
        Floor floor = new Floor(new Provisioned(2)).Driving();
        FakeBoard board = floor.Cars[1].Board;
        board.OnUse += device => BootTests.ThrowIf(device == "Pwm");

        floor.Cruise(0.15);

        Assert.IsGreaterThan(0.1, board.Duty);
        Assert.IsFalse(board.MotorEnabled);
    }

    [TestMethod]
    public void A_stuck_range_bus_costs_one_overrun_and_is_then_left_alone()
    {
        Floor floor = new Floor(new Provisioned(2)).Driving();
        FloorCar car = floor.Cars[1];
        car.Board.RangeSensor.Transfer = () => (car.Board.Time.TrueUs += 1_000_000) < 0;

        floor.Cruise(4);

        Assert.AreEqual(1, car.Health.Overruns);
        Assert.IsInRange(1_000_000, 1_020_000, car.Health.WorstWorkUs);
    }

    [TestMethod]
    public void The_motor_log_has_each_ticks_duty_and_count_if_it_was_asked_for()
    {
        var floor = new Floor(new Provisioned(2, logsMotor: true));
        FloorCar car = floor.Cars[1];
        int firstCount = car.Board.EncoderCount;
        floor.Driving();
        (MotorSample first, MotorSample last) = (car.MotorLog[0], car.MotorLog[^1]);

        Assert.AreEqual((car.MotorLog.Count - 1) * 20_000, last.ClockUs - first.ClockUs);
        Assert.AreEqual(car.Board.Duty, last.DutyQ16 / 65536.0, 1e-4);
        Assert.AreEqual(car.Board.EncoderCount - firstCount, last.EncoderCount);
        car.Board.StopButton = true;
        floor.Cruise(0.1);
        Assert.AreEqual(0, car.MotorLog[^1].DutyQ16, "The cut-off lets nothing through.");
        Assert.IsEmpty(new Floor(new Provisioned(2)).Driving().Cars[1].MotorLog);
    }

    [TestMethod]
    public void A_driving_car_prints_nothing_and_rides_out_failed_sends()
    {
        var platoon = new Provisioned(4);
        Floor floor = new Floor(platoon).Driving();
        floor.Cars.ForEach(car => car.Board.Console.Clear());

        floor.Wifi.Unreachable.Add(platoon.Plan.AddressOf(3));
        floor.Cruise(2);

        Assert.IsGreaterThan(0, floor.Cars[2].Health.SendFailures);
        floor.Cars[..3].ForEach(car => Assert.AreEqual(Mode.Cooperative, car.Mode));
        floor.Cars.ForEach(car => Assert.IsEmpty(car.Board.Console));
    }
}
