namespace PlatoonNode.Sim.Studies.Comparing;

/// <summary>A column of the trace that runs are compared by.</summary>
internal sealed record Quantity(string Column, string Title, string Unit)
{
    public const int Speed = 0;
    public const int Gap = 1;

    public static IReadOnlyList<Quantity> All { get; } =
    [
        new("speed_mps", "Speed", "m/s"),
        new("gap_m", "Gap", "m"),
        new("gap_error_m", "Gap error", "m"),
        new("position_error_m", "Position error", "m"),
        new("accel_mps2", "Acceleration", "m/s²"),
        new("command_mps2", "Command", "m/s²"),
        new("duty", "Duty", "of the motor"),
        new("line_error_m", "Line error", "m"),
    ];
}

/// <summary>One car's samples in the order of time.</summary>
internal sealed class CarTrace
{
    public List<double> TimesS { get; } = [];

    /// <summary>In the order of <see cref="Quantity.All"/>.</summary>
    public List<float>[] Values { get; } = [.. Quantity.All.Select(_ => new List<float>())];

    /// <summary>On the straight line between two samples. It is NaN outside the run.</summary>
    public double At(int quantity, double timeS)
    {
        List<float> values = Values[quantity];
        int found = TimesS.BinarySearch(timeS);
        int after = ~found;
        return found >= 0 ? values[found]
            : after == 0 || after == values.Count ? double.NaN
            : double.Lerp(values[after - 1], values[after], (timeS - TimesS[after - 1]) / (TimesS[after] - TimesS[after - 1]));
    }
}
