using System.Numerics;

namespace PlatoonNode.Model.Design;

/// <summary>One car's design by Theorem 3. <paramref name="Optimal"/> is BᵀP, the linear-quadratic regulator's gains.</summary>
internal sealed record RiccatiDesign(double TauS, double Epsilon, int Neighbours, double Alpha, Gains Optimal)
{
    public Gains Gains => new(Alpha * Optimal.Kp, Alpha * Optimal.Kv, Alpha * Optimal.Ka);

    /// <summary>The positive definite solution, by rows.</summary>
    public double[][] P
    {
        get
        {
            var (k1, k2, k3) = Optimal;
            return
            [
                [k1 * k2, k1 * (1 + k3), TauS * k1],
                [k1 * (1 + k3), (k2 * (1 + k3)) - (TauS * k1), TauS * k2],
                [TauS * k1, TauS * k2, TauS * k3],
            ];
        }
    }

    /// <summary>The eigenvalues of A − n·B·kᵀ in 1/s, the slowest first.</summary>
    public Complex[] Poles => new CarLoop(TauS, Gains, Neighbours).Poles();
}
