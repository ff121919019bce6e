using System.Numerics;

namespace PlatoonNode.Model.Design.Strings;

/// <summary>
/// What a range sensor's samples make of the car ahead: an alpha-beta filter with a double pole at z = θ.
/// With θ = 0 the gap is the sample, and the prompt speed is the slope of a parabola through the last three.
/// </summary>
/// <param name="Prompt">The speed is corrected for the filter's lag.</param>
internal sealed record RangeFilter(double PeriodS, double Theta, bool Prompt)
{
    /// <summary>Behind a steady acceleration, the gap is short by that times this.</summary>
    public double GapShortfallS2 => Theta * Theta * PeriodS / Beta;

    /// <summary>The same for the speed.</summary>
    public double SpeedShortfallS => Prompt ? 0 : LagPerS * PeriodS / Beta;

    private double Beta => (1 - Theta) * (1 - Theta) / PeriodS;

    /// <summary>Behind a steady acceleration, the filter's speed is short by this times its residual.</summary>
    private double LagPerS => ((1 - (Theta * Theta)) / PeriodS) - (Beta / 2);

    /// <summary>The position and the speed that it finds, for a unit swing in the position of the car ahead.</summary>
    public (Complex Position, Complex Speed) At(in Frequency frequency)
    {
        Complex y = (PeriodS == frequency.TickS ? frequency : new Frequency(frequency.Radps, PeriodS)).Y;
        Complex summed = y / ((y + 1 - Theta) * (y + 1 - Theta));
        Complex residual = summed * y;
        return (1 - (Theta * Theta * residual), (Beta * (y + 1) * summed) + (Prompt ? LagPerS * residual : 0));
    }
}
