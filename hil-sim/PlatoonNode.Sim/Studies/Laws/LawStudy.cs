namespace PlatoonNode.Sim.Studies.Laws;

/// <summary>A case on which one of ours misses its target or does worse than its baseline, and in what.</summary>
internal sealed record Defeat(BenchmarkRun Ours, BenchmarkRun Theirs)
{
    /// <summary>Commands that differ by less than a tenth count as equal.</summary>
    private const double Tie = 1.1;

    public bool InContact => Ours.Contact && !Theirs.Contact;

    public bool InError => Ours.PeakGapErrorM > Theirs.PeakGapErrorM;

    /// <summary>The target is at most half of the baseline's error.</summary>
    public bool OverHalf => Ours.PeakGapErrorM > Theirs.PeakGapErrorM / 2;

    public bool InCommand => Ours.RmsCommandMps2 > Tie * Theirs.RmsCommandMps2;
}

/// <summary>Every built-in law on like and unlike cars, over delay with no loss and over loss with no delay.</summary>
internal sealed class LawStudy
{
    public LawStudy()
        : this(delaysS: [0.02, 0.05, 0.1, 0.2], losses: [0.1, 0.3, 0.5])
    {
    }

    /// <summary>A perfect radio is always tried as well.</summary>
    public LawStudy(double[] delaysS, double[] losses)
    {
        (double DelayS, double Loss)[] radios = [(0, 0), .. delaysS.Select(delayS => (delayS, 0.0)), .. losses.Select(loss => (0.0, loss))];
        bool[] both = [false, true];
        var runs =
            from braking in both
            from alike in both
            from radio in radios
            from candidate in Candidate.All
            select (candidate, conditions: new BenchmarkCase(braking, alike, radio.DelayS, radio.Loss));
        Runs = [.. runs.AsParallel().AsOrdered().Select(run => new BenchmarkRun(run.candidate, run.conditions))];
    }

    public IReadOnlyList<BenchmarkRun> Runs { get; }

    public int Cases => Runs.Count / Candidate.All.Count;

    public BenchmarkRun Of(Candidate candidate, BenchmarkCase conditions) => Runs.First(run => run.Candidate == candidate && run.Case == conditions);

    /// <summary>For a candidate that has a baseline.</summary>
    public Defeat[] DefeatsOf(Candidate ours) =>
    [
        .. Runs.Where(run => run.Candidate == ours).Select(run => new Defeat(run, Of(ours.Baseline!, run.Case)))
            .Where(defeat => defeat.InContact || defeat.OverHalf || defeat.InCommand),
    ];

    /// <summary>A sentence for the page and the terminal.</summary>
    public string Score(Candidate ours)
    {
        Defeat[] defeats = DefeatsOf(ours);
        return $"Of {Cases} cases against {ours.Baseline!.Name}, it has over half the error in {defeats.Count(defeat => defeat.OverHalf)}, "
            + $"the larger error in {defeats.Count(defeat => defeat.InError)}, the larger commands in {defeats.Count(defeat => defeat.InCommand)}, "
            + $"and a contact that {ours.Baseline.Name} avoids in {defeats.Count(defeat => defeat.InContact)}.";
    }
}
