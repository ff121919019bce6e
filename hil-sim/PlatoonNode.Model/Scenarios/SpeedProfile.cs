namespace PlatoonNode.Model.Scenarios;

/// <summary>The leader's speed over time: straight lines between points, the first and last speeds held outside them.</summary>
internal sealed class SpeedProfile
{
    private readonly double[] _timesS;
    private readonly double[] _speedsMps;
    private readonly double[] _distancesM;

    /// <summary>Times must rise strictly from zero or later.</summary>
    public SpeedProfile(IReadOnlyList<(double TimeS, double SpeedMps)> points)
    {
        ArgumentOutOfRangeException.ThrowIfZero(points.Count);
        Points = points;
        _timesS = [.. points.Select(point => point.TimeS)];
        _speedsMps = [.. points.Select(point => point.SpeedMps)];
        _distancesM = new double[points.Count];
        _distancesM[0] = _timesS[0] * _speedsMps[0];
        for (int i = 1; i < points.Count; i++)
        {
            double spanS = _timesS[i] - _timesS[i - 1];
            double slope = (_speedsMps[i] - _speedsMps[i - 1]) / spanS;
            _distancesM[i] = _distancesM[i - 1] + (spanS * (_speedsMps[i] + _speedsMps[i - 1]) / 2);
            PeakAccelMps2 = Math.Max(PeakAccelMps2, slope);
            PeakBrakingMps2 = Math.Max(PeakBrakingMps2, -slope);
        }

        TopSpeedMps = _speedsMps.Max();
    }

    public IReadOnlyList<(double TimeS, double SpeedMps)> Points { get; }

    public double EndS => _timesS[^1];

    public double TopSpeedMps { get; }

    public double PeakAccelMps2 { get; }

    /// <summary>The hardest deceleration, as a positive number.</summary>
    public double PeakBrakingMps2 { get; }

    /// <summary>The exact state, with position zero at time zero. At a corner the acceleration is that of the line ahead.</summary>
    public (double PositionM, double SpeedMps, double AccelMps2) At(double timeS)
    {
        // The nanosecond keeps a tick that should fall on a corner from landing just before it.
        int found = Array.BinarySearch(_timesS, timeS + 1e-9);
        int i = found >= 0 ? found : ~found - 1;
        if (i < 0)
        {
            return (timeS * _speedsMps[0], _speedsMps[0], 0);
        }

        double accel = i == _timesS.Length - 1 ? 0 : (_speedsMps[i + 1] - _speedsMps[i]) / (_timesS[i + 1] - _timesS[i]);
        double sinceS = timeS - _timesS[i];
        return (_distancesM[i] + (sinceS * (_speedsMps[i] + (accel * sinceS / 2))), _speedsMps[i] + (accel * sinceS), accel);
    }
}
