using System.Collections.Immutable;

namespace PlatoonNode.Model.Scenarios.Tracks;

/// <summary>A straight or an arc.</summary>
/// <param name="Curvature">One over the radius. It is positive to the left, and 0 on a straight.</param>
internal readonly record struct Segment(double LengthM, double Curvature);

/// <summary>
/// A closed line of tape. A position is a distance along it from the start line, and may be negative or many laps long.
/// </summary>
internal sealed class Track
{
    public const double TapeM = 0.019;

    /// <summary>A crossbar is a strip across the line. This is its size along the line, from its position on.</summary>
    public const double CrossbarDepthM = 0.05;

    /// <summary>Its size across the line.</summary>
    public const double CrossbarSpanM = 0.2;

    private const double WallStepRad = Math.PI / 30;

    private readonly Segment[] _segments;
    private readonly double[] _startsM;
    private readonly Pose[] _starts;
    private readonly Point[] _forwards;

    /// <param name="start">By default the start line is at the origin, and is crossed towards +x.</param>
    public Track(IEnumerable<Segment> segments, double? wallM = null, IReadOnlyList<double>? crossbarsM = null, Pose start = default)
    {
        Start = End = start;
        _segments = [.. segments];
        _startsM = new double[_segments.Length];
        _starts = new Pose[_segments.Length];
        for (int i = 0; i < _segments.Length; i++)
        {
            (_startsM[i], _starts[i]) = (LengthM, End);
            LengthM += _segments[i].LengthM;
            End = End.Drive(_segments[i].LengthM, _segments[i].Curvature);
        }

        _forwards = Array.ConvertAll(_starts, pose => Point.Towards(pose.HeadingRad));
        var (index, tightest) = _segments.Index().MaxBy(segment => Math.Abs(segment.Item.Curvature));
        (TightestRadiusM, TightestAtM) = (1 / Math.Abs(tightest.Curvature), _startsM[index] + (tightest.LengthM / 2));
        WallM = wallM;
        Walls = wallM is { } offsetM ? [.. WallsAt(offsetM)] : [];
        WallTree = new EdgeTree(Walls);
        CurvatureSpan = _segments.Max(segment => segment.Curvature) - _segments.Min(segment => segment.Curvature);
        CrossbarsM = [.. crossbarsM ?? Crossbars.Usual(LengthM)];
    }

    public IReadOnlyList<Segment> Segments => _segments;

    /// <summary>The scenario gave it by an oval's two numbers, so a remedy can name those.</summary>
    public bool IsOval { get; init; }

    /// <summary>The points that it was fitted to. A track from a log or a recording has only its segments.</summary>
    public CentreLine? Points { get; init; }

    /// <summary>
    /// Added to a place, it gives the scaled coordinates of the track's file. A survey's are millions of metres, which neither a sample's float
    /// nor a browser holds to the centimetre, so places are counted from the whole kilometres nearest to the start.
    /// </summary>
    public Point Origin { get; init; }

    /// <summary>Of one lap.</summary>
    public double LengthM { get; }

    public Pose Start { get; }

    /// <summary>Where the last segment ends. On a track that closes, that is the start after one whole turn.</summary>
    public Pose End { get; }

    /// <summary>From the line to a wall on either side, or null on an open floor.</summary>
    public double? WallM { get; }

    public IReadOnlyList<Edge> Walls { get; }

    public EdgeTree WallTree { get; }

    /// <summary>Positions within one lap, in rising order.</summary>
    public ImmutableArray<double> CrossbarsM { get; }

    public double TightestRadiusM { get; }

    /// <summary>From its hardest turn to the right to its hardest to the left, in 1/m.</summary>
    public double CurvatureSpan { get; }

    /// <summary>The middle of that curve.</summary>
    public double TightestAtM { get; }

    /// <summary>It is driven anticlockwise. The start line is where a curve begins, so the platoon waits on a straight.</summary>
    public static Segment[] Oval(double straightM, double radiusM)
    {
        Segment[] half = straightM > 0 ? [new(Math.PI * radiusM, 1 / radiusM), new(straightM, 0)] : [new(Math.PI * radiusM, 1 / radiusM)];
        return [.. half, .. half];
    }

    /// <summary>The same line, with those walls and crossbars.</summary>
    public Track With(double? wallM, IReadOnlyList<double>? crossbarsM) =>
        new(_segments, wallM, crossbarsM, Start) { IsOval = IsOval, Points = Points, Origin = Origin };

    /// <summary>Positions as a message names them.</summary>
    public string Describe(params double[] positionsM) => $"{string.Join(" and ", positionsM.Select(atM => $"{atM:F1} m"))} past the start line"
        + (Points is null ? "" : $" (line{(positionsM.Length > 1 ? "s" : "")} {string.Join(" and ", positionsM.Select(Points.RowAt))} of the track's file)");

    /// <summary>The same place, from 0 up to the lap's length.</summary>
    public double WithinLap(double positionM) => positionM - (LengthM * Math.Floor(positionM / LengthM));

