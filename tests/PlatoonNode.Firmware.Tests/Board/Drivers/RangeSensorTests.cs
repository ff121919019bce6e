using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Sensors;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Board.Tests.Drivers;

[TestClass]
public sealed class RangeSensorTests
{
    private const string Old = "VL53L0X", New = "VL53L1X";

    private readonly FakeClock _clock = new();

    [TestMethod]
    [DataRow(Old, 11, 830, 800)]
    [DataRow(Old, 11, 20, 0)]
    [DataRow(Old, 11, 8190, Readings.RangeClear)]
    [DataRow(Old, 4, 8190, Readings.RangeClear)]
    [DataRow(Old, 6, 20, Readings.RangeClear)]
    [DataRow(Old, 9, 8191, Readings.RangeClear)]
    [DataRow(Old, 8, 35, 5)]
    [DataRow(Old, 10, 8190, Readings.NoRange)]
    [DataRow(Old, 1, 500, Readings.NoRange)]
    [DataRow(Old, 0, 500, Readings.NoRange)]
    [DataRow(New, 9, 2030, 2000)]
    [DataRow(New, 9, 2031, Readings.RangeClear, DisplayName = "A wall beyond the reach")]
    [DataRow(New, 8, 0, 0)]
    [DataRow(New, 4, 240, Readings.RangeClear)]
    [DataRow(New, 5, 240, Readings.RangeClear)]
    [DataRow(New, 6, 240, Readings.RangeClear)]
    [DataRow(New, 7, 240, Readings.RangeClear)]
    [DataRow(New, 3, 500, Readings.NoRange)]
    [DataRow(New, 19, 500, Readings.NoRange)]
    public void A_sample_is_judged_by_its_status_and_given_once(string name, int status, int rangeMm, int expected)
    {
        FakeRangeChip chip = Chip(name);
        RangeSensor sensor = Start(chip);
        chip.Measure(status, rangeMm);

        Assert.AreEqual((expected, Readings.NoRange), (Read(sensor), Read(sensor)));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_vl53l1x_gives_every_sample_through_the_wrap_of_its_count_whether_or_not_it_holds_them(bool holds)
    {
        var chip = new FakeVl53L1X { HoldsResults = holds };
        RangeSensor sensor = Start(chip);

        // The count starts again after the set-up's own measurement, so a sample may look like that one.
        Read(sensor);
        chip.See(100);
        Read(sensor);
        for (int gapMm = 200; gapMm < 800; gapMm++)
        {
            chip.See(gapMm + 30);
            Assert.AreEqual(gapMm, Read(sensor));
        }
    }

    [TestMethod]
    public void A_vl53l1x_measures_as_the_scenarios_defaults_say()
    {
        var chip = new FakeVl53L1X();
        Start(chip);
        Assert.AreEqual((true, CarSettings.OneTenth.ScaleCar!.RangeRateHz), (chip.MeasuresFor33Ms, Math.Floor(1000.0 / chip.PeriodMs)));
    }

    [TestMethod]
    public void A_vl53l1x_that_has_lost_its_set_up_falls_silent_and_shows_no_clear_road()
    {
        var chip = new FakeVl53L1X();
        RangeSensor sensor = Start(chip);
        chip.See(700);
        chip.See(700);
        Read(sensor);
        chip.Reset();
        chip.See(700);

        Assert.AreEqual((Readings.NoRange, Readings.NoRange), (Read(sensor), Read(sensor)));
    }

    [TestMethod]
    [DataRow(Old, 1)]
    [DataRow(Old, 2)]
    [DataRow(New, 1)]
    [DataRow(New, 2)]
    public void A_transfer_that_fails_quickly_loses_nothing(string name, int failing)
    {
        FakeRangeChip chip = Chip(name);
        RangeSensor sensor = Start(chip);
        chip.Transfer = () => --failing != 0;
        chip.See(730);

        Assert.AreEqual((Readings.NoRange, 700), (sensor.ReadMm(_clock.NowUs), sensor.ReadMm(_clock.NowUs)));
    }

    [TestMethod]
    [DataRow(Old)]
    [DataRow(New)]
    public void A_sensor_that_is_lost_at_any_point_of_its_set_up_is_refused(string name)
    {
        int transfers = 0;
        FakeRangeChip sound = Chip(name);
        sound.Transfer = () => ++transfers > 0;
        Start(sound);
        for (int good = 0; good < transfers; good++)
        {
            int left = good;
            FakeRangeChip chip = Chip(name);
            chip.Transfer = () => left-- > 0;
            Assert.Contains("does not answer", Refusal(() => Start(chip)));
        }
    }

    [TestMethod]
    public void Another_chip_and_one_that_never_measures_are_refused()
    {
        Assert.Contains("neither a VL53L1X nor a VL53L0X", Refusal(() => Start(new FakeVl53L0X { Model = 0xB4 })));
        Assert.Contains("first measurement", Refusal(() => Start(new FakeVl53L1X { IsDead = true })));
    }

    [TestMethod]
    [DataRow(Old)]
    [DataRow(New)]
    public void A_sensor_that_ranged_on_through_a_reboot_is_reset_and_started_again(string name)
    {
        FakeRangeChip chip = Chip(name);
        Start(chip);
        RangeSensor sensor = Start(chip);
        chip.See(730);

        Assert.AreEqual(700, Read(sensor));
    }

    [TestMethod]
    [DataRow(Old, "scale-cars", "platoon.range_sensor=VL53L0X", "")]
    [DataRow(New, "scale-cars", "platoon.range_sensor=VL53L0X", "")]
    [DataRow(Old, "scale-cars", "seed=1", "range_sensor = \"VL53L0X\"")]
    [DataRow(New, "oval", "platoon.range_sensor=VL53L0X", "range_sensor = \"VL53L1X\"")]
    [DataRow(New, "scale-cars", "platoon.range_reach_m=4.1", "range_reach_m")]
    public void A_car_starts_only_if_its_sensor_sees_what_its_scenario_counts_on(string fitted, string scenario, string setting, string refusal)
    {
        NodeConfig config = ProvisionedCars.Of(ScenarioLoader.Load(scenario, [setting]), new byte[NodeConfig.KeySize], ProvisionedCars.LoopbackPlan(6, 5000))
            .Configs[1];
        FakeRangeChip chip = Chip(fitted);
        RangeSensor Open() => new(chip, new BusWatch(_clock), config, BoardSettings.Of(config));

        if (refusal == "")
        {
            RangeSensor sensor = Open();
            chip.See(700);
            Assert.AreEqual(700, Read(sensor));
        }
        else
        {
            Assert.Contains(refusal, Refusal(Open));
        }
    }

    private static FakeRangeChip Chip(string name) => name == Old ? new FakeVl53L0X() : new FakeVl53L1X();

    private static string Refusal(Func<RangeSensor> start) => Assert.Throws<SetupException>(start).Message;

    private RangeSensor Start(FakeRangeChip chip) => new(chip, new BusWatch(_clock),
        new NodeConfig { TickUs = 20_000, RangePeriodUs = 40_000, RangeReachQ16 = 2 * Q16.One },
        new BoardSettings { RangeSetbackMm = 30, ExpectsVl53L0X = chip is FakeVl53L0X });

    private int Read(RangeSensor sensor)
    {
        _clock.TrueUs += 40_000;
        return sensor.ReadMm(_clock.NowUs);
    }
}
