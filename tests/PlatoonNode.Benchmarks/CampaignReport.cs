using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Tests.Campaigns;

namespace PlatoonNode.Benchmarks;

/// <summary>Tests the promise of `check`, that a platoon which it calls safe has no contact, and saves examples as scenario files.</summary>
internal sealed class CampaignReport(DirectoryInfo folder)
{
    /// <summary>The changes that one descent tries.</summary>
    private const int Steps = 400;

    /// <summary>The findings cost more than the verdict, so reasons are counted in only so many draws.</summary>
    private const int Explained = 500;

    private const int Examples = 3;

    private readonly Search _search = new(IsSafe);

    /// <summary>Returns the exit status, which is 1 after any contact, or if any guard was misled.</summary>
    public int Run(int runs, int descents, int firstSeed)
    {
        List<Entry> entries = Campaign.Run(runs, IsSafe, firstSeed);
        Trial[] trials = entries.Trials();
        PrintShares("ordinary", [.. entries.Where(entry => !entry.Unusual)]);
        PrintShares("unusual", [.. entries.Where(entry => entry.Unusual)]);
        PrintReasons(entries);
        Console.WriteLine($"\n{trials.Length:N0} runs: {trials.Sum(run => run.Cars):N0} cars, {trials.Sum(run => run.Faults):N0} faults, "
            + $"{trials.Sum(run => run.DurationS) / 3600:N1} hours. {trials.Count(run => run.Laps):N0} are on a track, and {trials.Count(run => run.Hostile):N0} have a hostile law. "
            + $"The guard cut a command in {trials.Count(run => run.Guarded):N0}.");
        PrintStops("ordinary runs with no fault", [.. trials.Where(run => run is { ShouldDrive: true, Faults: 0, Unusual: false })]);
        PrintStops("unusual runs with no fault", [.. trials.Where(run => run is { ShouldDrive: true, Faults: 0, Unusual: true })]);
        PrintStops("runs with faults", [.. trials.Where(run => run is { ShouldDrive: true, Faults: > 0 })]);
        PrintContacts(trials, "draw");

        // A quarter as many descents go for each bound that the audit watches.
        Search[] forBounds = [new(IsSafe, run => -run.ReserveUsed), new(IsSafe, run => -run.WitnessBeyondM)];
        Descent[] found =
        [
            .. _search.From(_search.Starts(trials).Take(descents), Steps),
            .. forBounds.SelectMany(search => search.From(search.Starts(trials).Take(descents / 4), Steps)),
        ];
        Console.WriteLine($"\nThe search made {found.Sum(descent => descent.Runs):N0} runs in {found.Length:N0} descents.");
        PrintContacts([.. found.Select(descent => descent.Closest)], "search");
        Console.WriteLine($"\nThat took {Environment.CpuUsage.TotalTime.TotalSeconds:N0} s of processor time.");
        return trials.Concat(found.Select(descent => descent.Closest)).Any(run => run.Failed || run.Misled) ? 1 : 0;
    }

    private static bool IsSafe(Scenario scenario) => PlatoonCheck.Of(scenario).Safe;

    private static string Name(VehicleModel model) => Keys.Model.Choices[(int)model];

    private static void PrintShares(string kind, Entry[] entries)
    {
        static string Share(IEnumerable<Entry> some) => $"{100.0 * some.Count(entry => entry.Trial is not null) / Math.Max(1, some.Count()):F1} %";
        static void Print(string name, IEnumerable<Entry> some) => Console.WriteLine(
            $"{name,-10}{some.Count(),9:N0}{Share(some),13}{Share(some.Where(entry => !entry.AtSafeGap)),16}{Share(some.Where(entry => entry.AtSafeGap)),17}"
            + $"{Share(some.Where(entry => !entry.HasFaults)),15}");

        Console.WriteLine($"{kind,-14}draws  called safe  at a drawn gap  at the safe gap  with no fault");
        foreach (var model in entries.GroupBy(entry => entry.Model).OrderBy(model => model.Key))
        {
            Print(Name(model.Key), model);
        }

        Print("all", entries);
    }

    private static void PrintReasons(List<Entry> entries)
    {
        Entry[] refused = [.. entries.Where(entry => entry.Trial is null).Take(Explained)];
        Console.WriteLine($"\nThe commonest reasons in the first {refused.Length:N0} draws that are not called safe. A draw may have several.");
        var reasons = refused.AsParallel().AsOrdered().SelectMany(entry => PlatoonCheck.Of(RandomPlatoon.Of(new Dice(entry.Seed)).Scenario).Findings
            .Where(finding => finding.Severity >= Severity.Hazard).Select(finding => $"{finding.State} ({Name(entry.Model)})").Distinct());
        foreach (var (reason, count) in reasons.CountBy(reason => reason).OrderByDescending(reason => reason.Value).Take(15))
        {
            Console.WriteLine($"{count,7:N0}  {reason}");
        }
    }

    private void PrintStops(string kind, Trial[] trials)
    {
        Trial[] stopped = [.. trials.Where(run => run.NeedlessStop is not null)];
        Console.WriteLine($"Needless stops: {stopped.Length:N0} of the {trials.Length:N0} {kind}. In {stopped.Count(run => run.Latched):N0} a stop latched.");
        foreach (var cause in stopped.GroupBy(run => run.NeedlessStop).OrderByDescending(cause => cause.Count()))
        {
            Console.WriteLine($"{cause.Count(),7:N0}  {cause.Key}: {string.Join(' ', cause.Take(Examples).Select(run => Save(run, "stop")))}");
        }
    }

    private void PrintContacts(Trial[] trials, string origin)
    {
        foreach (var model in trials.GroupBy(run => run.Model).OrderBy(model => model.Key))
        {
            Trial closest = model.MinBy(run => run.MinGapM)!;
            Console.WriteLine($"Least gap, {Name(model.Key)}: {closest.MinGapM:F3} m, in {Save(closest, $"closest-{origin}")}");
        }

        PrintWorst("The most of a reserve that a bound used", run => run.ReserveUsed, $"reserve-{origin}");
        PrintWorst("The most metres by which a witness passed the truth", run => run.WitnessBeyondM, $"witness-{origin}");
        Console.WriteLine($"Guards that were misled: {trials.Count(run => run.Misled):N0}.");
        Trial[] failed = [.. trials.Where(run => run.Failed)];
        Console.WriteLine($"Contact: {failed.Length:N0}.");
        Trial[] plain = [.. failed.GroupBy(run => run.Family).SelectMany(family => family.Take(Examples)).AsParallel().AsOrdered().Select(_search.Simplify)];
        foreach (Trial run in plain.OrderBy(run => run.Family, StringComparer.Ordinal))
        {
            Console.WriteLine($"  {Save(run, $"contact-{origin}")}  {run.MinGapM:F2} m: {run.Family}");
        }

        void PrintWorst(string what, Func<Trial, double> figure, string name) => Console.WriteLine($"{what}:" + string.Concat(
            trials.Where(run => double.IsFinite(figure(run))).OrderByDescending(figure).Take(Examples).Select(run => $"\n  {figure(run):F3} in {Save(run, name)}")));
    }

    private string Save(Trial trial, string name)
    {
        folder.Create();
        string path = Path.Combine(folder.ToString(), $"{name}-{trial.Dice.Seed}.toml");
        File.WriteAllText(path, RandomPlatoon.Of(trial.Dice).Toml);
        return path;
    }
}