    /// <summary>The line's place and direction.</summary>
    public Pose At(double positionM)
    {
        var (index, alongM) = Find(positionM);
        return _starts[index].Drive(alongM, _segments[index].Curvature);
    }

    public (double PositionM, Pose Pose) StartOf(int segment) => (_startsM[segment], _starts[segment]);

    public double CurvatureAt(double positionM) => _segments[Find(positionM).Index].Curvature;

    /// <summary>Whether one segment holds all from the first position to the second.</summary>
    public bool IsEven(double fromM, double toM) => Find(fromM) is var (index, alongM) && alongM + toM - fromM < _segments[index].LengthM;

    /// <summary>
    /// The position of the line's nearest point, searched from a position close to it, how far to the left of the line the place is,
    /// and the line's direction there.
    /// </summary>
    public (double PositionM, double LeftM, Point Forward) Locate(Point place, double nearM)
    {
        var (index, alongM) = Find(nearM);
        double startM = nearM - alongM;
        for (int way = 0, tried = 1; ; tried++)
        {
            // The place is x ahead of the segment's start and y to its left. From the centre of the arc it is (1 − κy, κx) radii away, which is ρ.
            var (lengthM, curvature) = _segments[index];
            Point from = place - _starts[index].At, forward = _forwards[index];
            double x = forward.Dot(from), y = forward.Cross(from);
            var radial = new Point(1 - (curvature * y), curvature * x);
            alongM = curvature == 0 ? x : SameAngleNear(Math.Atan2(radial.Y, radial.X), curvature * alongM) / curvature;
            int onwards = alongM < 0 ? -1 : alongM > lengthM ? 1 : 0;
            if (onwards == 0 || onwards == -way || tried == _segments.Length + 1)
            {
                // The offset (1 − ρ)/κ, in a form that holds for a straight too.
                double rho = Math.Max(radial.Length, 1e-9);
                return (startM + alongM, ((2 * y) - (curvature * ((x * x) + (y * y)))) / (1 + rho), forward.Turned(1 / rho * radial));
            }

            (way, index) = (onwards, (index + onwards + _segments.Length) % _segments.Length);
            (startM, alongM) = way > 0 ? (startM + lengthM, 0) : (startM - _segments[index].LengthM, _segments[index].LengthM);
        }
    }

    /// <summary>The curve that runs so far to the left of the line, in short edges. A turn that is tighter than that has none on its inside.</summary>
    public IEnumerable<Edge> Beside(double leftM)
    {
        for (int i = 0; i < _segments.Length; i++)
        {
            var (lengthM, curvature) = _segments[i];
            int steps = leftM * curvature >= 1 ? 0 : Math.Max(1, (int)Math.Ceiling(Math.Abs(lengthM * curvature) / WallStepRad));
            for (int step = 0; step < steps; step++)
            {
                yield return new Edge(
                    _starts[i].Drive(lengthM * step / steps, curvature).Offset(0, leftM),
                    _starts[i].Drive(lengthM * (step + 1) / steps, curvature).Offset(0, leftM));
            }
        }
    }

    /// <summary>The corners of the smallest rectangle along the axes that holds everything within that distance of the line.</summary>
    public (Point Low, Point High) Bounds(double marginM)
    {
        Point[] points = [.. Beside(0).Select(edge => edge.From)];
        return (new(points.Min(at => at.X) - marginM, points.Min(at => at.Y) - marginM), new(points.Max(at => at.X) + marginM, points.Max(at => at.Y) + marginM));
    }

    private static double SameAngleNear(double angleRad, double nearRad) => angleRad + (Math.Tau * Math.Round((nearRad - angleRad) / Math.Tau));

    /// <summary>Where two parts of the line are closer than their walls, those walls would stand on the other part's floor, and are left out.</summary>
    private IEnumerable<Edge> WallsAt(double offsetM)
    {
        const double PieceM = 0.25;
        Edge[] line = [.. Beside(0)];
        bool IsClear(Edge piece) => Array.TrueForAll(line, edge => edge.DistanceM(0.5 * (piece.From + piece.To)) > 0.95 * offsetM);

        foreach (Edge wall in Beside(offsetM).Concat(Beside(-offsetM)))
        {
            int count = Math.Max(1, (int)Math.Ceiling((wall.To - wall.From).Length / PieceM));
            Point step = 1.0 / count * (wall.To - wall.From);
            Edge[] clear = [.. Enumerable.Range(0, count).Select(i => new Edge(wall.From + (i * step), wall.From + ((i + 1) * step))).Where(IsClear)];
            foreach (Edge kept in clear.Length == count ? [wall] : clear)
            {
                yield return kept;
            }
        }
    }

    private (int Index, double AlongM) Find(double positionM)
    {
        double withinM = WithinLap(positionM);
        int index = 0;
        for (int high = _startsM.Length - 1; index < high;)
        {
            int middle = (index + high + 1) / 2;
            (index, high) = _startsM[middle] > withinM ? (index, middle - 1) : (middle, high);
        }

        return (index, withinM - _startsM[index]);
    }
}
