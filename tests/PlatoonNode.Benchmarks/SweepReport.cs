using PlatoonNode.Sim.Tests.Campaigns;

namespace PlatoonNode.Benchmarks;

/// <summary>Prints a <see cref="FaultSweep"/>: the least gap of each platoon under each law.</summary>
internal static class SweepReport
{
    /// <summary>Returns the exit status, which is 1 after any contact.</summary>
    public static int Run(int moments, bool pairs, double? gapM)
    {
        Strike[] strikes = pairs ? FaultSweep.Pairs(moments) : FaultSweep.Singles(moments, gapM);
        foreach (var alike in strikes.GroupBy(strike => (strike.Platoon, strike.Law)))
        {
            Strike closest = alike.MinBy(strike => strike.MinGapM)!;
            Console.WriteLine($"{closest.Platoon}, {closest.Law}: {alike.Count(strike => strike.Contact):N0} of {alike.Count():N0} touch. "
                + $"The least gap is {closest.MinGapM:F3} m, with {closest.Settings.Trim()}");
        }

        Console.WriteLine($"Contact: {strikes.Count(strike => strike.Contact):N0} of {strikes.Length:N0} runs.");
        return Array.Exists(strikes, strike => strike.Contact) ? 1 : 0;
    }
}
