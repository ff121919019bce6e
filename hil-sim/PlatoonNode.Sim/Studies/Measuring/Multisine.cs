using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Studies.Measuring;

/// <summary>
/// The leader's speed for a measurement: a cruise plus many small sinusoids, so that one run tries every frequency.
/// Each tone fits an odd number of times into the window. That leaves empty bins beside it, which show what a linear, settled platoon would not do.
/// </summary>
internal sealed class Multisine
{
    /// <summary>The least lengths of the window. Scale cars have noisy sensors, and four times as long halves the noise in each bin.</summary>
    private const double RoadWindowS = 500;
    private const double ScaleWindowS = 2000;
    private const int FewestWindowTicks = 4096;

    /// <summary>Of the scenario's top speed, for which the gaps and the guard were chosen. The swing stays under that speed.</summary>
    private const double CruiseShare = 0.75;
    private const double SwingShare = 0.2;

    /// <summary>The most that a car with the usual lag needs in order to copy the leader.</summary>
    private const double CommandMps2 = 1;
    private const double UsualLagS = 0.3;

    private readonly Scenario _scenario;
    private readonly double[] _swingMps;

    public Multisine(Scenario scenario)
    {
        _scenario = scenario;
        WindowTicks = WindowTicksOf(scenario);
        CruiseMps = CruiseShare * scenario.Profile.TopSpeedMps;

        // Beacons cannot carry a swing above half their rate. Scale cars are noisy, so fewer tones share their swing.
        var (first, step) = scenario.Model == VehicleModel.ScaleCar ? (21, 1.2) : (1, 1.06);
        List<int> bins = [];
        for (int bin = first; bin < 0.45 * WindowTicks / scenario.BeaconTicks; bin = Math.Max(bin + 2, (int)(bin * step) | 1))
        {
            bins.Add(bin);
        }

        Bins = bins;

        // Slow tones are alike in speed, and quick ones in command. Phases of n² radians keep the tones from peaking together.
        double roomMps = SwingShare * scenario.Profile.TopSpeedMps, cornerRadps = Math.Max(1, CommandMps2 / roomMps);
        var wave = new Complex[WindowTicks];
        foreach (var (n, bin) in bins.Index())
        {
            wave[bin] = Complex.FromPolarCoordinates(1 / (double.Hypot(cornerRadps, Radps(bin)) * double.Hypot(1, UsualLagS * Radps(bin))), (double)n * n);
        }

        Complex[] command = [.. wave.Select((tone, bin) => tone * new Complex(0, -Radps(bin)) * new Complex(1, -UsualLagS * Radps(bin)))];
        Fourier.Forward(wave, FourierOptions.NoScaling);
        Fourier.Forward(command, FourierOptions.NoScaling);
        double peak = wave.Max(value => Math.Abs(value.Real));
        double scale = Math.Min(roomMps / peak, CommandMps2 / command.Max(value => Math.Abs(value.Real)));
        _swingMps = Array.ConvertAll(wave, value => scale * value.Real);
        SwingMps = scale * peak;
    }

    public int WindowTicks { get; }

    /// <summary>Before the window. The swing fades in during the first quarter of them.</summary>
    public int SettlingTicks => WindowTicks / 4;

    /// <summary>How many times each tone fits into the window, in rising order.</summary>
    public IReadOnlyList<int> Bins { get; }

    public double CruiseMps { get; }

    /// <summary>The most by which the leader's speed leaves the cruise, at full size.</summary>
    public double SwingMps { get; }

    public static int TicksOf(Scenario scenario) => WindowTicksOf(scenario) / 4 * 5;

    public double Radps(int bin) => Math.Tau * bin / (WindowTicks * _scenario.TickS);

    /// <summary>The same cars and radio behind this leader: in place, on a straight road, with no event and no fault.</summary>
    /// <param name="size">The share of the full swing.</param>
    public Scenario Experiment(double size)
    {
        // With its corners between the ticks, a leader with no lag tells the acceleration of this instant, and not that of half a tick later.
        double offsetTicks = _scenario.LeaderTauS > 0 ? 0 : 0.5;
        (double, double) Point(int tick)
        {
            double fade = (1 - Math.Cos(Math.PI * Math.Min(1, 4.0 * tick / SettlingTicks))) / 2;
            return ((tick + offsetTicks) * _scenario.TickS, CruiseMps + (size * fade * _swingMps[tick % WindowTicks]));
        }

        int ticks = SettlingTicks + WindowTicks;
        return _scenario with
        {
            Profile = new SpeedProfile([.. Enumerable.Range(0, ticks + 2).Select(Point)]),
            DurationS = ticks * _scenario.TickS,
            Cars = [.. _scenario.Cars.Select(car => car with { InitialGapM = null, InitialSpeedMps = null })],
            Track = null,
            Events = [],
            Faults = [],
        };
    }

    private static int WindowTicksOf(Scenario scenario) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(
            FewestWindowTicks, (scenario.Model == VehicleModel.ScaleCar ? ScaleWindowS : RoadWindowS) / scenario.TickS));
}
