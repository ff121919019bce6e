using System.Collections.Concurrent;
using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>One draw of a campaign. It has a trial only if it was called safe.</summary>
internal sealed record Entry(int Seed, VehicleModel Model, bool Unusual, bool AtSafeGap, bool HasFaults, Trial? Trial);

/// <summary>Tests the promise of a verdict on random platoons. The result does not depend on the number of cores.</summary>
internal static class Campaign
{
    /// <summary>Draws from <paramref name="firstSeed"/> on until <paramref name="runs"/> platoons have been called safe, and runs those.</summary>
    public static List<Entry> Run(int runs, Func<Scenario, bool> isSafe, int firstSeed = 1)
    {
        List<Entry> entries = [];
        for (int left = runs; left > 0;)
        {
            // The seeds are dealt one by one. With a block each, a core would wait until the blocks before its own had been read.
            var seeds = Partitioner.Create(Enumerable.Range(firstSeed + entries.Count, left), EnumerablePartitionerOptions.NoBuffering);
            Entry[] batch = [.. seeds.AsParallel().AsOrdered().Select(seed => Enter(seed, isSafe))];
            entries.AddRange(batch);
            left -= batch.Count(entry => entry.Trial is not null);
        }

        return entries;
    }

    public static Trial[] Trials(this List<Entry> entries) => [.. entries.Select(entry => entry.Trial).OfType<Trial>()];

    private static Entry Enter(int seed, Func<Scenario, bool> isSafe)
    {
        Draw draw = RandomPlatoon.Of(new Dice(seed));
        return new(seed, draw.Scenario.Model, draw.Unusual, draw.AtSafeGap, draw.Scenario.Faults.Count > 0, isSafe(draw.Scenario) ? Trial.Of(draw) : null);
    }
}
