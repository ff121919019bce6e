namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>
/// Fits the motor model by its output error. A value counts as determined only if, held a fifth higher or lower,
/// no choice of the others fits nearly as well (its profile likelihood). Unlike a covariance, that also sees
/// a limit that is barely reached, and two values that can stand in for each other.
/// </summary>
internal sealed class MotorFitter
{
    public const double NoLimitMps2 = 1000;

    private const double Tolerance = 0.2;

    /// <summary>Three standard deviations, as a rise of χ².</summary>
    private const double Significant = 9;

    /// <summary>The rise of χ² at the edge of the 95 % interval.</summary>
    private const double Edge = 4;

    private readonly MotorModel _model;
    private readonly Bounds[] _bounds;
    private readonly LeastSquares _solver;
    private readonly double? _deadBand;
    private readonly List<int> _held;
    private readonly double _peakMps;

    private MotorFitter(StepLog log, double? deadBand, CancellationToken cancel)
    {
        _model = new MotorModel(log);
        _deadBand = deadBand;
        _peakMps = _model.LoggedMps.Max();

        // In the order of Parameter. The scales make the tolerance at least 0.02 of duty and 10 ms of dead time.
        _bounds =
        [
            new(0.01, 200, 0), new(0.005, 30, 0), new(0, 0.9, 0.1), new(-log.PeriodS - 0.02, 1, 0.05),
            new(0.01, NoLimitMps2, 0), new(0.01, NoLimitMps2, 0), new(0, 200, 1),
        ];
        _solver = new LeastSquares(_model.ErrorsMps, _bounds, cancel);
        _held = [.. If(deadBand is not null, Parameter.DeadBand), .. If(_model.LoggedMps[0] <= 0, Parameter.StartSpeed)];

        static int[] If(bool held, Parameter parameter) => held ? [(int)parameter] : [];
    }

    /// <param name="deadBand">Known beforehand, or null to fit it.</param>
    public static MotorFit Fit(StepLog log, double? deadBand = null, CancellationToken cancel = default) =>
        new MotorFitter(log, deadBand, cancel).Fit();

    private static double[] With(double[] values, Parameter parameter, double value)
    {
        double[] changed = [.. values];
        changed[(int)parameter] = value;
        return changed;
    }

    private MotorFit Fit()
    {
        Solution best = WithoutNeedlessLimits(Search());
        var fit = new MotorFit(_model.Log, best.Values, new double?[(int)Parameter.StartSpeed], _model.LoggedMps, _model.SpeedsMps(best.Values))
        {
            DeadBandGiven = _deadBand is not null,
        };
        if (fit.Follows)
        {
            double variance = Variance(best.Values);
            foreach (int index in Enumerable.Range(0, fit.Margins.Length).Except(_held))
            {
                fit.Margins[index] = Margin(best, (Parameter)index, variance);
            }
        }

        return fit;
    }

    /// <summary>A limit that is not reached has no slope to follow. So the fit is made without limits, then from limits that bite.</summary>
    private Solution Search()
    {
        double duty = _model.Log.Duties.Max();

        // In a very short log the usual lag and dead time would outlast the whole step.
        double lagS = Math.Min(0.4, _model.Log.DurationS / 5);
        double[] start =
            [Math.Min(200, _peakMps / duty), lagS, _deadBand ?? (duty / 10), lagS / 10, NoLimitMps2, NoLimitMps2, Math.Max(0, _model.LoggedMps[0])];
        Solution unlimited = _solver.Minimise(start, _held);
        double[] slopes = _model.Log.Accelerations(_model.SpeedsMps(unlimited.Values));
        Solution Limited(double accelPart, double brakingPart)
        {
            double[] values = With(unlimited.Values, Parameter.MaxAccel, Math.Max(0.01, accelPart * slopes.Max()));
            values[(int)Parameter.MaxBraking] = slopes.Min() < 0 ? Math.Max(0.01, -brakingPart * slopes.Min()) : NoLimitMps2;
            return _solver.Minimise(values, _held);
        }

        return new[] { unlimited, Limited(0.8, 0.8), Limited(0.8, 0.4), Limited(0.5, 0.5) }.MinBy(solution => solution.Cost)!;
    }

    /// <summary>A limit without which the model fits nearly as well is only fitting noise, and is taken out.</summary>
    private Solution WithoutNeedlessLimits(Solution best)
    {
        foreach (Parameter limit in new[] { Parameter.MaxAccel, Parameter.MaxBraking })
        {
            Solution without = _solver.Minimise(With(best.Values, limit, NoLimitMps2), [.. _held, (int)limit]);
            if (without.Cost <= best.Cost + (Significant * Variance(best.Values)))
            {
                best = without;
                _held.Add((int)limit);
            }
        }

        return best;
    }

    /// <summary>
    /// The rise in cost that one standard deviation makes. Neighbouring errors are alike, the more so where the model is wrong,
    /// so it is the sum of their autocovariances up to the first negative one.
    /// </summary>
    private double Variance(double[] values)
    {
        double[] errors = _model.ErrorsMps(values);
        double sum = LeastSquares.Dot(errors, errors);
        for (int lag = 1; lag < Math.Min(errors.Length / 4, 2000); lag++)
        {
            double product = LeastSquares.Dot(errors.AsSpan(lag), errors);
            if (product <= 0)
            {
                break;
            }

            sum += 2 * product;
        }

        // A log with no noise at all must not determine everything through the model's finest details.
        return Math.Max(sum / (errors.Length - values.Length), Math.Pow(0.005 * _peakMps, 2));
    }

    private double? Margin(Solution best, Parameter parameter, double variance)
    {
        Bounds bounds = _bounds[(int)parameter];
        double value = best.Values[(int)parameter];
        double step = Tolerance * Math.Max(Math.Abs(value), bounds.Scale);
        double leastRise = double.PositiveInfinity;
        foreach (double probe in new[] { value + step, value - step })
        {
            // No dead band is below zero. Any other bound is only the search's, and a value that rests on one was not found.
            if (probe < 0 && parameter == Parameter.DeadBand)
            {
                continue;
            }

            double enough = best.Cost + (Edge * variance);
            double cost = _solver.Minimise(With(best.Values, parameter, probe), [.. _held, (int)parameter], enough).Cost;
            if (cost <= enough || value >= bounds.High)
            {
                return null;
            }

            leastRise = Math.Min(leastRise, (cost - best.Cost) / variance);
        }

        // χ² rises with the square of the step.
        double margin = step * Math.Sqrt(Edge / leastRise);
        if (parameter != Parameter.DeadTime)
        {
            return margin;
        }

        // A logged speed may be of its row's instant, or the mean since the row before.
        margin += _model.Log.IsDistance ? 0 : _model.Log.PeriodS / 2;
        return margin <= 2 * step && value > -2 * step ? margin : null;
    }
}
