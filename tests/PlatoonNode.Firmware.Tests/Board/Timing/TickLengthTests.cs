using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Tests.Timing;

[TestClass]
public sealed class TickLengthTests
{
    [TestMethod]
    [DataRow(20, 1)]
    [DataRow(20, 2)]
    [DataRow(20, 3)]
    [DataRow(30, 1)]
    [DataRow(30, 2)]
    [DataRow(40, 1)]
    [DataRow(50, 1)]
    public void At_each_tick_the_platoon_drives_and_no_radio_dozes(int tickMs, int beaconTicks)
    {
        var platoon = new Provisioned(4, overrides: [$"tick_s=0.0{tickMs}", $"network.beacon_period_s=0.0{beaconTicks * tickMs}"]);
        Floor floor = new Floor(platoon).Driving();
        floor.Cars.ForEach(car => floor.Wifi[platoon.Plan.AddressOf(car.Id)].LongestSilenceUs = 0);
        floor.Cruise(6);

        foreach (FloorCar car in floor.Cars)
        {
            Assert.AreEqual((Mode.Cooperative, 0), (car.Mode, car.Health.Overruns), $"Car {car.Id}: {car.Cause}.");
            Assert.AreEqual(1, car.Vehicle.SpeedMps, 0.1);
            Assert.IsInRange(1, FakeWifiHost.AwakeUs - 5_000, floor.Wifi[platoon.Plan.AddressOf(car.Id)].LongestSilenceUs);
            Assert.IsGreaterThan(12_500 / tickMs / 8 / 2, car.Board.Heap.Collections);
        }
    }

    [TestMethod]
    [DataRow(20_000, 0)]
    [DataRow(20_000, 2)]
    [DataRow(50_000, 0)]
    public void Background_tasks_keep_out_of_busy_ticks_and_report_once_a_second(int tickUs, int busyEvery)
    {
        var scheduler = new Scheduler(nowUs: 0);
        List<(bool Busy, BackgroundTask Task)> ticks = [.. Enumerable.Range(1, 100_000_000 / tickUs)
            .Select(tick => (Busy: busyEvery != 0 && tick % busyEvery == 1, Us: tick * tickUs))
            .Select(tick => (tick.Busy, scheduler.Take(tick.Us, tick.Busy)))];

        Assert.DoesNotContain(tick => tick.Busy && tick.Task != BackgroundTask.None, ticks[3..]);
        Assert.AreEqual(100, ticks.Count(tick => tick.Task == BackgroundTask.SendReport), 1.0);
        Assert.IsGreaterThan(ticks.Count / 12, ticks.Count(tick => tick.Task == BackgroundTask.CollectGarbage));
    }

    [TestMethod]
    public void A_flood_delays_each_background_task_and_starves_none()
    {
        var scheduler = new Scheduler(nowUs: 0);
        IEnumerable<BackgroundTask> taken = Enumerable.Range(1, 200).Select(tick => scheduler.Take(tick * 20_000, busy: true));
        CollectionAssert.AreEquivalent(Enum.GetValues<BackgroundTask>(), taken.Distinct().ToArray());
    }
}
