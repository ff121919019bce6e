using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>Reads [track], and refuses a line that cannot be lapped.</summary>
internal sealed class TrackReader(ScenarioFile file, SettingTable table, IReadOnlyList<CarSpec> cars, Problems problems)
{
    private const double MissM = 0.005;
    private const double MissDeg = 0.2;
    private const double CrossbarsApartM = 0.5;

    /// <summary>Null without a track, and for one that is refused.</summary>
    public static Track? Read(ScenarioFile file, SettingTable root, VehicleModel model, IReadOnlyList<CarSpec> cars, Problems problems)
    {
        if (root.Use("track") is not { Value: SettingTable table } setting)
        {
            return null;
        }

        if (model != VehicleModel.ScaleCar)
        {
            problems.Add(setting, "only scale cars steer. Remove [track], or set model = \"scale-car\" in [platoon].");
            return null;
        }

        if (root.Table("platoon").Use("slope") is { Number: not 0 } slope)
        {
            problems.Add(slope, "a lap cannot climb or fall all the way round. Remove slope, or [track].");
        }

        return IsSound(table) ? new TrackReader(file, table, cars, problems).Read() : null;
    }

    /// <summary>No key of it has been reported already.</summary>
    private static bool IsSound(SettingTable table) => table.Meant is null && !table.Entries.Values.Any(setting => setting.Refused);

    private Track? Read()
    {
        if ((table.Has("file") ? Fitted() : Laid()) is not { } line)
        {
            return null;
        }

        if ((Unclosed(line) ?? WrongLength(line) ?? Crowded(line) ?? Misbuilt()) is { } fault)
        {
            problems.Add(table.Line, fault);
            return null;
        }

        IReadOnlyList<double>? crossbarsM = table.Use("crossbars_m") is { } given ? GivenCrossbars(given, line.LengthM) : null;
        return RecentTrack.OrNew(line, table.Number("wall_m"), crossbarsM ?? line.CrossbarsM);
    }

    private Track? Fitted()
    {
        if (TrackKeys.OfShape.FirstOrDefault(table.Has) is { } stray)
        {
            problems.Add(table[stray]!, $"{stray} has no effect on a track from a file. Remove one of them.");
            return null;
        }

        return TrackFileReader.Read(file, table, problems);
    }

    private Track? Laid()
    {
        foreach (Key option in TrackKeys.OfFile.Where(option => table.Has(option.Name)))
        {
            problems.Add(table[option.Name]!, $"{option.Name} has no effect without file. Remove it, or give the track as a file of points.");
        }

        bool isOval = TrackKeys.Shape.Value(table) is { } shape ? shape == 0 : !table.Has("segment");
        return (isOval ? Oval() : Segments()) is not { } segments ? null
            : new Track(segments, crossbarsM: Crossbars.OfLaidLine(segments.Sum(segment => segment.LengthM))) { IsOval = isOval };
    }

    private Segment[]? Oval()
    {
        if (table["segment"] is { } segments)
        {
            problems.Add(segments, "an oval has no [[track.segment]] tables. Remove them, or set shape = \"segments\".");
        }
        else if (table.Number("straight_m") is { } straightM && table.Number("radius_m") is { } radiusM)
        {
            return Track.Oval(straightM, radiusM);
        }
        else
        {
            problems.Add(table.Line, "an oval needs both straight_m and radius_m in [track].");
        }

        return null;
    }

    private Segment[]? Segments()
    {
        List<SettingTable> tables = table.Tables("segment");
        if ((table["straight_m"] ?? table["radius_m"]) is { } stray)
        {
            problems.Add(stray, "this has no effect on a track of segments. Remove it, or move it into a [[track.segment]] table.");
            return null;
        }

        if (tables.Count is 0 or > Limits.Segments)
        {
            problems.Add(table.Line, $"the track has {tables.Count} [[track.segment]] tables, and needs from 1 to {Limits.Segments}.");
            return null;
        }

        Segment[] segments = [.. tables.Where(IsSound).Select(Segment).OfType<Segment>()];
        return segments.Length == tables.Count ? segments : null;
    }

