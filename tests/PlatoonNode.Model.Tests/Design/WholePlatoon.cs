using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace PlatoonNode.Model.Design.Tests;

/// <summary>The whole platoon as one matrix, straight from the law and with no use of its triangular structure: the tests' oracle.</summary>
internal sealed record WholePlatoon(int[][] Hears, (double TauS, Gains Gains)[] Followers, double HeadwayS, bool Feedforward)
{
    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    public static Gen<WholePlatoon> Random { get; } =
        from hears in RandomGraphs.Acyclic(6)
        from followers in Gen.Select(
            Seeded.Between(0.1, 0.8), Seeded.Between(-0.1, 4), Seeded.Between(0, 5), Seeded.Between(-0.6, 3),
            (tauS, kp, kv, ka) => (tauS, new Gains(kp, kv, ka))).Array[hears.Length - 1]
        from headwayS in Gen.Int[0, 2].Select(steps => 0.35 * steps)
        from feedforward in Gen.Bool
        select new WholePlatoon(hears, followers, headwayS, feedforward);

    public CarLoop[] Loops =>
        [.. Followers.Select((car, i) => new CarLoop(car.TauS, car.Gains, Hears[i + 1].Length, HeadwayS * Hears[i + 1].Sum(j => i + 1 - j)))];

    private int Count => Followers.Length;

    /// <summary>The 3N by 3N matrix of the closed loop.</summary>
    public Matrix<double> Continuous()
    {
        var (a, b) = Plant();
        return a + (b * Law());
    }

    /// <summary>One tick of the closed loop. The state is the cars' and then the past commands, the newest first.</summary>
    public Matrix<double> Sampled(double tickS, double delayS)
    {
        int whole = (int)(delayS / tickS);
        double fractionS = delayS - (whole * tickS);
        var (earlyPhi, earlyGamma) = Held(fractionS);
        var (latePhi, lateGamma) = Held(tickS - fractionS);
        int size = Count * (whole + 4);
        var identity = Build.DenseIdentity(size);
        var state = identity.SubMatrix(0, 3 * Count, 0, size);
        Matrix<double> Command(int ticksAgo) => ticksAgo == 0 ? Law() * state : identity.SubMatrix(Count * (2 + ticksAgo), Count, 0, size);

        var next = (latePhi * ((earlyPhi * state) + (earlyGamma * Command(whole + 1)))) + (lateGamma * Command(whole));
        return Enumerable.Range(0, whole + 1).Aggregate(next, (rows, ticksAgo) => rows.Stack(Command(ticksAgo)));
    }

    /// <summary>Φ and Γ for a held command, by the exponential's series.</summary>
    private (Matrix<double> Phi, Matrix<double> Gamma) Held(double timeS)
    {
        var (a, b) = Plant();
        var term = Build.DenseIdentity(3 * Count) * timeS;
        var integral = term;
        for (int power = 2; power < 25; power++)
        {
            term = term * a * (timeS / power);
            integral += term;
        }

        return (Build.DenseIdentity(3 * Count) + (a * integral), integral * b);
    }

    private (Matrix<double> A, Matrix<double> B) Plant()
    {
        var (a, b) = (Build.Dense(3 * Count, 3 * Count), Build.Dense(3 * Count, Count));
        for (int i = 0; i < Count; i++)
        {
            a[3 * i, (3 * i) + 1] = a[(3 * i) + 1, (3 * i) + 2] = 1;
            a[(3 * i) + 2, (3 * i) + 2] = -1 / Followers[i].TauS;
            b[(3 * i) + 2, i] = 1 / Followers[i].TauS;
        }

        return (a, b);
    }

    private Matrix<double> Law()
    {
        // The leader's three columns come first and are dropped: its errors are zero.
        var law = Build.Dense(Count, 3 * (Count + 1));
        for (int i = 1; i <= Count; i++)
        {
            var (kp, kv, ka) = Followers[i - 1].Gains;
            foreach (int j in Hears[i])
            {
                law[i - 1, 3 * i] -= kp;
                law[i - 1, (3 * i) + 1] -= kv + (kp * (i - j) * HeadwayS);
                law[i - 1, (3 * i) + 2] -= ka;
                law[i - 1, 3 * j] += kp;
                law[i - 1, (3 * j) + 1] += kv;
                law[i - 1, (3 * j) + 2] += ka + (Feedforward ? 1.0 / Hears[i].Length : 0);
            }
        }

        return law.SubMatrix(0, Count, 3, 3 * Count);
    }
}
