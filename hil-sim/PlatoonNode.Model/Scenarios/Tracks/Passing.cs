using System.Runtime.CompilerServices;

namespace PlatoonNode.Model.Scenarios.Tracks;

/// <summary>Two positions at which parts of a lap pass each other: from the first, the second lies straight to one side.</summary>
internal readonly record struct Passing(double ApartM, double FromM, double ToM)
{
    /// <summary>The chords of an arc then lie within a ten-thousandth of its radius.</summary>
    private const double StepRad = Math.PI / 120;

    private static readonly ConditionalWeakTable<Track, StrongBox<Passing>> s_known = [];

    public static Passing Narrowest(Track track) => s_known.GetValue(track, static track => new(Search(track))).Value;

    /// <summary>
    /// Where two parts come nearest, the way across is square to both, so it is enough to look to either side of the line. The two legs
    /// of a corner do not pass each other. Two straights are nearest at an end of one.
    /// </summary>
    private static Passing Search(Track track)
    {
        double[] atM = [.. Corners(track), track.LengthM];
        Pose[] line = [.. atM[..^1].Select(track.At), track.At(0)];
        var narrowest = new Passing(double.PositiveInfinity, 0, 0);
        int count = line.Length - 1;
        for (int from = 0; from < count; from++)
        {
            var forward = Point.Towards(line[from].HeadingRad);
            for (int step = 1; step < count - 1; step++)
            {
                int to = (from + step) % count;
                Point start = line[to].At - line[from].At, end = line[to + 1].At - line[from].At;
                double share = forward.Dot(start) / forward.Dot(start - end);
                if (share is >= 0 and <= 1 && (start + (share * (end - start))).Length is var apartM && apartM < narrowest.ApartM)
                {
                    narrowest = new(apartM, atM[from], double.Lerp(atM[to], atM[to + 1], share));
                }
            }
        }

        return narrowest;
    }

    private static IEnumerable<double> Corners(Track track)
    {
        double startM = 0;
        foreach (var (lengthM, curvature) in track.Segments)
        {
            int steps = Math.Max(1, (int)Math.Ceiling(Math.Abs(lengthM * curvature) / StepRad));
            for (int step = 0; step < steps; step++)
            {
                yield return startM + (lengthM * step / steps);
            }

            startM += lengthM;
        }
    }
}
