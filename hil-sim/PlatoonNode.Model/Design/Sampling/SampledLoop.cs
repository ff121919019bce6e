namespace PlatoonNode.Model.Design.Sampling;

/// <summary>A car's own loop as it really runs: one command a tick, held, and late by the actuator's delay.</summary>
internal sealed record SampledLoop(CarLoop Loop, double TickS, double DelayS)
{
    /// <summary>The searches for the longest tick and delay stop here.</summary>
    public const double SearchLimitS = 10;

    /// <summary>The search for a tick that would do starts here.</summary>
    public const double ShortestTickS = 0.001;

    /// <summary>The car takes for its acceleration the one that it will have after the delay, as a scale car's observer does.</summary>
    public bool Foresees { get; init; }

    /// <summary>α, the share of the way that a filtered command goes in a tick: u[k] = u[k−1] + α·(wanted − u[k−1]). It is 1 with no filter.</summary>
    public double FilterStep => TickS / Math.Max(TickS, Loop.FilterS);

    public bool IsStable()
    {
        var (shift, upper, lower) = Characteristic(Plant());
        return RootsInsideUnitCircle(shift, upper, lower);
    }

    /// <summary>The largest |z| among the poles: what remains of an error after each tick. Below 1 exactly when the loop is stable.</summary>
    public double SpectralRadius()
    {
        var (shift, upper, lower) = Characteristic(Plant());
        bool Encloses(double radius) => RootsInsideUnitCircle(shift, upper.Stretched(radius), lower.Stretched(radius).Times(Math.Pow(radius, -shift)));

        var (low, high) = (0.0, 1.0);
        while (!Encloses(high) && double.IsFinite(high))
        {
            (low, high) = (high, 2 * high);
        }

        while (high - low > 1e-12 * high)
        {
            double middle = (low + high) / 2;
            (low, high) = Encloses(middle) ? (low, middle) : (middle, high);
        }

        return low;
    }

    /// <summary>The tick at which the loop, with its delay, stops being stable. Null if it is unstable even at <see cref="ShortestTickS"/>.</summary>
    public double? LongestTickS() => FirstLoss(TickS, Math.Min(TickS, ShortestTickS), tickS => (this with { TickS = tickS }).IsStable());

    /// <summary>The delay at which the loop, at its tick, stops being stable. Null if it is unstable with no delay.</summary>
    public double? LongestDelayS() => FirstLoss(DelayS, 0, delayS => (this with { DelayS = delayS }).IsStable());

    public HeldPlant Plant() => new(Loop.TauS, TickS, DelayS);

    /// <summary>The plant whose acceleration the car feeds back and tells.</summary>
    public HeldPlant SensedPlant() => new(Loop.TauS, TickS, Foresees ? 0 : DelayS);

    /// <summary>The poles are the roots of z^Shift·Upper + Lower.</summary>
    public (int Shift, Quartic Upper, Quartic Lower) Characteristic(HeldPlant plant)
    {
        // The filter is α·z/(y + α), and the law that it filters acts on x + h·dx/dt.
        var (kp, kv, ka) = Loop.Own;
        double onAccel = ka + (Loop.FilterS * kv);
        Quartic upper = plant.Denominator.TimesYPlus(FilterStep), late = plant.Position.Times(kp).Plus(kv + (Loop.FilterS * kp), plant.Speed);
        return Foresees
            ? (plant.Shift - 1, upper.Plus(FilterStep * onAccel, SensedPlant().Accel), late.Times(FilterStep))
            : (plant.Shift - 1, upper, late.Plus(onAccel, plant.Accel).Times(FilterStep));
    }

    /// <summary>
    /// Schur and Cohn's test of p = z^shift·upper + lower. With k = p(0) over the leading coefficient, p is stable exactly when |k| &lt; 1
    /// and (p − k·mirrored p)/z is. That has the same shape with one shift less, so the cost is linear in the delay.
    /// </summary>
    private static bool RootsInsideUnitCircle(int shift, Quartic upper, Quartic lower)
    {
        for (; shift > 0; shift--)
        {
            double k = lower.AtOrigin / upper.C4;
            if (!(Math.Abs(k) < 1))
            {
                return false;
            }

            (upper, lower) = (upper.Plus(-k, lower.Mirrored), lower.Plus(-k, upper.Mirrored).OverZ);
        }

        return upper.Plus(1, lower).IsStable;
    }

    /// <summary>
    /// Walks up from the present value, or from the least where the present one is unstable, and narrows the first step that fails.
    /// A plain bisection could land on a later island of stability.
    /// </summary>
    private static double? FirstLoss(double presentS, double leastS, Func<double, bool> isStable)
    {
        bool stableNow = isStable(presentS);
        if (!stableNow && !isStable(leastS))
        {
            return null;
        }

        var (goodS, badS) = stableNow ? (presentS, double.PositiveInfinity) : (leastS, presentS);
        while (badS - goodS > 1e-6 && goodS < SearchLimitS)
        {
            double nextS = Math.Min(Math.Min((1.2 * goodS) + 0.002, SearchLimitS), (goodS + badS) / 2);
            (goodS, badS) = isStable(nextS) ? (nextS, badS) : (goodS, nextS);
        }

        return goodS;
    }
}
