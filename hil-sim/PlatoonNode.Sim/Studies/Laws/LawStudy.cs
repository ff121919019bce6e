namespace PlatoonNode.Sim.Studies.Laws;

/// <summary>A course on which one of ours does worse than its rival, and in what.</summary>
internal sealed record Defeat(Heat Ours, Heat Theirs)
{
    /// <summary>Commands that differ by less than a tenth count as equal.</summary>
    private const double Tie = 1.1;

    public bool InContact => Ours.Contact && !Theirs.Contact;

    public bool InError => Ours.PeakGapErrorM > Theirs.PeakGapErrorM;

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
            from entrant in Entrant.All
            select (entrant, course: new Course(braking, alike, radio.DelayS, radio.Loss));
        Heats = [.. runs.AsParallel().AsOrdered().Select(run => new Heat(run.entrant, run.course))];
    }

    public IReadOnlyList<Heat> Heats { get; }

    public int Courses => Heats.Count / Entrant.All.Count;

    public Heat Of(Entrant entrant, Course course) => Heats.First(heat => heat.Entrant == entrant && heat.Course == course);

    /// <summary>For an entrant that has a rival.</summary>
    public Defeat[] DefeatsOf(Entrant ours) =>
    [
        .. Heats.Where(heat => heat.Entrant == ours).Select(heat => new Defeat(heat, Of(ours.Rival!, heat.Course)))
            .Where(defeat => defeat.InContact || defeat.InError || defeat.InCommand),
    ];

    /// <summary>A sentence for the page and the terminal.</summary>
    public string Score(Entrant ours)
    {
        Defeat[] defeats = DefeatsOf(ours);
        return $"Of {Courses} cases against {ours.Rival!.Name}, it has the larger error in {defeats.Count(defeat => defeat.InError)}, "
            + $"the larger commands in {defeats.Count(defeat => defeat.InCommand)}, "
            + $"and a contact that {ours.Rival.Name} avoids in {defeats.Count(defeat => defeat.InContact)}.";
    }
}
