using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Model.Scenarios.Planning;

/// <summary>What a car's range sensor sees of the car ahead and of the walls, from each position of an <see cref="IdealRun"/>.</summary>
internal sealed class LapView
{
    /// <summary>How far a car's heading strays from the ideal one.</summary>
    private const double WobbleRad = 2 * Math.PI / 180;

    private const double GapStepM = 0.05;
    private const double LaneStepM = 0.25;

    private readonly Track _track;
    private readonly ScaleCarSpec _car;
    private readonly IdealRun _own;
    private readonly IdealRun _aheadRun;
    private readonly double _aheadLengthM;
    private readonly SteeringSpec _ahead;
    private readonly Edge[] _walls;
    private readonly Edge[] _lane;

    public LapView(Track track, ScaleCarSpec car, IdealRun own, SteeringSpec ahead, double aheadLengthM)
    {
        (_track, _car, _own, _ahead, _aheadLengthM) = (track, car, own, ahead, aheadLengthM);
        _aheadRun = new IdealRun(track, ahead.NoseM(aheadLengthM));
        _walls = [.. track.Walls];
        _lane = [.. Enumerable.Range(0, (int)(track.LengthM / LaneStepM)).Select(i => track.At(i * LaneStepM))
            .Select(line => new Edge(line.Offset(0, ahead.WidthM / 2), line.Offset(0, -ahead.WidthM / 2)))];

        // On a radius R, a tail of width w at a gap g spans the bearings (g/R ± w/g)/2. The sensor looks as far as still leaves the near ones in its cone.
        double radiusM = track.TightestRadiusM;
        LookM = Math.Min(0.6 * car.RangeReachM, radiusM * (ConeRad + (1.5 * Math.Sqrt(ahead.WidthM / radiusM))));
    }

    /// <summary>The sensor points at where the tail of a car at this gap would be.</summary>
    public double LookM { get; }

    private double ConeRad => _car.Optics.Chip.ConeRad;

    public double AimRad(double positionM)
    {
        Pose own = _own.At(positionM);
        var (from, to) = Ahead(positionM, LookM).Tail;
        var (forward, towards) = (Point.Towards(own.HeadingRad), (0.5 * (from + to)) - own.At);
        return Math.Clamp(Math.Atan2(forward.Cross(towards), forward.Dot(towards)), -SteeringSpec.MaxAimRad, SteeringSpec.MaxAimRad);
    }

    /// <summary>The k with which r + k·r² is that gap, for the range r that the sensor reads there.</summary>
    public double Slant(double positionM, double aimRad, double gapM)
    {
        double rangeM = Cone(positionM, aimRad, 0).RangeM(Ahead(positionM, gapM));
        return rangeM > gapM / 2 && rangeM < 2 * gapM ? (gapM - rangeM) / (rangeM * rangeM) : 0;
    }

    /// <summary>
    /// The gap up to which the card ahead is in the cone, and nothing else is, with the servo and the heading as far off as they may be.
    /// It looks no further than <paramref name="mostM"/>.
    /// </summary>
    public double SightM(double positionM, double aimRad, double slant, double mostM)
    {
        double doubtRad = _car.Steering.ServoTrimRad + (_car.Steering.ServoGainError * Math.Abs(aimRad)) + WobbleRad;
        double strayM = Math.Min(_car.RangeReachM, StrayM(positionM, Cone(positionM, aimRad, doubtRad)) - (5 * _car.RangeNoiseM));
        mostM = Math.Min(mostM, strayM + (slant * strayM * strayM));
        Cone sure = Cone(positionM, aimRad, -Math.Min(doubtRad, 0.99 * ConeRad));
        for (int step = 2; (step - 1) * GapStepM < mostM; step++)
        {
            if (!HoldsEnoughOfTheCard(sure, positionM, step * GapStepM))
            {
                return (step - 1) * GapStepM;
            }
        }

        return mostM;
    }

    /// <summary>The whole card is just enough at the reach, and its echo goes as 1/r⁴. The cone must hold the share that is needed.</summary>
    private bool HoldsEnoughOfTheCard(Cone cone, double positionM, double gapM)
    {
        var (left, right) = Ahead(positionM, gapM, Math.Min(_ahead.WidthM, _car.Optics.Target.WidthM)).Tail;
        Point needed = Math.Min(0.99, Math.Pow(gapM / _car.RangeReachM, 4)) * (right - left);
        return double.IsFinite(cone.RangeM(new Edge(left + needed, right))) && double.IsFinite(cone.RangeM(new Edge(left, right - needed)));
    }

    /// <summary>
    /// The range of the nearest wall, or of a car on a part of the lap that is out of reach along the line. What the sensor cannot reach may be left
    /// out.
    /// </summary>
    private double StrayM(double positionM, Cone cone)
    {
        double nearestM = double.PositiveInfinity;
        double reachM = _car.RangeReachM + (5 * _car.RangeNoiseM) + GapStepM;
        foreach (Edge wall in _walls)
        {
            nearestM = cone.IsSurelyBeyond(wall, reachM) ? nearestM : Math.Min(nearestM, cone.RangeM(wall));
        }

        for (double farM = 1.25 * _car.RangeReachM; farM < _track.LengthM - 1; farM += LaneStepM)
        {
            Edge car = _lane[(int)(_track.WithinLap(positionM + farM) / LaneStepM) % _lane.Length];
            nearestM = cone.IsSurelyBeyond(car, reachM) ? nearestM : Math.Min(nearestM, cone.RangeM(car));
        }

        return nearestM;
    }

    private Outline Ahead(double positionM, double gapM, double? widthM = null) =>
        new(_aheadRun.At(positionM + gapM + _aheadLengthM), _aheadLengthM, widthM ?? _ahead.WidthM);

    private Cone Cone(double positionM, double aimRad, double widerRad)
    {
        Pose own = _own.At(positionM);
        return new Cone(own with { HeadingRad = own.HeadingRad + aimRad }, ConeRad + widerRad);
    }
}
