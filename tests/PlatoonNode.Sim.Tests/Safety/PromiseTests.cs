using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Manoeuvres;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Tests.Campaigns;

namespace PlatoonNode.Sim.Tests.Safety;

/// <summary>The guard's promise in whole runs. PlatoonNode.Benchmarks sweeps the faults more finely, and in pairs.</summary>
[TestClass]
public sealed class PromiseTests
{
    private const string Cars = """
        duration_s = 60
        platoon = { model = "scale-car", topology = "PLF", feedforward = true }
        leader.speed = [[0, 0], [1, 0], [3, 1]]
        network = { delay_s = 0.02, jitter_s = 0.01, loss = 0.2 }
        follower = [{ count = 3 }]
        """;

    private const string Oval = "track.shape=oval track.straight_m=2.4 track.radius_m=1.5";

    public static IEnumerable<string> ScaleScenarios => BuiltInScenarios.Names.Where(name => ScenarioLoader.Load(name).Model == VehicleModel.ScaleCar);

    [TestMethod]
    public void At_the_safe_gap_no_fault_brings_contact_under_any_law()
    {
        Strike[] strikes = FaultSweep.Singles(moments: 2);

        Assert.HasCount(FaultSweep.Platoons.Length * FaultSweep.Laws.Length, strikes.DistinctBy(strike => (strike.Platoon, strike.Law)));
        Assert.IsEmpty(strikes.Where(strike => strike.Contact));
    }

    [TestMethod]
    public void At_two_thirds_of_the_safe_gap_the_same_sweep_finds_contact() => Assert.Contains(strike => strike.Contact, FaultSweep.Singles(moments: 2, gapM: 0.8));

    [TestMethod]
    [DynamicData(nameof(ScaleScenarios))]
    public void A_built_in_scale_scenario_is_safe_and_has_no_warning(string name)
    {
        var check = PlatoonCheck.Of(ScenarioLoader.Load(name));

        Assert.IsTrue(check is { Ok: true, Safe: true, KeepsDriving: true, IsRehearsed: false });
        Assert.IsEmpty(check.Findings);
    }

    [TestMethod]
    [DataRow("leader.speed_scale=1.5")]
    [DataRow("leader.speed_scale=0.01")]
    [DataRow("platoon.preset=1:18")]
    [DataRow("platoon.freewheels=true leader.speed_scale=0.8")]
    [DataRow("platoon.law=ploeg")]
    [DataRow("follower.2.mismatch=0.3 tick_s=0.05")]
    [DataRow($"{Oval} leader.speed_scale=1.3")]
    public void Scale_cars_with_no_gap_get_a_safe_one(string settings) => Assert.IsEmpty(PlatoonCheck.Of(Describe(settings)).Messages(Severity.Hazard));

    [TestMethod]
    public void A_listed_fault_changes_no_cars_configuration()
    {
        static string Files(Scenario scenario) =>
            string.Join(' ', NodeConfigs.For(scenario).Select(config => Convert.ToHexString(ConfigFile.Write(config, new Crc32Checksum()))));

        foreach (string kind in Keys.FaultKind.Choices)
        {
            Assert.AreEqual(Files(Describe(Oval)), Files(Describe($"{Oval} fault.1.kind={kind}")), kind);
        }
    }

    [TestMethod]
    public void A_users_law_and_an_unstable_one_are_safe_under_the_guard()
    {
        Assert.IsTrue(PlatoonCheck.Of(Hostile.Parse(Cars, "own")) is { Safe: true, IsAnalysed: false });
        Assert.IsTrue(PlatoonCheck.Of(Describe("follower.kv=0.01")) is { Safe: true, Ok: false, KeepsDriving: false });
    }

