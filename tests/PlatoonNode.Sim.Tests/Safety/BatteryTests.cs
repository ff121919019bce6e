using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Sim.Tests.Safety;

[TestClass]
public sealed class BatteryTests
{
    [TestMethod]
    [DataRow(1, true)]
    [DataRow(30_000, false)]
    public void A_fall_from_full_to_nearly_low_is_a_dip_only_if_it_is_sudden(int ticks, bool dips)
    {
        var (config, car) = (new NodeConfig { BatteryLowMv = 6400 }, new Listener());
        var monitor = new BatteryMonitor(config, new Schedule(config), car);
        for (int tick = 0; tick <= ticks; tick++)
        {
            monitor.Update(8400 - (1900 * tick / ticks));
        }

        Assert.AreEqual(dips, car.Dipped);
    }

    [TestMethod]
    public void A_car_keeps_its_gap_on_a_battery_that_has_only_just_dipped()
    {
        Outing run = Outing.Of(["follower.count=1", "platoon.gap_m=1.4", "platoon.mismatch=0.02", "platoon.battery_v=8.4", .. Outing.Fault("battery-low", 1, 8, value: 6.6)]);

        Assert.AreEqual(0, run.Last[1].GapErrorM, 0.1);
    }

    private sealed class Listener : Motion
    {
        public bool Dipped { get; private set; }

        public override void Start(Readings readings) => throw new NotSupportedException();

        public override int Update(Readings readings, bool armed) => throw new NotSupportedException();

        public override void ExpectFullPower() => Dipped = true;
    }
}
