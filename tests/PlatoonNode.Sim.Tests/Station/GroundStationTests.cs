using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Radio;
using PlatoonNode.Sim.Station;
using PlatoonNode.Sim.Tests.Safety;

namespace PlatoonNode.Sim.Tests.Station;

/// <summary>The station alone, with beacons that the test writes.</summary>
[TestClass]
public sealed class GroundStationTests
{
    private const long StepUs = 10_000;

    private readonly ScriptedLink _link = new();
    private readonly GroundStation _station;
    private readonly List<string> _log = [];
    private long _nowUs;

    public GroundStationTests()
    {
        _station = new GroundStation(Outing.Describe("leader.speed=[[0, 1], [2, 1], [2.2, 0.2], [2.4, 1], [30, 1]]"), _link, _ => 0);
        _station.Noted += (text, _) => _log.Add(text);
    }

    [TestMethod]
    public void An_order_to_arm_is_repeated_to_the_car_that_has_not_confirmed_it_and_to_no_other()
    {
        Array.Fill(_link.Causes, Cause.NotArmed);
        _station.Arm(patienceS: 5);
        Assert.AreSequenceEqual([0, 1, 2, 3, 4, 5], Run(0.05, Order.Arm));

        Array.Fill(_link.Causes, Cause.None);
        _link.Causes[3] = Cause.NotArmed;
        Assert.AreSequenceEqual([3, 3, 3], Run(0.3, Order.Arm));
    }

    [TestMethod]
    public void An_order_to_arm_does_not_clear_a_latch_that_came_after_it()
    {
        Array.Fill(_link.Causes, Cause.NotArmed);
        _station.Arm(patienceS: 5);
        Run(0.05, Order.Arm);

        // Car 2 took the order, and latched a stop before any of its beacons showed it driving.
        Array.Fill(_link.Causes, Cause.None);
        _link.Causes[2] = Cause.LawFault;

        Assert.IsEmpty(Run(1, Order.Arm));
        Assert.StartsWith("Not every car has stayed armed.\nCar 2:", _log.Single());
    }

    [TestMethod]
    public void A_leader_that_is_brought_to_rest_is_never_faster_than_its_profile_and_never_gains_speed()
    {
        _station.Speed.StartFlying();
        Run(1.9, Order.Speed);
        _link.Causes[4] = Cause.BatteryLow;
        Run(0.3, Order.Speed);

        // The ramp alone would still be at 0.7 m/s, and the profile is back at 1 m/s by 2.4 s.
        Assert.AreEqual(0.2, _station.Speed.At(2.2).SpeedMps, 1e-9);
        Run(0.3, Order.Speed);
        Assert.AreEqual((0, 0), _station.Speed.At(2.5));
    }

    [TestMethod]
    public void While_all_drive_the_station_looks_at_no_car_and_commands_only_the_leader()
    {
        _station.Play();

        Assert.IsTrue(Run(1, Order.Speed) is [0, ..] told && told.All(car => car == 0));
        Assert.IsFalse(_station.CommandsFollowers);
        Assert.AreEqual(0, _link.Looks);
    }

    /// <summary>Returns the addressee of each command with that order.</summary>
    private int[] Run(double forS, Order order)
    {
        List<int> told = [];
        for (long untilUs = _nowUs + (long)Math.Round(forS * 1e6); _nowUs < untilUs;)
        {
            _nowUs += StepUs;
            _station.Step(_nowUs);
            told.AddRange(Enumerable.Range(0, _link.Causes.Length).Where(car => _station.CommandFor(car, _nowUs)?.Order == order));
        }

        return [.. told];
    }

    private sealed class ScriptedLink : IStationLink
    {
        public Cause[] Causes { get; } = new Cause[6];

        public int Looks { get; private set; }

        public SpeedCadence Cadence => new(RepeatUs: 100_000, SoonestUs: 40_000);

        public bool AllDrive => Array.TrueForAll(Causes, cause => cause == Cause.None);

        public Beacon? Newest(int car)
        {
            Looks++;
            byte[] packet = new byte[Packet.Size];
            packet[Packet.CauseAt] = (byte)Causes[car];
            return new Beacon(packet);
        }

        public bool WasEverHeard(int car) => true;

        public string Trouble(int car) => "";

        public string? Objection(int car) => null;
    }
}
