using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>How long a scenario's stall faults can keep a car from its next tick.</summary>
internal static class Stalls
{
    // The spread of the cut-off's timer, from boards/README.md.
    public const double Earliest = 0.81;
    public const double Latest = 1.17;

    /// <summary>Where ticks are lost at random, a run of them is not allowed for if its chance during the fault is under this.</summary>
    private const double Rare = 1e-3;

    /// <summary>The longest that a scale car's outputs can hold.</summary>
    public static double LongestHoldS(Scenario scenario) => Latest * CutOffS(scenario);

    /// <summary>Whether the car can go without a tick for long enough to trip the cut-off.</summary>
    public static bool AreLong(Scenario scenario, int id) => LongestS(scenario, id) + scenario.TickS > Earliest * CutOffS(scenario);

    /// <summary>Stalls that overlap or touch count as one.</summary>
    public static double LongestS(Scenario scenario, int id)
    {
        double longestS = 0;
        double sumS = 0;
        double endS = double.NegativeInfinity;
        foreach (FaultSpec stall in scenario.Faults.Where(fault => fault.Kind == FaultKind.Stall && (fault.Vehicle ?? id) == id).OrderBy(fault => fault.AtS))
        {
            sumS = (stall.AtS < endS + (2 * scenario.TickS) ? sumS : 0) + (LostTicks(scenario, stall) * scenario.TickS);
            endS = Math.Max(endS, stall.EndS);
            longestS = Math.Max(longestS, sumS);
        }

        return longestS;
    }

    private static double CutOffS(Scenario scenario) => NodeConfig.CutOffTicks((int)Units.ToUs(scenario.TickS)) * scenario.TickS;

    private static double LostTicks(Scenario scenario, FaultSpec stall)
    {
        const double Rounding = 1e-6;
        double spanS = Math.Min(stall.EndS, scenario.DurationS) - stall.AtS;
        double all = spanS < 0 ? 0 : Math.Max(1, Math.Ceiling((spanS / scenario.TickS) - Rounding));
        return stall.Size < 1 && all > 0 ? Math.Min(all, Math.Ceiling((Math.Log(Rare / all) / Math.Log(stall.Size)) - Rounding)) : all;
    }
}
