namespace PlatoonNode.Model.Design;

/// <summary>Theorem 3: k = α·BᵀP, where PA + AᵀP − PBBᵀP + epsilon·I = 0.</summary>
internal static class Riccati
{
    /// <summary>The least α for which the theorem promises stability.</summary>
    public static double SmallestAlpha(int neighbours) => 1.0 / (2 * neighbours);

    /// <param name="alpha">Null takes the paper's choice, 1/(2n) + 1.</param>
    public static RiccatiDesign Design(double tauS, double epsilon, int neighbours, double? alpha)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(tauS);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(epsilon);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(neighbours);

        // With (k1, k2, k3) = BᵀP the six equations of the matrix reduce to
        //   k1² = epsilon,   k2² = epsilon + 2·k1·(1 + k3),   (1 + k3)² = 1 + epsilon + 2·τ·k2.
        // Each turn through the last two cuts the relative error at least four times, so 32 turns reach a double's precision.
        double k1 = Math.Sqrt(epsilon);
        double k2 = 0;
        double k3 = 0;
        for (int turn = 0; turn < 32; turn++)
        {
            k2 = Math.Sqrt(epsilon + (2 * k1 * (1 + k3)));
            double excess = epsilon + (2 * tauS * k2);
            k3 = excess / (1 + Math.Sqrt(1 + excess));
        }

        return new(tauS, epsilon, neighbours, alpha ?? SmallestAlpha(neighbours) + 1, new Gains(k1, k2, k3));
    }
}
