using System.Numerics;

namespace PlatoonNode.Model.Design.Strings;

/// <summary>One frequency, as a loop with this tick sees it.</summary>
internal readonly record struct Frequency(double Radps, double TickS)
{
    /// <summary>z − 1, without the rounding of that difference.</summary>
    public Complex Y { get; } = Complex.FromPolarCoordinates(2 * Math.Sin(Radps * TickS / 2), (Math.PI + (Radps * TickS)) / 2);

    /// <summary>The factor of a shift by so many ticks into the future.</summary>
    public Complex Z(double ticks = 1) => Complex.FromPolarCoordinates(1, ticks * Radps * TickS);
}
