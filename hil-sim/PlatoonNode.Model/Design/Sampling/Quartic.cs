using System.Numerics;

namespace PlatoonNode.Model.Design.Sampling;

/// <summary>
/// C0 + C1·y + C2·y² + C3·y³ + C4·y⁴, where y = z − 1. A short tick crowds a loop's poles around z = 1,
/// and coefficients of the powers of z would lose them to rounding.
/// </summary>
internal readonly record struct Quartic(double C0, double C1, double C2, double C3, double C4 = 0)
{
    /// <summary>The value at z = 0.</summary>
    public double AtOrigin => C0 - C1 + C2 - C3 + C4;

    /// <summary>z⁴·c(1/z): the roots mirrored in the unit circle.</summary>
    public Quartic Mirrored => new(C0, (4 * C0) - C1, (6 * C0) - (3 * C1) + C2, (4 * C0) - (3 * C1) + (2 * C2) - C3, AtOrigin);

    /// <summary>c(z)/z, for a quartic that has a root at z = 0.</summary>
    public Quartic OverZ => new(C0, C1 - C0, C2 - C1 + C0, C3 - C2 + C1 - C0);

    /// <summary>Whether all roots have |z| &lt; 1: Routh and Hurwitz's test after z = (1 + s)/(1 − s).</summary>
    public bool IsStable
    {
        get
        {
            double s4 = (16 * C4) - (8 * C3) + (4 * C2) - (2 * C1) + C0;
            double s3 = ((8 * C3) - (8 * C2) + (6 * C1) - (4 * C0)) / s4;
            double s2 = ((4 * C2) - (6 * C1) + (6 * C0)) / s4;
            double s1 = ((2 * C1) - (4 * C0)) / s4;
            double s0 = C0 / s4;
            return s0 > 0 && s1 > 0 && s3 > 0 && s1 * s2 * s3 > (s0 * s3 * s3) + (s1 * s1);
        }
    }

    public Complex At(Complex y) => C0 + (y * (C1 + (y * (C2 + (y * (C3 + (y * C4)))))));

    /// <summary>This plus a multiple of another.</summary>
    public Quartic Plus(double factor, in Quartic other) =>
        new(C0 + (factor * other.C0), C1 + (factor * other.C1), C2 + (factor * other.C2), C3 + (factor * other.C3), C4 + (factor * other.C4));

    public Quartic Times(double factor) => default(Quartic).Plus(factor, this);

    /// <summary>(y + offset)·c, for a c of the third degree at most.</summary>
    public Quartic TimesYPlus(double offset) => new Quartic(0, C0, C1, C2, C3).Plus(offset, this);

    /// <summary>c(r·z): the roots divided by r.</summary>
    public Quartic Stretched(double r)
    {
        double shift = r - 1;
        return new(
            C0 + (shift * (C1 + (shift * (C2 + (shift * (C3 + (shift * C4))))))),
            r * (C1 + (shift * ((2 * C2) + (shift * ((3 * C3) + (4 * shift * C4)))))),
            r * r * (C2 + (shift * ((3 * C3) + (6 * shift * C4)))),
            r * r * r * (C3 + (4 * shift * C4)),
            r * r * r * r * C4);
    }
}
