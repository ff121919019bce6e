using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Radio;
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
    public void Background_tasks_leave_room_to_read_and_report_once_a_second(int tickUs, int busyEvery)
    {
        var scheduler = new Scheduler(nowUs: 0);
        List<BackgroundTask> tasks = [];
        for (int tick = 1; tick <= 100_000_000 / tickUs; tick++)
        {
            int room = busyEvery != 0 && tick % busyEvery == 1 ? RadioBudget.Datagram : 2 * RadioBudget.Datagram;
            tasks.Add(scheduler.Take(tick * tickUs, ref room));
            Assert.IsInRange(RadioBudget.Datagram, tasks[^1] == BackgroundTask.None ? 4 : 3, room);
        }

        Assert.AreEqual(100, tasks.Count(task => task == BackgroundTask.SendReport), 1.0);
        Assert.AreEqual(100 / 0.16, tasks.Count(task => task == BackgroundTask.CollectGarbage), 1.0);
    }
}
