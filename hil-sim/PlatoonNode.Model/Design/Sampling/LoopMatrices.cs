namespace PlatoonNode.Model.Design.Sampling;

/// <summary>
/// A car's own loop in state space, for other tools. The state begins with its position, speed and acceleration, and a matrix is a list of rows.
/// </summary>
internal static class LoopMatrices
{
    /// <summary>Each tick of delay adds a state, so a longer delay than this gets no sampled matrix.</summary>
    public const int MostDelayTicks = 32;

    /// <summary>dx/dt = A·x + B·w, where w is what the neighbours add to the command. A filtered command is a fourth state.</summary>
    public static (double[][] A, double[][] B) Continuous(CarLoop loop)
    {
        var (kp, kv, ka) = Feedback(loop);
        var (tau, h) = (loop.TauS, loop.FilterS);
        return h > 0
            ? ([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, -1 / tau, 1 / tau], [-kp / h, -kv / h, -ka / h, -1 / h]], [[0], [0], [0], [loop.DriveGain / h]])
            : ([[0, 1, 0], [0, 0, 1], [-kp / tau, -kv / tau, -(1 + ka) / tau]], [[0], [0], [loop.DriveGain / tau]]);
    }

    /// <summary>
    /// x[k+1] = A·x[k], by <see cref="HeldPlant"/>'s equation. The further states are the earlier commands that still matter, the newest first.
    /// </summary>
    public static double[][]? Sampled(SampledLoop sampled)
    {
        var (loop, tickS, delayS) = sampled;
        int late = sampled.Plant().Shift - 1;
        if (late > MostDelayTicks)
        {
            return null;
        }

        bool splitsTick = delayS > (late + 1e-9) * tickS;
        double step = sampled.FilterStep;
        int size = 3 + Math.Max(splitsTick ? late + 1 : late, step < 1 ? 1 : 0);
        double[] Row(params double[] first) => [.. first.Concat(Enumerable.Repeat(0.0, size)).Take(size)];

        // The acceleration after a time D is e^(−D/τ)·a, and what each command that is on its way will have added.
        double aheadS = sampled.Foresees ? delayS : 0;
        double Left(int ticks) => Math.Exp(-Math.Min(aheadS, ticks * tickS) / loop.TauS);
        double[] sensed = Row([0, 0, Left(late + 1), .. Enumerable.Range(0, late + 1).Select(age => Left(age) - Left(age + 1))]);

        // u[k − age] in terms of the state at k.
        var (kp, kv, ka) = Feedback(loop);
        double[] Command(int age) => age > 0 ? Row([.. new double[2 + age], 1])
            : [.. Row(-step * kp, -step * kv, 0, 1 - step).Zip(sensed, (rest, accel) => rest - (step * ka * accel))];

        var (p, v, a) = HeldPlant.StepResponse(loop.TauS, tickS);
        var (newP, newV, newA) = HeldPlant.StepResponse(loop.TauS, ((late + 1) * tickS) - delayS);
        double[] Driven(double[] free, double whole, double newer) =>
            [.. free.Zip(Command(late), Command(late + 1)).Select(x => x.First + (newer * x.Second) + ((whole - newer) * x.Third))];

        return
        [
            Driven(Row(1, tickS, loop.TauS * v), p, newP),
            Driven(Row(0, 1, loop.TauS * a), v, newV),
            Driven(Row(0, 0, 1 - a), a, newA),
            .. Enumerable.Range(0, size - 3).Select(Command),
        ];
    }

    /// <summary>A law with a filter acts on x + h·dx/dt.</summary>
    private static Gains Feedback(CarLoop loop) => new(loop.Own.Kp, loop.Own.Kv + (loop.FilterS * loop.Own.Kp), loop.Own.Ka + (loop.FilterS * loop.Own.Kv));
}
