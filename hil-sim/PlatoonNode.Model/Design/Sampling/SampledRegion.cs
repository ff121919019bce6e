namespace PlatoonNode.Model.Design.Sampling;

/// <summary>The gains kp and kv at which a sampled loop is stable, with all else as it is.</summary>
internal static class SampledRegion
{
    private const int Columns = 48;
    private const int Rows = 24;

    /// <summary>A polygon, cut off at the given bounds: along the least stable kv of each kp, and back along the greatest.</summary>
    public static (double Kp, double Kv)[] Outline(SampledLoop loop, double mostKp, double leastKv, double mostKv)
    {
        List<(double, double)> lower = [], upper = [];
        double stepKv = (mostKv - leastKv) / Rows;
        for (int column = 0; column <= Columns; column++)
        {
            double kp = mostKp * Math.Max(column, 0.01) / Columns;
            bool IsStable(double kv) => (loop with { Loop = loop.Loop with { Gains = loop.Loop.Gains with { Kp = kp, Kv = kv } } }).IsStable();
            double[] stable = [.. Enumerable.Range(0, Rows + 1).Select(row => leastKv + (row * stepKv)).Where(IsStable)];
            if (stable.Length > 0)
            {
                lower.Add((kp, Math.Max(leastKv, Edge(stable[0], -stepKv, IsStable))));
                upper.Add((kp, Math.Min(mostKv, Edge(stable[^1], stepKv, IsStable))));
            }
        }

        upper.Reverse();
        return [.. lower, .. upper];
    }

    /// <summary>The last stable kv within one step of a stable one.</summary>
    private static double Edge(double kv, double stepKv, Func<double, bool> isStable)
    {
        for (int turn = 0; turn < 7; turn++)
        {
            stepKv /= 2;
            kv += isStable(kv + stepKv) ? stepKv : 0;
        }

        return kv;
    }
}
