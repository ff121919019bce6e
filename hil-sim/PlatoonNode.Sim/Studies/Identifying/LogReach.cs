namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>
/// How far a log takes the car. A fit's margins hold only if the model is right, and beyond the logged duties nothing tests that:
/// a real motor's speed flattens towards full duty, and a gentle step shows friction where the model sees a limit.
/// </summary>
internal sealed class LogReach(MotorFit fit)
{
    public const double FullDuty = 0.95;

    public const string TooBrief = "the car reaches a limit too briefly. Log larger steps.";

    /// <summary>Duties this close together are one level.</summary>
    private const double LevelWidth = 0.05;

    private readonly double _highestDuty = fit.Log.Duties.Max();
    private readonly List<double> _levels = HeldLevels(fit);

    private double HighestLevel => _levels.LastOrDefault();

    /// <summary>A model that follows closely may be drawn a little way beyond two duties, and further only where a third bears it out.</summary>
    private bool ShowsTopSpeed => HighestLevel >= FullDuty
        || (FollowsClosely() && ((HighestLevel >= 0.75 && (_levels.Count >= 2 || fit.DeadBandGiven)) || (HighestLevel >= 0.55 && _levels.Count >= 3)));

    private bool OnlyCoasts => fit.Log.Duties.Min() >= 0;

    /// <summary>Why the log cannot show a value that the model found, and what run would. Null if it can.</summary>
    public string? Shortfall(Parameter parameter) => parameter switch
    {
        Parameter.TopSpeed when !ShowsTopSpeed =>
            $"{fit[parameter]:F1} m/s is extrapolated from duty {(_levels.Count > 0 ? HighestLevel : _highestDuty):0.##}, "
            + "and a real motor often gains less towards full duty. Hold full duty until the speed settles.",
        Parameter.MaxAccel when _highestDuty < 0.5 =>
            $"the duty is never above {_highestDuty:0.##}, which is too gentle to show what the car can do. Step from rest to full duty.",
        Parameter.MaxBraking when OnlyCoasts && _highestDuty < 0.39 =>
            $"the car only coasts, from no more than {fit.LoggedMps.Max():F1} m/s. Brake fully from a high speed.",
        Parameter.MaxAccel when !DwellsAt(fit[parameter]) => TooBrief,
        Parameter.MaxBraking when !DwellsAt(-fit[parameter]) => TooBrief,
        _ => null,
    };

    /// <summary>What to beware of in a value that is offered, or nothing.</summary>
    public string Caveat(Parameter parameter) => parameter switch
    {
        Parameter.TopSpeed when HighestLevel < FullDuty => $"if the speed keeps rising in a straight line above duty {HighestLevel:0.##}",
        Parameter.MaxBraking when OnlyCoasts => "from coasting, since the duty is never negative; a brake may do more",
        _ => "",
    };

    /// <summary>Averaged over a lag, which takes out the encoder's noise, the model is within 1 % of the highest speed.</summary>
    private bool FollowsClosely()
    {
        int rows = Math.Max(1, (int)(fit[Parameter.Lag] / fit.Log.PeriodS));
        double meanSquare = fit.ErrorsMps.Chunk(rows).Average(errors => Math.Pow(errors.Average(), 2));
        return Math.Sqrt(meanSquare) <= 0.01 * fit.LoggedMps.Max();
    }

    /// <summary>A limit that bites for only a row or two may just be making up for a step that fell between rows.</summary>
    private bool DwellsAt(double limitMps2)
    {
        double[] timesS = fit.Log.TimesS;
        int rows = Enumerable.Range(1, fit.ModelMps.Length - 1)
            .Count(row => (fit.ModelMps[row] - fit.ModelMps[row - 1]) / (timesS[row] - timesS[row - 1]) / limitMps2 > 0.95);
        return rows + fit.Log.WindowRows >= 5;
    }

    /// <summary>The driving duties at which the log spends longer than the motor's lag, from the lowest.</summary>
    private static List<double> HeldLevels(MotorFit fit)
    {
        StepLog log = fit.Log;
        List<double> levels = [];
        double top = double.PositiveInfinity;
        double heldS = 0;
        double dutyTimesS = 0;
        foreach (int row in Enumerable.Range(0, log.Duties.Length - 1).Where(row => log.Duties[row] > fit[Parameter.DeadBand])
            .OrderByDescending(row => log.Duties[row]))
        {
            if (log.Duties[row] < top - LevelWidth)
            {
                Close();
                (top, heldS, dutyTimesS) = (log.Duties[row], 0, 0);
            }

            double spanS = log.TimesS[row + 1] - log.TimesS[row];
            heldS += spanS;
            dutyTimesS += spanS * log.Duties[row];
        }

        Close();
        return levels;

        void Close()
        {
            if (heldS > fit[Parameter.Lag])
            {
                levels.Insert(0, Math.Round(dutyTimesS / heldS, 3));
            }
        }
    }
}
