using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Radio;
using PlatoonNode.Sim.Tests.Safety;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Sim.Tests.Station;

/// <summary>The tail in the leader's orders, against the simulator's truth.</summary>
[TestClass]
public sealed class TailTests
{
    /// <summary>Seven cars at 1.2 m/s, which leave the leader about 1.3 m.</summary>
    private const string Full = "follower.count=6 platoon.gap_m=1 track.straight_m=0.9 leader.speed=[[0,0],[2,1.2]] track.wall_m=2";

    private const string Reboot = "fault.1.kind=reboot fault.1.vehicle=0 fault.1.at_s=8 fault.1.until_s=9";

    [TestMethod]
    [DataRow("oval", Full)]
    [DataRow("oval", $"{Full} event.1.kind=leave event.1.vehicle=6 event.1.at_s=8 event.2.kind=join event.2.vehicle=6 event.2.at_s=18")]
    [DataRow("oval", $"{Full} follower.3.max_speed_mps=0.7")]
    [DataRow("oval", "follower.3.max_speed_mps=0.4 network.loss=0.6")]
    [DataRow("oval", $"{Full} platoon.wheel_error=0.08 platoon.grip_mps2=4 platoon.wheel_slip=0.1 follower.6.max_speed_mps=0.9")]
    [DataRow("oval", $"{Full} platoon.range_false_echoes=0.1 platoon.range_noise_m=0.02")]
    [DataRow("oval", $"{Full} {Reboot}")]
    [DataRow("oval", $"{Full} fault.1.kind=stop-button fault.1.vehicle=6 fault.1.at_s=8")]
    [DataRow("small-oval", "follower.count=7 tick_s=0.04 event.1.kind=split event.1.vehicle=4 event.1.at_s=8")]
    public void The_tail_is_never_beyond_the_last_car(string builtIn, string settings)
    {
        Moment[] told = [.. Enumerable.Range(1, 2).SelectMany(seed => Run(builtIn, $"{settings} seed={seed}")).Where(moment => moment.ToldM is not null)];

        Assert.IsGreaterThan(500, told.Length);
        Assert.IsGreaterThan(0, told.Min(moment => moment.TrueM - moment.ToldM!.Value));
    }

    [TestMethod]
    public void On_a_nearly_full_lap_the_tail_is_always_known_and_little_short()
    {
        Moment[] cruise = [.. Run("oval", Full).Where(moment => moment.TimeS > 0.1)];

        Assert.IsLessThan(0.45, cruise.Max(moment => moment.TrueM - (moment.ToldM ?? double.NegativeInfinity)));
    }

    [TestMethod]
    public void A_leader_that_has_rebooted_has_no_tail_until_it_is_armed_again()
    {
        List<Moment> run = Run("oval", Reboot);

        Assert.IsTrue(run.Where(moment => moment.Mode == Mode.Disarmed).Select(moment => moment.ToldM).Distinct().ToArray() is [null]);
        Assert.IsNotNull(run[^1].ToldM);
    }

    [TestMethod]
    public void A_straight_floor_has_no_tail() => Assert.DoesNotContain(moment => moment.ToldM is not null, Run("short-straight", "duration_s=3"));

    private static List<Moment> Run(string builtIn, string settings)
    {
        Scenario scenario = ScenarioLoader.Load(builtIn, ["duration_s=25", .. settings.Split(' ')]);
        var leader = new TappedNode();
        var simulation = new Simulation(scenario, id => id == 0 ? leader : new LocalNode());
        var orders = new Orders(new Schedule(NodeConfigs.For(scenario)[0]));
        List<Moment> moments = [];
        for (int tick = 0; simulation.Step();)
        {
            for (; tick < leader.Received.Count; tick++)
            {
                foreach (byte[] packet in leader.Received[tick].Where(IsSpeedOrder))
                {
                    orders.Take(Order.Speed, packet, ageUs: 0);
                }
            }

            // A reboot wipes the leader's orders, but not this copy. Its beacon is up to a tick older than the sample, which counts against the tail.
            ReadOnlySpan<CarSample> cars = simulation.Samples;
            bool isDown = scenario.Faults.Any(fault => fault.Kind == FaultKind.Reboot && simulation.TimeS - fault.AtS is >= 0 and < 1.3);
            double? toldM = orders.KnowsTail ? FromQ16(orders.TailQ16 - ToWrappedQ16(new Beacon(leader.Outputs.Beacon).PositionM)) : null;
            double trueM = cars[^1].PositionM - scenario.Cars[^1].LengthM + (scenario.Track?.LengthM ?? 0) - cars[0].PositionM;
            if (simulation.TimeS >= 0 && !isDown)
            {
                moments.Add(new(simulation.TimeS, cars[0].Mode, trueM, toldM));
            }
        }

        return moments;
    }

    private static bool IsSpeedOrder(byte[] packet) =>
        (packet[Packet.HeaderAt + 1] & 0xF) == Packet.CommandKind && packet[Packet.OrderAt] == (byte)Order.Speed;

    /// <summary>The leader's free track, as it is and as the leader was told.</summary>
    private readonly record struct Moment(double TimeS, Mode Mode, double TrueM, double? ToldM);
}
