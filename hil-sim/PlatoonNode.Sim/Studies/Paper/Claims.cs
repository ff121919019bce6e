using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Sim.Studies.Paper;

/// <summary>Something that the paper says, the test that we put it to, and what the runs gave.</summary>
internal sealed record Claim(string Statement, string Test, bool Passed, string Measured);

/// <summary>One experiment of the paper: its claims, and the runs that are plotted under them.</summary>
internal sealed record Chapter(string Title, string Setting, Claim[] Claims, (string Title, Experiment Run)[] Plots)
{
    /// <summary>Set for the chapter that has Table II.</summary>
    public SettlingCell[][]? TableTwo { get; init; }
}

/// <summary>Judges the paper's claims from the runs.</summary>
internal static class Claims
{
    private const double ConvergedM = 0.001;

    public static Chapter[] Judge(PaperRuns runs) =>
        [Stable(runs.Stable), Unstable(runs.Unstable), Accelerating(runs.Accelerating), Designed(runs.Designed),
            Nonlinear(runs.Nonlinear, runs.NonlinearWithoutSliding)];

    /// <summary>In the order PF, PLF, TPF, TPLF.</summary>
    public static Chapter Stable(Experiment[] runs) => new(
        "Stable gains (Fig. 4)",
        "Table I's lags and gains. The leader goes from 10 to 22 m/s between 3 and 15 s.",
        [
            OnEach(runs, "Table I's gains satisfy Theorem 2.", "The least margin of kv over its bound is positive.",
                run => run.Check.Followers.Min(Margin), (run, _) => run.Check.Followers.All(follower => follower.Loop.Loops.ContinuousStable), "F2", "1/s"),
            Converges(runs, "The platoon is asymptotically stable."),
            Ranking(runs, "More predecessors help, and the leader helps most."),
        ],
        ByTopology(runs));

    public static Chapter Unstable(Experiment[] runs) => new(
        "Unstable gains (Fig. 5)",
        "The same, with Table I's second column of speed gains, from 0.04 to 0.10.",
        [
            OnEach(runs, "These gains do not satisfy Theorem 2.", "The least margin of kv over its bound is negative.",
                run => run.Check.Followers.Min(Margin), (_, margin) => margin < 0, "F2", "1/s"),
            OnEach(runs, "The platoon is unstable.",
                "Some car's peak error in the last 15 s is over twice its peak in the 15 s after the leader's last change.",
                run => run.PeakErrorsM(run.EndS - 15, run.EndS).Zip(run.PeakErrorsM(15, 30), (lateM, earlyM) => lateM / earlyM).Max(),
                (_, growth) => growth > 2, "F1", "times"),
        ],
        ByTopology(runs));

    public static Chapter Accelerating(Experiment[] runs) => new(
        "A leader that keeps accelerating (Fig. 6)",
        "The stable gains. From 3 s on the leader gains 1 m/s² without end.",
        [
            OnEach(runs, "No follower can track an accelerating leader (Theorem 1).", "Even the smallest error is over 0.1 m at the end.",
                run => run.ErrorsM.Min(errorsM => Math.Abs(errorsM[^1])), (_, errorM) => errorM > 0.1, "F3", "m"),
            OnEach(runs, "Each follower's error is constant.", "Over the last 10 s each stays within 2 mm of the steady error that check predicts.",
                run => 1000 * run.Check.Followers.Zip(run.ErrorsM, (follower, errorsM) =>
                    errorsM.Skip(run.Tick(run.EndS - 10)).SkipLast(1)
                        .Max(errorM => Math.Abs(errorM - (follower.SteadyErrorM ?? double.PositiveInfinity)))).Max(),
                (_, offMm) => offMm < 2, "F2", "mm"),
        ],
        ByTopology(runs));

