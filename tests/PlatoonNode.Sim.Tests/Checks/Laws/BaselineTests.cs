using System.Numerics;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks.Tests.Laws;

/// <summary>The published laws, and what `check` says of them, against the literature's own equations.</summary>
[TestClass]
public sealed class BaselineTests
{
    private const string Ploeg = "platoon.law=ploeg leader.tau_s=0.1 follower.tau_s=0.1 network.timeout_s=3";

    public static IEnumerable<(double, double)> Delays { get; } =
        from actuatorS in (double[])[0, 0.2] from radioS in (double[])[0.02, 0.15, 0.3, 0.5, 1] select (radioS, actuatorS);

    [TestMethod]
    [DynamicData(nameof(Delays))]
    public void The_least_headway_of_Ploegs_law_is_the_published_one_within_2_percent(double radioS, double actuatorS)
    {
        // |Γ| ≤ 1 where h² ≥ (|Γ without the headway|² − 1)/ω².
        double leastS = Math.Sqrt(Enumerable.Range(1, 2000).Select(i => i / 200.0)
            .Max(radps => (Math.Pow(PloegsGain(radps, radioS, actuatorS, headwayS: 0), 2) - 1) / (radps * radps)));
        bool? Stable(double share) => PlatoonCheck.Of(Load($"{Ploeg} {Late(radioS, actuatorS)} tick_s=0.001 platoon.headway_s={share * leastS}")).StringStable;

        Console.WriteLine($"{radioS} s, {actuatorS} s: {leastS:F3} s");
        Assert.AreEqual((false, true), (Stable(0.98), Stable(1.02)));
    }

    [TestMethod]
    [DataRow(0.5, 0)]
    [DataRow(0.15, 0.2)]
    public void Every_car_under_Ploegs_law_passes_a_swing_on_as_published(double radioS, double actuatorS)
    {
        const double Radps = 2 * Math.PI / 10;
        var drive = new Drive(Load($"{Ploeg} {Late(radioS, actuatorS)} duration_s=51"));
        double Swing(int car) => drive.Samples(car, 39.999, 49.999)
            .Aggregate(Complex.Zero, (sum, sample) => sum + Complex.FromPolarCoordinates(sample.Car.SpeedMps, Radps * sample.TimeS)).Magnitude;

        Assert.AreEqual(PloegsGain(Radps, radioS, actuatorS, headwayS: 0.5), Swing(1) / Swing(0), 0.005);
        Assert.AreEqual(PloegsGain(Radps, radioS, actuatorS, headwayS: 0.5), Swing(2) / Swing(1), 0.005);
    }

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(0.5)]
    [DataRow(0.9)]
    public void No_gains_are_called_string_stable_below_Bians_bound(double ka)
    {
        // Bian's ka is on the difference of the two accelerations, as the paper's is. For one predecessor, h ≥ 2τ/(2·ka + 1).
        double boundS = 2 * 0.5 / ((2 * ka) + 1);
        bool[] Verdicts(double headwayS) =>
        [
            .. from kp in (double[])[0.0001, 0.01, 0.1, 1]
               from share in (double[])[0.9, 0.98, 1, 1.02, 1.1]
               let gains = $"follower.gains=[{kp},{share * (1 + (2 * ka)) / (2 * 0.5)},{ka}]"
               select PlatoonCheck.Of(Load($"follower.tau_s=0.5 {gains} platoon.headway_s={headwayS}")).StringStable == true,
        ];

        Assert.DoesNotContain(true, Verdicts(0.8 * boundS));
        Assert.DoesNotContain(true, Verdicts(0.99 * boundS));
        Assert.Contains(true, Verdicts(1.15 * boundS));
    }

    [TestMethod]
    [DataRow("network.loss=0.1 network.burst_s=1")]
    [DataRow("network.loss=1")]
    [DataRow("network.delay_s=0.5")]
    public void ACC_drives_the_same_whatever_the_radio_does(string radio)
    {
        const string Acc = "platoon.law=acc platoon.guard=true platoon.max_braking_mps2=9 follower.tau_s=0.5 duration_s=30";
        static double[] Gaps(string settings) => [.. new Drive(Load(settings)).Samples(2).Select(sample => sample.Car.GapM)];

        CollectionAssert.AreEqual(Gaps(Acc), Gaps($"{Acc} {radio}"));
        Assert.IsTrue(PlatoonCheck.Of(Load($"{Acc} {radio}")).StringStable);
    }

    [TestMethod]
    [DataRow(25, 0.1)]
    [DataRow(25, 0.5)]
    [DataRow(1, 0.5)]
    public void Lost_ticks_do_not_change_the_speed_that_Ploegs_law_finds_by_range(double speedMps, double lost)
    {
        var drive = new Drive(Load(
            $"{Ploeg} duration_s=30 leader.speed={speedMps} leader.sine_amplitude_mps=0 fault.1.kind=stall fault.1.vehicle=2 fault.1.value={lost}"));

        Assert.IsLessThan(0.02, drive.Summary.PeakGapErrorM);
    }

    [TestMethod]
    public void A_road_leader_takes_its_actuator_delay_only_from_its_own_table()
    {
        Assert.AreEqual(0, Load($"{Ploeg} platoon.actuator_delay_s=0.2").Cars[0].ActuatorDelayS);
        Assert.AreEqual(0.2, Load($"{Ploeg} leader.actuator_delay_s=0.2").Cars[0].ActuatorDelayS);
    }

    /// <summary>Ploeg, van de Wouw and Nijmeijer (2014): Γ = (G·K + e^(−θs)) / ((1 + G·K)(h·s + 1)).</summary>
    private static double PloegsGain(double radps, double radioS, double actuatorS, double headwayS)
    {
        var s = new Complex(0, radps);
        Complex loop = Complex.Exp(-actuatorS * s) * (0.2 + (0.7 * s)) / (s * s * ((0.1 * s) + 1));
        return ((loop + Complex.Exp(-radioS * s)) / ((1 + loop) * ((headwayS * s) + 1))).Magnitude;
    }

    private static string Late(double radioS, double actuatorS) =>
        $"network.delay_s={radioS} leader.actuator_delay_s={actuatorS} follower.actuator_delay_s={actuatorS}";

    private static Scenario Load(string settings) => ScenarioLoader.Parse(
        """
        duration_s = 1
        leader = { speed = 20, sine_amplitude_mps = 0.5, sine_period_s = 10 }
        follower = [{ count = 2 }]
        """,
        nameof(BaselineTests),
        settings.Split(' '));
}
