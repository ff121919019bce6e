namespace PlatoonNode.Model.Design.Sampling;

/// <summary>
/// The third-order car from one tick to the next, exactly, when each command is held for a tick and arrives late:
/// x[k+1] = Φ·x[k] + Γ₀·u[k−m] + Γ₁·u[k−m−1], where the delay is m ticks and a fraction of one.
/// Each state answers the command by its cubic over z^<see cref="Shift"/> times the <see cref="Denominator"/>.
/// </summary>
internal sealed class HeldPlant
{
    public HeldPlant(double tauS, double tickS, double delayS)
    {
        // The margin keeps a delay of a whole number of ticks from rounding down.
        int wholeTicks = (int)((delayS / tickS) + 1e-9);
        Shift = wholeTicks + 1;

        // Γ₀ + Γ₁ is the step response after a tick, and Γ₀ the part due to the newer command.
        var (p, v, a) = StepResponse(tauS, tickS);
        var (newP, newV, newA) = StepResponse(tauS, (Shift * tickS) - delayS);
        Denominator = new(0, 0, a, 1);

        // Back substitution in (zI − Φ)·x = Γ₀·z + Γ₁. The last column of Φ is (τ·v, τ·a, 1 − a).
        Accel = new(0, 0, a, newA);
        var speedOverY = new Quartic((v + (tauS * a)) * a, v + ((newV + (tauS * newA)) * a), newV, 0);
        Speed = new(0, speedOverY.C0, speedOverY.C1, speedOverY.C2);
        Position = new Quartic(0, (p + (tauS * v)) * a, p + (newP * a) + (tauS * v * newA), newP).Plus(tickS, speedOverY);
    }

    /// <summary>m + 1.</summary>
    public int Shift { get; }

    /// <summary>det(zI − Φ).</summary>
    public Quartic Denominator { get; }

    public Quartic Position { get; }

    public Quartic Speed { get; }

    public Quartic Accel { get; }

    /// <summary>The state that a unit command gives a car at rest.</summary>
    public static (double Position, double Speed, double Accel) StepResponse(double tauS, double timeS)
    {
        double x = timeS / tauS;
        if (x > 0.5)
        {
            double accel = 1 - Math.Exp(-x);
            return (tauS * tauS * ((x * x / 2) - x + accel), tauS * (x - accel), accel);
        }

        // Those differences cancel for a short time, so sum the tail of the exponential's series: x³/3! − x⁴/4! + …
        double tail = 0;
        double term = x * x * x / 6;
        for (int power = 4; power < 18; power++)
        {
            tail += term;
            term *= -x / power;
        }

        double speed = (x * x / 2) - tail;
        return (tauS * tauS * tail, tauS * speed, x - speed);
    }
}
