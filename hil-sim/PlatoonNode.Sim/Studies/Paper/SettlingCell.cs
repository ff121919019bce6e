namespace PlatoonNode.Sim.Studies.Paper;

/// <summary>One cell of the paper's Table II, beside our run of it.</summary>
internal sealed record SettlingCell(int Epsilon, double PublishedS, Experiment Run)
{
    public const double ToleranceS = 0.05;

    /// <summary>How near to the band a swing must come for a difference in integration to carry it across.</summary>
    public const double EdgeM = 0.003;

    /// <summary>Table II. Rows are <see cref="PaperRuns.Epsilons"/>; columns are PF, PLF, TPF and TPLF.</summary>
    private static readonly double[][] TableS =
    [
        [23.71, 18.27, 18.71, 18.29],
        [21.89, 17.42, 18.14, 17.44],
        [20.94, 17.07, 17.90, 17.09],
        [19.95, 16.85, 17.73, 16.87],
    ];

    public double? OursS => Run.Summary.SettlingTimeS;

    public bool Matches => OursS is { } oursS && Math.Abs(oursS - PublishedS) <= ToleranceS + 1e-9;

    /// <summary>Our largest error at the instant when the paper's platoon settles.</summary>
    public double ErrorAtPublishedM => Run.PeakErrorM(PublishedS, PublishedS);

    /// <summary>The times differ only in whether one swing counts: it grazes the band, and the published time lies just past its crest.</summary>
    public bool IsKnifeEdge => !Matches && Run.Summary.LastSwing is { } swing && swing.TimeS < PublishedS
        && Math.Abs(swing.HeightM - swing.BandM) < EdgeM && Math.Abs(ErrorAtPublishedM - swing.BandM) < EdgeM;

    public static SettlingCell[][] Table(Experiment[][] runs) =>
        [.. runs.Select((row, i) => row.Select((run, j) => new SettlingCell(PaperRuns.Epsilons[i], TableS[i][j], run)).ToArray())];
}