    /// <summary>In the first, the observer has learnt a dip of the battery when the voltage returns. In the second, the leader's reverse duty stands.</summary>
    [TestMethod]
    [DataRow("seed=5 platoon.freewheels=true platoon.grip_mps2=0.6 leader.speed=[[0,0],[1,0],[3,0.8],[12,0.8],[12.3,0]] "
        + "fault.1.kind=battery-low fault.1.vehicle=1 fault.1.value=0.2 fault.1.at_s=11.76 fault.1.until_s=12.72")]
    [DataRow("seed=26 tick_s=0.1 leader.motor_lag_s=1.2 platoon.range_reach_m=8 leader.speed=[[0,0],[1,0],[3,0.8],[10,0.8],[10.16,0]] "
        + "fault.1.kind=stall fault.1.vehicle=0 fault.1.at_s=10.25 fault.1.until_s=11")]
    public void A_motor_that_does_other_than_the_guard_asks_brings_no_contact(string settings)
    {
        Scenario scenario = Hostile.Parse("duration_s = 20\nplatoon.model = 'scale-car'\n[[follower]]", "own", Split(settings));

        Assert.IsTrue(PlatoonCheck.Of(scenario).Safe);
        Assert.IsFalse(new Outing(scenario).Summary.Contact);
    }

    [TestMethod]
    public void The_safe_gap_counts_a_car_ahead_that_coasts_harder_than_it_brakes()
    {
        static double SafeGapM(double coastingMps2)
        {
            Scenario scenario = ScenarioLoader.Load("laws", [$"follower.1.coasting_mps2={coastingMps2}"]);
            return GuardSettings.SafeGapM(scenario, scenario.Cars[2]);
        }

        Assert.IsGreaterThan(SafeGapM(1) + 1, SafeGapM(20));
    }

    /// <summary>The sensor sticks while it sees nothing, and the platoon then stops before the car that closes up on it.</summary>
    [TestMethod]
    [DataRow("", "range-stuck")]
    [DataRow("", "range-jump fault.1.value=0.6")]
    [DataRow(Oval, "range-stuck")]
    [DataRow(Oval, "range-jump fault.1.value=0.6")]
    public void A_sensor_that_fails_out_of_sight_brings_no_contact(string floor, string fault)
    {
        for (int seed = 1; seed <= 6; seed++)
        {
            string events = $"event.1.kind=leave event.1.vehicle=2 event.1.at_s={2 + (2 * seed)} event.2.kind=join event.2.at_s={7 + (2 * seed)}";
            Scenario scenario = Hostile.Parse(Cars, "own", Split(
                $"{floor} seed={seed} {events} leader.speed=[[0,0],[1,0],[3,1],[30,1],[30.2,0]] fault.1.vehicle=2 fault.1.at_s={6 + (2 * seed)} fault.1.kind={fault}"));

            Assert.IsTrue(PlatoonCheck.Of(scenario).Safe);
            Assert.IsLessThan(3, new Outing(scenario).WithoutContact().Last[2].GapM);
        }
    }

    [TestMethod]
    [DataRow("range-stuck")]
    [DataRow("range-jump fault.1.value=5")]
    public void A_leader_whose_sensor_fails_stops_behind_its_own_last_car(string fault)
    {
        Scenario scenario = Describe($"{Oval} duration_s=30 event.1.kind=leave event.1.vehicle=3 event.1.at_s=8 fault.1.vehicle=0 fault.1.at_s=6 fault.1.kind={fault}");
        Outing run = new Outing(scenario).WithoutContact();

        Assert.IsTrue(PlatoonCheck.Of(scenario).Safe);
        Assert.IsInRange(0.1, 1, run.Summary.Leader.MinGapM);
    }

    /// <summary>The lap, or a wheel that has been calibrated, bear the range out when the car ahead comes into sight again.</summary>
    [TestMethod]
    [DataRow("", 30, 5)]
    [DataRow(Oval, 5, 7)]
    public void A_car_that_has_left_joins_again_and_keeps_its_gap(string floor, int leaveS, int standS)
    {
        for (int seed = 1; seed <= 4; seed++)
        {
            Rejoin($"{floor} seed={seed}", leaveS, standS).AssertEndsInFormation(0.06);
        }
    }

