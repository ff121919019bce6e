using System.Numerics;

namespace PlatoonNode.Model.Design.Strings;

/// <summary>
/// What carrying a packet forward makes of a neighbour's sinusoid, at that same frequency: the means of e^(−jω·age) times 1, age and age²/2.
/// The last two are the same for a jerk, which is carried only so far.
/// </summary>
internal readonly record struct Ageing(Complex Held, Complex Linear, Complex Quadratic, Complex JerkLinear, Complex JerkQuadratic);

/// <summary>How old the newest packet from a neighbour is when the law uses it: the share of ticks at each age.</summary>
internal sealed class PacketAges
{
    private readonly List<(double AgeS, double Share)> _ages = [];
    private readonly double _longestJerkS;

    /// <param name="sharedTicks">All cars tick at the same instants. Otherwise the ages are averaged over the cars' phases.</param>
    /// <param name="arrived">The chance that a packet has arrived by a given age. Each packet's fate is taken to be its own.</param>
    public PacketAges(double tickS, int ticksPerBeacon, double timeoutS, double longestJerkS, bool sharedTicks, Func<double, double> arrived)
    {
        _longestJerkS = longestJerkS;
        double[] offsets = sharedTicks ? [0] : [0.125, 0.375, 0.625, 0.875];
        foreach (double offset in offsets)
        {
            for (int phase = 0; phase < ticksPerBeacon; phase++)
            {
                // A packet is the one in use if it has arrived and no newer one has.
                double noNewer = 1.0 / (offsets.Length * ticksPerBeacon);
                for (int ticks = phase; (ticks + offset) * tickS <= timeoutS + 1e-9 && noNewer > 1e-12; ticks += ticksPerBeacon)
                {
                    double ageS = (ticks + offset) * tickS;
                    double share = noNewer * arrived(ageS);
                    if (share > 0)
                    {
                        _ages.Add((ageS, share));
                        noNewer -= share;
                        FreshShare += share;
                    }
                }
            }
        }
    }

    /// <summary>The share of ticks that have a packet within the timeout.</summary>
    public double FreshShare { get; }

    public Ageing At(double frequencyRadps)
    {
        Complex held = 0, linear = 0, quadratic = 0, jerkLinear = 0, jerkQuadratic = 0;
        foreach (var (ageS, share) in _ages)
        {
            var late = Complex.FromPolarCoordinates(share / FreshShare, -frequencyRadps * ageS);
            double jerkS = Math.Min(ageS, _longestJerkS);
            held += late;
            linear += late * ageS;
            quadratic += late * (ageS * ageS / 2);
            jerkLinear += late * jerkS;
            jerkQuadratic += late * (jerkS * jerkS / 2);
        }

        return new(held, linear, quadratic, jerkLinear, jerkQuadratic);
    }
}
