namespace PlatoonNode.Model.Design.Strings;

/// <summary>The peaks over frequency of one car's swing in speed, while the leader's speed swings as a sinusoid.</summary>
/// <param name="Peak">Against the largest swing among the cars that it hears. Under PF this is the usual |V_i / V_(i−1)|.</param>
/// <param name="FromLeader">Against the leader's swing. Far down a long string it can be infinite: too large for a double.</param>
internal readonly record struct Amplification(double Peak, double FrequencyRadps, double FromLeader, double FromLeaderFrequencyRadps)
{
    /// <summary>
    /// Every car follows a slow swing one to one, so no peak is under 1. This allows for rounding and no more: with soft gains,
    /// a headway well under its proven bound has a peak within 0.1 % of 1.
    /// </summary>
    public const double Tolerance = 1e-9;

    /// <summary>If this holds for every car then, by induction along the graph, no car swings more than the leader.</summary>
    public bool IsStringStable => Peak <= 1 + Tolerance;
}