    [TestMethod]
    public void A_car_whose_range_nothing_bears_out_joins_at_a_wider_gap()
    {
        CarSample[] joined = [.. Enumerable.Range(1, 4).Select(seed => Rejoin($"seed={seed}", leaveS: 8, standS: 5).Last[2])];

        Assert.IsTrue(joined.All(car => car.Mode == Mode.Cooperative && car.GapErrorM > -0.06));
        Assert.IsGreaterThan(0.1, joined.Max(car => car.GapErrorM));
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("platoon.wheel_error=0.08 platoon.wheel_slip=0.1")]
    public void A_cars_tail_is_where_its_beacon_says_within_its_doubt(string settings)
    {
        Scenario scenario = Describe($"{Oval} {settings} leader.speed=[[0,0],[1,0],[2,1.2],[20,1.2],[20.3,0],[23,0],[24,1.2]] duration_s=40");
        var taps = new Dictionary<int, TappedNode>();
        var simulation = new Simulation(scenario, car => taps[car] = new TappedNode());
        int told = 0;
        while (simulation.Step())
        {
            foreach (var (car, tap) in taps.Where(tap => simulation.TimeS > 0 && tap.Value.Outputs.BeaconDue))
            {
                if (new Radio.Beacon(tap.Outputs.Beacon).Tail is int tail and not 0)
                {
                    // The beacon is up to a tick older than the sample.
                    CarSample sample = simulation.Samples[car];
                    double aheadM = Math.IEEERemainder(((tail & 0xFFFF) / 64.0) - (sample.PositionM - scenario.Cars[car].LengthM), scenario.Track!.LengthM);
                    Assert.IsInRange(-((tail >> 16) + 1) / 64.0 - (sample.SpeedMps * scenario.TickS), (tail >> 16) / 64.0, aheadM);
                    told++;
                }
            }
        }

        Assert.IsGreaterThan(3000, told);
    }

    [TestMethod]
    [DataRow("range-stuck", "radio-deaf", 1, true)]
    [DataRow("stall", "battery-low", 1, true)]
    [DataRow("range-silent", "reboot", 1, true)]
    [DataRow("range-jump", "stop-button", 3, true)]
    [DataRow("range-jump", "stop-button", 1, false)]
    [DataRow("range-stuck", "encoder-stuck", 1, false)]
    [DataRow("range-stuck", "reboot", 0, false)]
    [DataRow("stall", "encoder-stuck", 0, false)]
    [DataRow("range-jump", "stall", 0, false)]
    [DataRow("stall", "battery-low fault.2.until_s=2", 1, false)]
    public void Two_faults_are_safe_unless_both_need_one_guards_reserve(string ofCarOne, string other, int car, bool safe) =>
        Assert.AreEqual(safe, PlatoonCheck.Of(Describe($"fault.1.kind={ofCarOne} fault.1.vehicle=1 fault.2.kind={other} fault.2.vehicle={car}")).Safe);

    [TestMethod]
    public void The_default_cars_safe_gap_is_what_the_manual_says()
    {
        Scenario scenario = ScenarioLoader.Load("scale-cars");

        Assert.AreEqual(1.222, GuardSettings.SafeGapM(scenario, scenario.Cars[1]), 0.001);
    }

    [TestMethod]
    public void Default_cars_that_insist_on_0_8_m_keep_0_2_m_under_the_built_in_law()
    {
        string[] kinds = ["stall", "reboot", "stop-button", "radio-deaf"];
        double leastM = kinds.SelectMany(kind => Enumerable.Range(0, 12).Select(step => Outing.Of(
            ["duration_s=8", $"seed={step}", "follower.count=1", "leader.speed=[[0,0],[0.2,0],[2.7,1.5],[5,1.5],[5.3,0]]", .. Outing.Fault(kind, 1, 4.9 + (0.04 * step))])))
            .Min(run => run.Summary.MinGapM);

        Assert.IsGreaterThan(0.2, leastM);
    }

    private static Outing Rejoin(string settings, int leaveS, int standS)
    {
        var run = new Outing(Describe($"{settings} event.1.kind=leave event.1.vehicle=2 event.1.at_s={leaveS} event.2.kind=join event.2.at_s={leaveS + standS}"));
        Assert.AreEqual(Outcome.Done, run.Simulation.Station.Coordinator.Reports[1].Outcome, settings);
        return run;
    }

    private static Scenario Describe(string settings) => ScenarioLoader.Parse(Cars, nameof(PromiseTests), Split(settings));

    private static string[] Split(string settings) => settings.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
