namespace PlatoonNode.Sim.Checks;

/// <summary>Numbers and lists of cars as the checks' messages give them.</summary>
internal static class Wording
{
    private const int MostRanges = 12;

    /// <summary>"0-4, 6, 5, 7-999", cut short where even that is long.</summary>
    public static string Cars(IReadOnlyList<int> cars)
    {
        List<string> ranges = [];
        int first = 0;
        while (first < cars.Count && ranges.Count < MostRanges)
        {
            int last = first;
            while (last + 1 < cars.Count && cars[last + 1] == cars[last] + 1)
            {
                last++;
            }

            last = last == first + 1 ? first : last;
            ranges.Add(last == first ? $"{cars[first]}" : $"{cars[first]}-{cars[last]}");
            first = last + 1;
        }

        return string.Join(", ", ranges) + (first < cars.Count ? $" and {cars.Count - first} more" : "");
    }

    /// <summary>An upper limit to three figures, rounded down so that the printed value is itself allowed.</summary>
    public static string AtMost(double limit) => Rounded(limit, Math.Floor);

    /// <summary>A lower limit, rounded up likewise.</summary>
    public static string AtLeast(double limit) => Rounded(limit, Math.Ceiling);

    /// <summary>With as many decimals as it takes to tell a radius from 1.</summary>
    public static string Radius(double radius, int leastDecimals = 3)
    {
        double decimals = 1 - Math.Floor(Math.Log10(Math.Abs(radius - 1)));
        return radius.ToString($"F{(decimals > 10 ? leastDecimals : (int)Math.Clamp(decimals, leastDecimals, 8))}", null);
    }

    /// <summary>An amplification, which a long string can take past the range of a double.</summary>
    public static string Factor(double factor) => factor switch
    {
        < 100 => $"{factor:F3}",
        <= double.MaxValue => $"{factor:0.0e0}",
        _ => "over 1e308",
    };

    private static string Rounded(double value, Func<double, double> round)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return $"{value}";
        }

        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 2);
        return $"{round(Math.Round(value / unit, 9)) * unit:0.#########}";
    }
}
