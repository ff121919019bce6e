using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Sim.Checks.Tests.Laws;

/// <summary>The firmware's driver against Treiber's equations, with his published parameters.</summary>
[TestClass]
public sealed class DriverTests
{
    private const double DesiredMps = 33.33, AccelMps2 = 0.73, BrakingMps2 = 1.67, LeastGapM = 2, TimeGapS = 1.6;

    private const string Text = """
        duration_s = 80
        [platoon]
        law = "idm"
        tau_s = 0.001
        [leader]
        speed = [[0, 25], [10, 25], [15, 10], [30, 10], [45, 25]]
        [[follower]]
        count = 3
        """;

    [TestMethod]
    [DataRow(5.0)]
    [DataRow(20.0)]
    [DataRow(30.0)]
    public void A_driver_settles_at_the_gap_of_the_closed_form(double speedMps)
    {
        CarSample driver = Last(Parse($"leader.speed={speedMps}", "duration_s=400", "tick_s=0.05", "follower.count=1", "follower.initial_gap_m=30"))[1];

        Assert.AreEqual(EquilibriumM(speedMps), driver.GapM, 0.01);
        Assert.AreEqual(0, driver.GapErrorM, 0.01);
    }

    [TestMethod]
    public void Three_drivers_brake_and_recover_as_an_integration_of_the_model_does()
    {
        Scenario scenario = Parse();
        var simulation = new Simulation(scenario);

        // The gap and the speed of each driver in turn, by the midpoint rule at a tenth of the tick.
        double[] state = [.. Enumerable.Repeat<double[]>([EquilibriumM(25), 25], 3).SelectMany(driver => driver)];
        double[] Rates(double[] at, double timeS) => [.. Enumerable.Range(0, 3).SelectMany(IEnumerable<double> (i) =>
        {
            double speedMps = at[(2 * i) + 1], fasterMps = speedMps - (i == 0 ? scenario.Profile.At(timeS).SpeedMps : at[(2 * i) - 1]);
            double wantedM = LeastGapM + Math.Max(0, (speedMps * TimeGapS) + (speedMps * fasterMps / (2 * Math.Sqrt(AccelMps2 * BrakingMps2))));
            return [-fasterMps, AccelMps2 * (1 - Math.Pow(speedMps / DesiredMps, 4) - Math.Pow(wantedM / at[2 * i], 2))];
        })];
        double[] Along(double[] rates, double spanS) => [.. state.Zip(rates, (value, rate) => value + (rate * spanS))];

        double stepS = scenario.TickS / 10, worstM = 0;
        for (int step = 0; simulation.Step();)
        {
            for (; (step + 0.5) * stepS < simulation.TimeS; step++)
            {
                state = Along(Rates(Along(Rates(state, step * stepS), stepS / 2), (step + 0.5) * stepS), stepS);
            }

            for (int i = 0; i < 3 && simulation.TimeS >= 0; i++)
            {
                worstM = Math.Max(worstM, Math.Abs(simulation.Samples[i + 1].GapM - state[2 * i]));
            }
        }

        Console.WriteLine($"The gaps differ by up to {worstM:F4} m.");
        Assert.IsLessThan(0.1, worstM);
    }

    [TestMethod]
    public void A_driver_and_the_car_behind_owe_nothing_to_the_radio()
    {
        string[] mixed = ["platoon.law=ploeg", "platoon.tau_s=0.3", "follower.count=2", "follower.1.law=idm", "duration_s=20"];

        CarSample[] heard = Last(Parse(mixed)), unheard = Last(Parse([.. mixed, "network.loss=1"]));

        Assert.AreEqual((heard[1].PositionM, heard[2].PositionM, Mode.Cooperative), (unheard[1].PositionM, unheard[2].PositionM, unheard[2].Mode));
    }

    [TestMethod]
    public void Scale_cars_drive_behind_a_driver_and_their_guard_keeps_its_promise()
    {
        Scenario scenario = ScenarioLoader.Load(
            "scale-cars", ["duration_s=60", "follower.2.law=idm", "platoon.idm_headway_s=0.1", "platoon.idm_accel_mps2=2"]);

        var run = ScenarioText.Run(scenario);

        Assert.IsTrue(PlatoonCheck.Of(scenario) is { Safe: true, KeepsDriving: true });
        Assert.AreEqual((false, 0), (run.Contact, run.LatchedStops.Count));

        // ACC lets the driver pull out of sight, and its guard then counts on the two wheels being 4 % apart one way. They may be that far apart the other way.
        Assert.AreEqual(run.Leader.DistanceM, run.Cars[^1].DistanceM, 0.08 * run.Leader.DistanceM);
    }

    [TestMethod]
    public void Check_judges_the_loops_of_the_other_cars_and_not_the_string()
    {
        string[] mixed = ["platoon.law=ploeg", "platoon.tau_s=0.3", "follower.1.law=idm"];

        PlatoonCheck sound = PlatoonCheck.BesideRun(Parse(mixed)), unstable = PlatoonCheck.BesideRun(Parse([.. mixed, "follower.3.ploeg_kd=0.01"]));

        Assert.AreEqual((true, false, null), (sound.Ok, sound.IsAnalysed, sound.StringStable));
        Assert.AreEqual("2 3", string.Join(' ', sound.Followers.Select(follower => follower.Car.Id)));
        Assert.AreEqual(3, unstable.Findings.Single(finding => finding.Severity == Severity.Problem).Car);
    }

    [TestMethod]
    [DataRow(0, 0.81)]
    [DataRow(0.5, 0.68)]
    [DataRow(1, 0.73)]
    public void The_last_car_of_the_study_swings_as_the_manual_says(double share, double expected)
    {
        double OfSeed(int seed) =>
            ScenarioText.Run(ScenarioLoader.Load("mixed", [$"platoon.cooperative_share={share}", $"seed={seed}"])).Cars[^1].Ride.LeaderAmplification;

        Assert.AreEqual(expected, Enumerable.Range(1, share is 0 or 1 ? 1 : 8).Average(OfSeed), 0.01);
    }

    private static double EquilibriumM(double speedMps) => (LeastGapM + (speedMps * TimeGapS)) / Math.Sqrt(1 - Math.Pow(speedMps / DesiredMps, 4));

    private static Scenario Parse(params string[] settings) => ScenarioLoader.Parse(Text, "drivers.toml", settings);

    private static CarSample[] Last(Scenario scenario)
    {
        var simulation = new Simulation(scenario);
        simulation.Run([]);
        return simulation.Samples.ToArray();
    }
}
