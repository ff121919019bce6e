namespace PlatoonNode.Model.Scenarios.Tracks;

/// <summary>A place on the floor, in metres, seen from above.</summary>
internal readonly record struct Point(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    public static Point operator +(Point a, Point b) => new(a.X + b.X, a.Y + b.Y);

    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);

    public static Point operator *(double factor, Point a) => new(factor * a.X, factor * a.Y);

    /// <summary>The unit vector at that angle from the x axis.</summary>
    public static Point Towards(double angleRad) => new(Math.Cos(angleRad), Math.Sin(angleRad));

    public double Dot(Point other) => (X * other.X) + (Y * other.Y);

    /// <summary>Positive where <paramref name="other"/> points to the left of this.</summary>
    public double Cross(Point other) => (X * other.Y) - (Y * other.X);

    public Point Left() => new(-Y, X);
}

/// <summary>A place and a direction. Angles are from the x axis, and positive is to the left.</summary>
internal readonly record struct Pose(Point At, double HeadingRad)
{
    public Point Offset(double aheadM, double leftM)
    {
        var forward = Point.Towards(HeadingRad);
        return At + (aheadM * forward) + (leftM * forward.Left());
    }

    /// <summary>The pose after that distance on a circle, or on a straight where the curvature is 0.</summary>
    public Pose Drive(double distanceM, double curvature)
    {
        double halfTurnRad = distanceM * curvature / 2;
        double chordM = halfTurnRad == 0 ? distanceM : distanceM * Math.Sin(halfTurnRad) / halfTurnRad;
        return new Pose(At + (chordM * Point.Towards(HeadingRad + halfTurnRad)), HeadingRad + (2 * halfTurnRad));
    }
}

/// <summary>A straight piece of a wall or of an outline.</summary>
internal readonly record struct Edge(Point From, Point To)
{
    public double DistanceM(Point place)
    {
        Point along = To - From;
        return (place - From - (Math.Clamp(along.Dot(place - From) / along.Dot(along), 0, 1) * along)).Length;
    }
}
