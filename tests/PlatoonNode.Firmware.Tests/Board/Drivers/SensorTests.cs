using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Sensors;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Drivers;

[TestClass]
public sealed class SensorTests
{
    [TestMethod]
    [DataRow(new[] { 500, 510, 505 }, new[] { 10, 5 }, DisplayName = "Both directions")]
    [DataRow(new[] { int.MaxValue - 3, int.MinValue + 4 }, new[] { 8 }, DisplayName = "Across the wrap")]
    [DataRow(new[] { 32760, 3, 32770, 32780 }, new[] { 10, 20 }, DisplayName = "A torn read is read again")]
    [DataRow(new[] { 0, 32777, 32777, 32787 }, new[] { 0, 10 }, DisplayName = "A lasting jump is left out")]
    public void The_encoder_counts(int[] samples, int[] expected)
    {
        var counter = new Queue<int>(samples);
        var encoder = new Encoder(new FakeInput(counter.Dequeue));
        CollectionAssert.AreEqual(expected, expected.Select(_ => encoder.Read()).ToArray());
    }

    [TestMethod]
    public void The_battery_is_right_at_once_smooths_a_dip_and_follows_a_fall()
    {
        int raw = 4095;
        var battery = new Battery(new FakeInput(() => raw), BoardSettings.MaxFullScaleMv);
        Assert.AreEqual(60000, battery.ReadMv());

        raw = 2048;
        Assert.AreEqual(60000 - (30000 / 4), battery.ReadMv(), 20);
        Assert.AreEqual(30000, Enumerable.Range(0, 100).Select(_ => battery.ReadMv()).ToArray()[^1], 20);
    }

    [TestMethod]
    [DataRow(11, 830, 800)]
    [DataRow(11, 20, 0)]
    [DataRow(11, 8190, Readings.RangeClear)]
    [DataRow(4, 8190, Readings.RangeClear)]
    [DataRow(6, 20, Readings.RangeClear)]
    [DataRow(9, 8191, Readings.RangeClear)]
    [DataRow(8, 35, 5)]
    [DataRow(10, 8190, Readings.NoRange)]
    [DataRow(1, 500, Readings.NoRange)]
    [DataRow(0, 500, Readings.NoRange)]
    public void A_range_sample_is_judged_by_its_status_and_given_once(int status, int rangeMm, int expected)
    {
        var device = new FakeVl53L0X { Ranging = true };
        var sensor = new RangeSensor(device, new BusWatch(new FakeClock()), setbackMm: 30, waitUs: 0);
        device.Measure(status, rangeMm);

        Assert.AreEqual(expected, sensor.ReadMm(0));
        Assert.AreEqual(Readings.NoRange, sensor.ReadMm(0));
    }

    [TestMethod]
    public void With_no_sample_ready_the_range_sensor_is_asked_once_and_not_waited_for()
    {
        int transfers = 0;
        var sensor = new RangeSensor(new FakeVl53L0X { Ranging = true, Transfer = () => ++transfers > 0 }, new BusWatch(new FakeClock()), 0, 0);
        Assert.AreEqual((Readings.NoRange, 1), (sensor.ReadMm(0), transfers));
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void A_transfer_that_fails_quickly_loses_nothing(int failing)
    {
        var device = new FakeVl53L0X { Ranging = true, Transfer = () => --failing != 0 };
        var clock = new FakeClock();
        var sensor = new RangeSensor(device, new BusWatch(clock), 0, 0);
        device.Measure(FakeVl53L0X.Valid, 700);

        Assert.AreEqual((Readings.NoRange, 700), (sensor.ReadMm(clock.NowUs), sensor.ReadMm(clock.NowUs)));
    }

    [TestMethod]
    [DataRow(0, 0xEE, "does not answer", DisplayName = "Not fitted")]
    [DataRow(3, 0xEE, "does not answer", DisplayName = "Lost during its calibration")]
    [DataRow(100, 0xEA, "another kind of sensor")]
    public void A_range_sensor_that_is_not_there_is_refused_though_its_set_up_throws_nothing(int goodTransfers, int model, string expected)
    {
        var device = new FakeVl53L0X { Model = (byte)model, Transfer = () => goodTransfers-- > 0 };
        Assert.Contains(expected, Assert.Throws<SetupException>(new RangeSensor(device, new BusWatch(new FakeClock()), 0, 0).Start).Message);
    }

    [TestMethod]
    public void A_range_sensor_that_ranged_on_through_a_reboot_is_reset_and_started_again()
    {
        var device = new FakeVl53L0X { Ranging = true };
        var sensor = new RangeSensor(device, new BusWatch(new FakeClock()), 0, 0);

        sensor.Start();
        device.Measure(FakeVl53L0X.Valid, 700);

        Assert.AreEqual(700, sensor.ReadMm(0));
    }
}
