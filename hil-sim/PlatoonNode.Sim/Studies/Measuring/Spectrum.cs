using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace PlatoonNode.Sim.Studies.Measuring;

/// <summary>One car's swing in speed at each tone of a <see cref="Multisine"/>.</summary>
/// <param name="Tones">The phasor in m/s, and those of the nearest empty bins.</param>
/// <param name="StrayShare">The share of the speed's variance that lies at none of the tones.</param>
internal sealed record Spectrum((Complex Swing, Complex[] Noise)[] Tones, double StrayShare)
{
    private const int NoiseBins = 10;

    public static Spectrum Of(double[] speedsMps, Multisine leader)
    {
        Complex[] bins = Array.ConvertAll(speedsMps, speedMps => new Complex(2 * speedMps / speedsMps.Length, 0));
        Fourier.Forward(bins, FourierOptions.NoScaling);
        HashSet<int> tones = [.. leader.Bins];
        double Power(int bin) => (bins[bin].Real * bins[bin].Real) + (bins[bin].Imaginary * bins[bin].Imaginary);
        Complex[] Noise(int tone) => [.. Enumerable.Range(tone - NoiseBins, (2 * NoiseBins) + 1)
            .Where(bin => bin > 0 && !tones.Contains(bin)).OrderBy(bin => Math.Abs(bin - tone)).Take(NoiseBins).Select(bin => bins[bin])];

        return new(
            [.. leader.Bins.Select(tone => (bins[tone], Noise(tone)))],
            1 - (leader.Bins.Sum(Power) / Enumerable.Range(1, bins.Length / 2).Sum(Power)));
    }
}
