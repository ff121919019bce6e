using System.Globalization;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks.Tests.Laws;

/// <summary>The figures of docs/laws.md that need SUMO's reference runs. Each test prints what it measured.</summary>
[TestClass]
public sealed class ReferenceTests
{
    private const string Limits = "platoon.max_accel_mps2=2.5 platoon.max_braking_mps2=9";

    private static readonly double[] s_tableOneLagsS = [0.40, 0.55, 0.32, 0.44, 0.38, 0.51, 0.29];

    [TestMethod]
    [DataRow("sinusoid", "", 0.01)]
    [DataRow("braking", "", 0.03)]
    [DataRow("sinusoid", "network.delay_s=0.1", 0.08)]
    [DataRow("braking", "network.delay_s=0.1", 0.45)]
    [DataRow("sinusoid", "network.delay_s=0.1 platoon.headway_s=0.5", 0.01)]
    [DataRow("braking", "network.delay_s=0.1 platoon.headway_s=0.5", 0.03)]
    [DataRow("sinusoid", Limits, 0.01)]
    [DataRow("braking", Limits, 0.07)]
    [DataRow("braking", Limits + " network.delay_s=0.1 platoon.headway_s=0.5", 0.03)]
    public void Commands_fed_forward_hold_unlike_cars_this_close(string leader, string settings, double mostM)
    {
        var drive = new Drive(Platoon(leader, "unlike", $"platoon.feedforward=command platoon.epsilon=3 platoon.gap_m=5 {settings}"));

        double errorM = PeakGapErrorM(drive);
        Console.WriteLine($"{leader} {settings}: {errorM:F4} m, commands up to {Cars.Max(car => Moving(drive, car).Max(sample => Math.Abs(sample.CommandMps2))):F1} m/s²");
        Assert.IsLessThan(mostM, errorM);
    }

    [TestMethod]
    [DataRow("path", "sinusoid", 0.389, 0.02)]
    [DataRow("path", "braking", 3.04, 0.15)]
    [DataRow("ploeg", "sinusoid", 0.327, 0.02)]
    [DataRow("ploeg", "braking", 1.80, 0.15)]
    public void The_usual_laws_have_their_known_errors_on_unlike_cars(string law, string leader, double expectedM, double toleranceM)
    {
        double errorM = PeakGapErrorM(new Drive(Platoon(leader, "unlike", $"platoon.law={law} {Limits}")));

        Console.WriteLine($"{law} {leader}: {errorM:F4} m");
        Assert.AreEqual(expectedM, errorM, toleranceM);
    }

    [TestMethod]
    [DataRow("path", "alike")]
    [DataRow("path", "unlike")]
    [DataRow("ploeg", "alike")]
    [DataRow("ploeg", "unlike")]
    [DataRow("acc", "alike")]
    public void Every_gap_matches_SUMO_within_2_cm_on_the_sinusoid_and_15_cm_in_braking(string law, string cars)
    {
        double sinusoidM = Mismatches(law, cars, "sinusoid").Max(row => row.MismatchM);
        var braking = Mismatches(law, cars, "braking");
        double movingM = braking.Where(row => row.LeaderMps >= 1).Max(row => row.MismatchM);

        Console.WriteLine($"{law} {cars}: sinusoid {sinusoidM:F4} m; braking {movingM:F3} m, and {braking.Max(row => row.MismatchM):F3} m with the standstill");
        Assert.IsLessThan(0.02, sinusoidM);
        Assert.IsLessThan(0.15, movingM);
    }

    private static IEnumerable<int> Cars => Enumerable.Range(1, s_tableOneLagsS.Length);

    /// <summary>Until the leader falls below 1 m/s.</summary>
    private static IEnumerable<Sim.Engine.CarSample> Moving(Drive drive, int car) =>
        drive.Samples(0).TakeWhile(leader => leader.Car.SpeedMps >= 1).Zip(drive.Samples(car), (_, own) => own.Car);

    private static double PeakGapErrorM(Drive drive) => Cars.Max(car => Moving(drive, car).Max(sample => Math.Abs(sample.GapErrorM)));

    private static (double LeaderMps, double MismatchM)[] Mismatches(string law, string cars, string leader)
    {
        const int FirstGap = 9, TicksPerRow = 10;
        double[][] rows =
        [
            .. File.ReadLines(Repository.SharedFile($"reference/plexe/{law}-{cars}-{leader}.csv")).Skip(1)
                .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];
        var drive = new Drive(Platoon(leader, cars, $"platoon.law={law} {Limits}"));
        double[][] gapsM = [.. Cars.Select(car => drive.Samples(car).Select(sample => sample.Car.GapM).ToArray())];
        return [.. rows.Select((row, i) => (row[1], gapsM.Select((ours, car) => Math.Abs(ours[TicksPerRow * i] - row[FirstGap + car])).Max()))];
    }

    private static Scenario Platoon(string leader, string cars, string settings) => ScenarioLoader.Parse(
        $"""
        [platoon]
        no_reverse = true
        [leader]
        speed_file = '{Repository.SharedFile($"reference/plexe/leader-{leader}.csv")}'
        speed_column = "speed_mps"
        tau_s = 0.5
        {string.Concat(s_tableOneLagsS.Select(tauS => $"[[follower]]\ntau_s = {(cars == "alike" ? 0.5 : tauS)}\n"))}
        """,
        nameof(ReferenceTests),
        settings.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