    private Segment? Segment(SettingTable segment)
    {
        switch (segment.Number("straight_m"), segment.Number("radius_m"), segment.Number("turn_deg"))
        {
            case ({ } straightM, null, null):
                return new Segment(straightM, 0);
            case (null, { } radiusM, { } turnDeg and not 0):
                return new Segment(radiusM * double.DegreesToRadians(Math.Abs(turnDeg)), Math.Sign(turnDeg) / radiusM);
            default:
                problems.Add(segment.Line, "a segment is either a straight, with straight_m alone, or an arc, with radius_m and a turn_deg that is not 0.");
                return null;
        }
    }

    private static string? Unclosed(Track line)
    {
        var (end, headingRad) = (line.End.At - line.Start.At, line.End.HeadingRad - line.Start.HeadingRad);
        double turnDeg = double.RadiansToDegrees(headingRad);
        return end.Length <= MissM && Math.Abs(Math.IEEERemainder(turnDeg, 360)) <= MissDeg ? null
            : $"the track does not close: it misses its start by {end.Length:0.###} m. It ends {Math.Abs(end.X):0.###} m {(end.X < 0 ? "short of" : "past")} the start line "
                + $"and {Math.Abs(end.Y):0.###} m to the {(end.Y < 0 ? "right" : "left")}, and its turns add up to {turnDeg:0.#}°. "
                + $"It must end within {MissM} m, after 360° or -360°.";
    }

    private static string? WrongLength(Track line) =>
        line.LengthM is >= Limits.ShortestLapM and <= Limits.LapM ? null : $"a lap is {line.LengthM:0.##} m long, and must be from {Limits.ShortestLapM} to {Limits.LapM} m.";

    /// <summary>Cars on two parts of the line would touch.</summary>
    private string? Crowded(Track line)
    {
        double widthM = cars.Max(car => car.ScaleCar!.Steering.WidthM);
        int count = (int)Math.Ceiling(line.LengthM / Math.Max(0.05, widthM / 2));
        double stepM = line.LengthM / count;
        int apart = (int)Math.Ceiling(2 * widthM / stepM) + 1;
        Point[] points = [.. Enumerable.Range(0, count).Select(i => line.At(i * stepM).At)];
        for (int i = 0; i < count; i++)
        {
            for (int j = i + apart; j < Math.Min(count, count + i - apart); j++)
            {
                if ((points[i] - points[j]).Length < Math.Max(widthM, stepM))
                {
                    return $"the line crosses itself, or comes within a car's width of itself, {line.Describe(i * stepM, j * stepM)}. Move those parts apart.";
                }
            }
        }

        return null;
    }

    private string? Misbuilt() => cars.FirstOrDefault(car => car.ScaleCar!.Steering.WheelbaseM > car.LengthM) is { } car
        ? $"car {car.Id} is {car.LengthM} m long, which is less than its wheelbase of {car.ScaleCar!.Steering.WheelbaseM} m. Set wheelbase_m."
        : null;

    private double[]? GivenCrossbars(Setting given, double lapM)
    {
        double[] atM = [.. (given.Items ?? []).Select(item => item.Number ?? double.NaN).Order()];
        double[] apartM = Crossbars.ApartM(atM, lapM);
        string? fault = atM.Length is 0 or > NodeConfig.MaxCrossbars || !Array.TrueForAll(atM, m => m >= 0 && m < lapM)
                ? $"must be a list of 1 to {NodeConfig.MaxCrossbars} positions from 0 to below the lap's {lapM:0.###} m."
            : apartM[0] < CrossbarsApartM - 1e-9 ? $"has two crossbars {apartM[0]:0.##} m apart, and the least is {CrossbarsApartM} m."
            : !Crossbars.HaveLandmark(apartM) ? $"has distances of {apartM[0]:0.##} m and {apartM[1]:0.##} m from one crossbar to the next, and none that "
                + $"is unlike all others. A lost car finds its place by such a one, so make one differ from the rest by a factor of {Crossbars.UnlikeRatio}."
            : null;
        if (fault is not null)
        {
            problems.Add(given, $"crossbars_m = {given} {fault}");
            return null;
        }

        return atM;
    }
}
