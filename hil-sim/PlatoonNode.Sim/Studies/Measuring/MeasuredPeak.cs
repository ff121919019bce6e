using System.Numerics;

namespace PlatoonNode.Sim.Studies.Measuring;

/// <summary>The peak over frequency of one car's swing, divided by the largest swing among some others.</summary>
/// <param name="Gain">As in the analysis it is at least 1, which every car has at a frequency of 0.</param>
/// <param name="Least">The noise leaves room for a peak from this up to <paramref name="Most"/>.</param>
/// <param name="ClearToRadps">Up to here every tone stands clear of the noise.</param>
/// <param name="HiddenRadps">The slowest tone that noise hides although it has not died out. It may be infinite.</param>
internal sealed record MeasuredPeak(double Gain, double FrequencyRadps, double Least, double Most, double ClearToRadps, double HiddenRadps)
{
    /// <summary>Half of the noise's power moves an amplitude, so this is 3.5 standard deviations.</summary>
    private const double Coverage = 2.5;

    /// <summary>A tone whose gain is less certain than this, or whose input is twice as uncertain, is left out.</summary>
    private const double WidestMargin = 0.25;

    /// <summary>Far down a stable string most tones are all but gone. Under this share of the leader's, a tone's noise casts no doubt.</summary>
    private const double DeadShare = 0.1;

    /// <summary>Noise always leaves room for a peak a little over 1, so this much above it counts as none.</summary>
    private const double Resolution = 0.001;

    public double Uncertainty => Math.Max(Most - Gain, Gain - Least);

    /// <summary>Null where the noise leaves room for either answer.</summary>
    public bool? IsAtMostOne => Least > 1 + Resolution ? false : Most <= 1 + Resolution ? true : null;

    public static MeasuredPeak Of(Spectrum own, Spectrum[] others, Spectrum leaders, Multisine leader)
    {
        Tone At(int bin, int n)
        {
            // The ratio G = Y/X errs by (n_Y − G·n_X)/X. So noise that a car only passes on does no harm.
            var (input, output) = (others.Select(other => other.Tones[n]).MaxBy(tone => tone.Swing.Magnitude), own.Tones[n]);
            Complex gain = output.Swing / input.Swing;
            double Margin(IEnumerable<Complex> noise) => Coverage * Math.Sqrt(noise.Average(bin => Math.Pow(bin.Magnitude, 2))) / input.Swing.Magnitude;
            return new(leader.Radps(bin), gain.Magnitude, Margin(output.Noise.Zip(input.Noise, (y, x) => y - (gain * x))), Margin(input.Noise),
                HasDiedOut: output.Swing.Magnitude < DeadShare * leaders.Tones[n].Swing.Magnitude);
        }

        Tone[] tones = [.. leader.Bins.Select(At)];
        double clearToRadps = tones.TakeWhile(tone => tone.IsClear).Select(tone => tone.Radps).LastOrDefault();
        double most = tones.Where(tone => tone.IsClear && !tone.HasDiedOut).Select(tone => tone.Gain + tone.Margin).Append(1).Max();
        double hiddenRadps = tones.Where(tone => !tone.IsClear && !tone.HasDiedOut).Select(tone => tone.Radps).Append(double.PositiveInfinity).First();

        // The highest reading of many is the one that noise has lifted most. The highest lower bound has no such bias.
        var (best, top) = tones.Index().MaxBy(tone => tone.Item.IsClear ? tone.Item.Gain - tone.Item.Margin : 0);
        if (!top.IsClear || top.Gain <= 1)
        {
            return new(1, 0, 1, most, clearToRadps, hiddenRadps);
        }

        var (peak, radps) = best > 0 && best < tones.Length - 1 ? Vertex(tones[best - 1], top, tones[best + 1]) : (top.Gain, top.Radps);

        // A peak that lies far above its nearest tone is too sharp for a parabola, so the lift counts as doubt too.
        return new(peak, radps, Math.Max(1, top.Gain - top.Margin), Math.Max(most, peak + top.Margin + peak - top.Gain), clearToRadps, hiddenRadps);
    }

    /// <summary>The top of the parabola y = b·x + a·x² through three tones, with x = ω − ω_top and y = ln(gain / gain_top).</summary>
    private static (double Gain, double Radps) Vertex(Tone below, Tone top, Tone above)
    {
        double Slope(Tone tone) => Math.Log(tone.Gain / top.Gain) / (tone.Radps - top.Radps);
        double a = (Slope(above) - Slope(below)) / (above.Radps - below.Radps);
        double b = Slope(above) - (a * (above.Radps - top.Radps));
        return below.IsClear && above.IsClear && Math.Max(below.Gain, above.Gain) < top.Gain
            ? (top.Gain * Math.Exp(-b * b / (4 * a)), top.Radps - (b / (2 * a)))
            : (top.Gain, top.Radps);
    }

    private readonly record struct Tone(double Radps, double Gain, double Margin, double InputMargin, bool HasDiedOut)
    {
        public bool IsClear => InputMargin < 2 * WidestMargin && Margin < WidestMargin * Math.Max(1, Gain);
    }
}
