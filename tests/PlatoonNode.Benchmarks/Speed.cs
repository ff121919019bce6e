using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Tests;

namespace PlatoonNode.Benchmarks;

/// <summary>The simulator's speed and memory as a user meets them: whole processes, with the real firmware and real packets in the loop.</summary>
internal static class Speed
{
    private const string Platoon = """
        tick_s = 0.01
        [platoon]
        topology = "PLF"
        gap_m = 20
        [[follower]]
        tau_s = 0.4
        epsilon = 3
        """;

    private const string PapersLeader = "leader.speed=[[0, 10], [3, 10], [15, 22]]";

    private const string Authenticated = "network.authenticate=true";

    /// <param name="tool">The `platoon` to time. Without it, the one built with this benchmark, which is not compiled ahead of time.</param>
    /// <param name="baseline">Another `platoon`, such as the last release, to time on the 1,000 cars and the scale cars.</param>
    /// <param name="cycle">A drive cycle's speed file.</param>
    public static int Run(FileInfo? tool, FileInfo? baseline, FileInfo? cycle)
    {
        using var folder = new ScratchFolder();
        string file = folder.Write("platoon.toml", Platoon);
        string[] platoon = tool is null ? ["dotnet", Path.Combine(AppContext.BaseDirectory, "platoon.dll")] : [tool.FullName];
        Job Line(string name, int cars, params string[] overrides) => Simulate(name, platoon, file, [$"follower.count={cars - 1}", .. overrides]);

        Job thousand = Line("1,000 cars, 60 s", 1000, PapersLeader, "duration_s=60");
        Job oneThread = thousand with { Name = $"{thousand.Name}, one thread", Threads = 1 };
        Job scaleCars = Simulate("`scale-cars`: 6 cars, 600 s, authenticated", platoon, "scale-cars", []);
        List<Job> jobs =
        [
            thousand,
            oneThread,
            Line("1,000 cars, 60 s, authenticated", 1000, PapersLeader, "duration_s=60", Authenticated),
            Line("10,000 cars, 60 s", 10_000, PapersLeader, "duration_s=60"),
            Line("1,000 cars, 600 s", 1000, PapersLeader, "duration_s=600"),
            scaleCars,
        ];
        if (cycle is not null)
        {
            string leader = $"leader.speed_file={cycle.FullName}";
            jobs.Add(Line($"8 cars, {cycle.Name}", 8, leader));
            jobs.Add(Line($"8 cars, {cycle.Name}, authenticated", 8, leader, Authenticated));
        }

        (Job Ours, Job Baseline)[] pairs = baseline is null ? [] : Array.ConvertAll([thousand, scaleCars], job =>
            (job, job with { Name = $"{job.Name}, baseline", Command = [baseline.FullName, .. job.Command[platoon.Length..]] }));
        jobs.AddRange(pairs.Select(pair => pair.Baseline));
        Job? sumo = Sumo.IsInstalled ? thousand with { Name = "SUMO CACC, 1,000 cars, 60 s", Command = Sumo.Command(folder, 1000, 60) } : null;
        if (sumo is not null)
        {
            jobs.Add(sumo);
        }

        Console.WriteLine($"The median of {Timed.Repeats} rounds on {Environment.ProcessorCount} cores. This takes a few minutes.\n");
        Dictionary<Job, Timed> times = Timed.Median(folder.Root, jobs);
        Console.WriteLine("| run | time, s | million car-steps a second | peak memory, MB |\n|---|---|---|---|");
        foreach (Job job in jobs)
        {
            Timed run = times[job];
            Console.WriteLine($"| {job.Name} | {run.Seconds:F2} | {job.CarSteps / run.Seconds / 1e6:F2} | {run.PeakBytes / 1e6:F0} |");
        }

        double Ratio(Job job, Job other) => times[job].Seconds / times[other].Seconds;
        Console.WriteLine(sumo is null
            ? "\nSUMO was skipped: there is no `sumo` on the PATH."
            : $"\n{Ratio(sumo, thousand):F1} times SUMO's speed, and {Ratio(sumo, oneThread):F1} times on one thread. "
                + $"SUMO ended with {Sumo.CarsDriven(folder):N0} cars on the road.");
        foreach (var (ours, theirs) in pairs)
        {
            Console.WriteLine($"{ours.Name}: {Ratio(ours, theirs):F2} of the baseline's time.");
        }

        return 0;
    }

    private static Job Simulate(string name, string[] platoon, string nameOrPath, string[] overrides)
    {
        Scenario scenario = ScenarioLoader.Load(nameOrPath, overrides);
        return new(
            name,
            scenario.Cars.Count * scenario.DurationS / scenario.TickS,
            [.. platoon, "run", nameOrPath, "--no-trace", "--no-report", .. overrides.SelectMany(setting => new[] { "--set", setting })]);
    }
}