    /// <summary>A row for each of <see cref="PaperRuns.Epsilons"/>.</summary>
    public static Chapter Designed(Experiment[][] runs)
    {
        SettlingCell[][] table = SettlingCell.Table(runs);
        SettlingCell[] cells = [.. table.SelectMany(row => row)];
        Experiment[][] series = [.. runs[0].Select((_, topology) => runs.Select(row => row[topology]).ToArray())];
        double worstFinalM = cells.Max(cell => cell.Run.FinalErrorM);

        Claim Trend(string statement, string test, Func<Experiment, double?> measure, int sign, string unit) => new(
            statement, test,
            series.All(column => column.Zip(column.Skip(1)).All(pair => sign * (measure(pair.Second) - measure(pair.First)) > 0)),
            string.Join(", ", series.Select(column => $"{column[0].Topology} {measure(column[0]):F2} to {measure(column[^1]):F2}")) + $" {unit}");

        return new(
            "Gains from the Riccati equation (Table II, Fig. 7)",
            "Table I's lags with Theorem 3's gains, for epsilon = 1, 3, 5 and 7 and α = 1/(2n) + 1.",
            [
                new("Theorem 3's gains are stable.", "All 16 platoons pass the check and end within 1 mm.",
                    cells.All(cell => cell.Run.Check.Ok) && worstFinalM < ConvergedM, $"at most {1000 * worstFinalM:F2} mm"),
                new("The settling times are those of Table II.",
                    $"Each is within {SettlingCell.ToleranceS} s, or differs only by a swing that grazes the band.",
                    cells.All(cell => cell.Matches || cell.IsKnifeEdge),
                    $"{cells.Count(cell => cell.Matches)} of {cells.Length} within {SettlingCell.ToleranceS} s, "
                        + $"{cells.Count(cell => cell.IsKnifeEdge)} on a knife edge"),
                Trend("A larger epsilon converges faster.", "The settling time falls at each step of epsilon.", run => run.Summary.SettlingTimeS, -1, "s"),
                Trend("A larger epsilon asks more of the actuators.", "The peak command rises at each step of epsilon.",
                    run => run.Summary.Followers.Max(car => car.PeakCommandMps2), 1, "m/s²"),
            ],
            [.. table.Select(row => ($"{row[^1].Run.Topology}, epsilon = {row[^1].Epsilon}", row[^1].Run))])
        {
            TableTwo = table,
        };
    }

    public static Chapter Nonlinear(Experiment[] runs, Experiment[] withoutSliding) => new(
        "The nonlinear platoon (Table III, Fig. 8)",
        "Torque, drag and rolling resistance with wrong estimates; epsilon = 3 and a sliding-mode gain of 0.3 m/s².",
        [
            Converges(runs, "The robust controller is asymptotically stable."),
            OnEach(withoutSliding, "The sliding-mode term makes it robust to wrong estimates.", "With the term off, over 1 cm remains.",
                run => run.FinalErrorM, (_, errorM) => errorM > 0.01, "F3", "m"),
            Ranking(runs, "The topologies rank as in the linear model."),
        ],
        ByTopology(runs));

    private static double Margin(FollowerCheck follower) => follower.Loop.Gains.Kv - follower.Loop.KvBound;

    private static Claim Converges(Experiment[] runs, string statement) => OnEach(
        runs, statement, $"Every error is under 1 mm at {runs[0].EndS:F0} s.", run => 1000 * run.FinalErrorM,
        (run, _) => run.FinalErrorM < ConvergedM, "F2", "mm");

    private static Claim Ranking(Experiment[] runs, string statement)
    {
        static double PeakM(Experiment run) => run.Summary.Followers.Skip(1).Max(car => car.PeakPositionErrorM);
        var (pf, plf, tpf, tplf) = (PeakM(runs[0]), PeakM(runs[1]), PeakM(runs[2]), PeakM(runs[3]));
        bool ranked = pf > tpf && tpf > Math.Max(plf, tplf) && Math.Abs(plf - tplf) < 0.1 * plf;
        return OnEach(runs, statement, "The peak error of cars 2 to 7 ranks PF > TPF > PLF ≈ TPLF, the last two within 10 %.", PeakM,
            (_, _) => ranked, "F3", "m");
    }

    private static Claim OnEach(
        Experiment[] runs, string statement, string test, Func<Experiment, double> measure, Func<Experiment, double, bool> holds,
        string format, string unit) =>
        new(statement, test, runs.All(run => holds(run, measure(run))),
            string.Join(", ", runs.Select(run => $"{run.Topology} {measure(run).ToString(format, null)}")) + $" {unit}");

    private static (string, Experiment)[] ByTopology(Experiment[] runs) => [.. runs.Select(run => ($"{run.Topology}", run))];
}
