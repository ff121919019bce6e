namespace PlatoonNode.Model.Scenarios.Tracks;

/// <summary>A car seen from above: a rectangle behind the middle of its front bumper.</summary>
internal readonly struct Outline
{
    private readonly Point _nose;
    private readonly Point _forward;
    private readonly double _lengthM;
    private readonly double _halfWidthM;

    public Outline(Pose nose, double lengthM, double widthM) =>
        (_nose, _forward, _lengthM, _halfWidthM) = (nose.At, Point.Towards(nose.HeadingRad), lengthM, widthM / 2);

    public Edge Tail => new(Corner(_lengthM, 1), Corner(_lengthM, -1));

    /// <summary>The four sides, from 0 to 3.</summary>
    public Edge this[int side] => side switch
    {
        0 => Tail,
        1 => new(Corner(_lengthM, -1), Corner(0, -1)),
        2 => new(Corner(0, -1), Corner(0, 1)),
        _ => new(Corner(0, 1), Corner(_lengthM, 1)),
    };

    /// <summary>Whether any of the edge is on or inside the outline.</summary>
    public bool Touches(Edge edge)
    {
        var part = new EdgePart(edge);
        part.Keep(_nose, -1 * _forward);
        part.Keep(Corner(_lengthM, 0), _forward);
        part.Keep(Corner(0, 1), -1 * _forward.Left());
        part.Keep(Corner(0, -1), _forward.Left());
        return !part.IsEmpty;
    }

    public bool Touches(in Outline other) => Touches(other[0]) || Touches(other[1]) || Touches(other[2]) || Touches(other[3]) || other.Touches(Tail);

    private Point Corner(double backM, int left) => _nose - (backM * _forward) + (left * _halfWidthM * _forward.Left());
}

/// <summary>What a range sensor sees. It reports the nearest point of anything inside its cone.</summary>
internal readonly struct Cone(Pose sensor, double halfAngleRad)
{
    private readonly Point _intoFromRight = Point.Towards(sensor.HeadingRad - halfAngleRad).Left();
    private readonly Point _intoFromLeft = -1 * Point.Towards(sensor.HeadingRad + halfAngleRad).Left();

    /// <summary>Infinite where the edge is outside the cone.</summary>
    public double RangeM(Edge edge)
    {
        var part = new EdgePart(edge);
        part.Keep(sensor.At, _intoFromRight);
        part.Keep(sensor.At, _intoFromLeft);
        return part.IsEmpty ? double.PositiveInfinity : part.DistanceM(sensor.At);
    }

    /// <summary>A quick test. It is true if both ends of the edge are further than that to the same side of the sensor, along x or y.</summary>
    public bool IsSurelyBeyond(Edge edge, double rangeM)
    {
        var (from, to) = (edge.From - sensor.At, edge.To - sensor.At);
        return (from.X > rangeM && to.X > rangeM) || (from.X < -rangeM && to.X < -rangeM) || (from.Y > rangeM && to.Y > rangeM) || (from.Y < -rangeM && to.Y < -rangeM);
    }

    public double RangeM(in Outline car) => Math.Min(Math.Min(RangeM(car[0]), RangeM(car[1])), Math.Min(RangeM(car[2]), RangeM(car[3])));
}

/// <summary>What is left of an edge after straight cuts.</summary>
internal struct EdgePart(Edge edge)
{
    private readonly Point _along = edge.To - edge.From;
    private double _from;
    private double _to = 1;

    public readonly bool IsEmpty => _from > _to;

    /// <summary>Cuts along a line through that point, and keeps the side to which <paramref name="inwards"/> points.</summary>
    public void Keep(Point through, Point inwards)
    {
        double depth = inwards.Dot(edge.From - through);
        double rate = inwards.Dot(_along);
        if (rate > 0)
        {
            _from = Math.Max(_from, -depth / rate);
        }
        else if (rate < 0)
        {
            _to = Math.Min(_to, -depth / rate);
        }
        else if (depth < 0)
        {
            _to = -1;
        }
    }

    public readonly double DistanceM(Point place) =>
        (edge.From + (Math.Clamp(_along.Dot(place - edge.From) / _along.Dot(_along), _from, _to) * _along) - place).Length;
}
