namespace PlatoonNode.Model.Scenarios.Configuring;

/// <summary>
/// The argument that the guard and the safe gap share. A car stops within <see cref="DistanceM"/>, and the car ahead needs at least
/// v²/2b_ahead. While the gap is more than the difference, they cannot touch. It holds for any control law.
/// </summary>
/// <param name="BrakingMps2">What the car can count on.</param>
/// <param name="RollS">A shorted motor with no power lets its car roll for this many seconds of its speed. 0 where that is not allowed for.</param>
internal sealed record Stopping(double MarginM, double ReactionS, double BrakingMps2, double RollS, double AheadHardestMps2)
{
    /// <summary>The weakest braking that the firmware can reckon with.</summary>
    public const double LeastBrakingMps2 = 1.0 / 16;

    /// <summary>b_ahead. A car that brakes the harder comes nearest before it has stopped, and taking the two as equal covers that.</summary>
    public double AheadBrakingMps2 => Math.Max(AheadHardestMps2, BrakingMps2);

    public bool CanStop => BrakingMps2 >= LeastBrakingMps2;

    /// <summary>The longest stop from a speed, which is also the room needed before an obstacle.</summary>
    public double DistanceM(double speedMps) =>
        CanStop ? Math.Max(MarginM + (speedMps * (ReactionS + (speedMps / (2 * BrakingMps2)))), speedMps * RollS) : double.PositiveInfinity;

    /// <summary>The gap needed behind a car as fast, at any speed up to <paramref name="topMps"/>, less what a headway gives.</summary>
    public double GapM(double topMps, double headwayS)
    {
        double At(double speedMps) => DistanceM(speedMps) - (speedMps * (headwayS + (speedMps / (2 * AheadBrakingMps2))));

        // The need for braking is greatest at an end of the range, and that for rolling where its slope is zero.
        return CanStop ? Math.Max(Math.Max(At(0), At(topMps)), At(Math.Clamp((RollS - headwayS) * AheadBrakingMps2, 0, topMps))) : double.PositiveInfinity;
    }
}
