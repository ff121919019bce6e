using MathNet.Numerics.LinearAlgebra;

namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>A value's bounds, and the smallest size by which a change in it is judged.</summary>
internal readonly record struct Bounds(double Low, double High, double Scale);

/// <summary>Values, and the sum of their squared errors.</summary>
internal sealed record Solution(double[] Values, double Cost);

/// <summary>
/// Levenberg and Marquardt's method within bounds. Math.NET's maps each bound to infinity, from where a value never comes back,
/// and these fits often rest on one: a dead band of zero, a limit that is never reached.
/// </summary>
internal sealed class LeastSquares(Func<double[], double[]> errorsOf, Bounds[] bounds, CancellationToken cancel)
{
    private const int MostSteps = 60;

    /// <summary>Moves all values but the held ones. Stops early once the cost is down to <paramref name="enough"/>.</summary>
    public Solution Minimise(double[] start, IEnumerable<int> held, double enough = 0)
    {
        int[] free = [.. Enumerable.Range(0, start.Length).Except(held)];
        double[] errors = errorsOf(start);
        var best = new Solution(start, Dot(errors, errors));
        double damping = 1e-3;
        for (int step = 0; step < MostSteps && best.Cost > enough; step++)
        {
            cancel.ThrowIfCancellationRequested();
            Solution before = best;
            var (moving, normal, gradient) = Linearise(before.Values, errors, free);
            for (; moving.Length > 0 && best == before && damping < 1e6; damping *= 10)
            {
                // (JᵀJ + λ·diag JᵀJ)·δ = −Jᵀe
                Vector<double> change = (normal + (damping * Matrix<double>.Build.DenseOfDiagonalVector(normal.Diagonal()))).Solve(-gradient);
                double[] values = [.. before.Values];
                foreach (var (i, index) in moving.Index())
                {
                    values[index] = Math.Clamp(values[index] + change[i], bounds[index].Low, bounds[index].High);
                }

                double[] trial = errorsOf(values);
                if (Dot(trial, trial) is var cost && cost < best.Cost)
                {
                    (best, errors) = (new Solution(values, cost), trial);
                }
            }

            damping = Math.Max(1e-9, damping / 100);
            if (best.Cost > before.Cost * (1 - 1e-5))
            {
                break;
            }
        }

        return best;
    }

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>JᵀJ and Jᵀe, without the values that change nothing or that press against their bound.</summary>
    private (int[] Moving, Matrix<double> Normal, Vector<double> Gradient) Linearise(double[] values, double[] errors, int[] free)
    {
        List<(int Index, double[] Slopes, double Gradient)> columns = [];
        foreach (int index in free)
        {
            double[] nudged = [.. values];
            double nudge = 1e-3 * Math.Max(Math.Abs(values[index]), bounds[index].Scale);
            nudged[index] += nudge;
            double[] slopes = errorsOf(nudged);
            for (int row = 0; row < slopes.Length; row++)
            {
                slopes[row] = (slopes[row] - errors[row]) / nudge;
            }

            double gradient = Dot(slopes, errors);
            if (gradient > 0 ? values[index] > bounds[index].Low : gradient < 0 && values[index] < bounds[index].High)
            {
                columns.Add((index, slopes, gradient));
            }
        }

        return (
            [.. columns.Select(column => column.Index)],
            Matrix<double>.Build.Dense(columns.Count, columns.Count, (i, j) => Dot(columns[i].Slopes, columns[j].Slopes)),
            Vector<double>.Build.Dense(columns.Count, i => columns[i].Gradient));
    }
}
