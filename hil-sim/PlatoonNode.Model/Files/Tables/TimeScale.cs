namespace PlatoonNode.Model.Files.Tables;

/// <summary>Judges the unit of times that nothing names, by how far apart the rows would be and how hard the vehicle would accelerate.</summary>
internal sealed class TimeScale
{
    /// <summary>No tyre gives more.</summary>
    public const double HardestMps2 = 12;

    private readonly double[] _times;
    private readonly bool _needsFastRows;

    /// <summary>In m/s for each unit of the times. It is 0 where the speed is steady or unknown.</summary>
    private readonly double _accel;

    private readonly double _quarterMps;

    /// <param name="speedsMps">Null where the table holds no speeds.</param>
    public TimeScale(double[] times, double[]? speedsMps, bool needsFastRows)
    {
        (_times, _needsFastRows, Step) = (times, needsFastRows, Timeline.UsualStep(times));
        _quarterMps = speedsMps is null ? 0 : (speedsMps.Max() - speedsMps.Min()) / 4;
        _accel = speedsMps is null ? 0 : UsualAccel(times, speedsMps, _quarterMps);
    }

    public double Step { get; }

    /// <summary>Nothing in the numbers speaks against seconds.</summary>
    public bool FitsSeconds => Step == 0 || !(CannotBeSeconds || LooksLikeMilliseconds || LooksLikeMinutes || LooksLikeDays);

    private double Span => _times[^1] - _times[0];

    /// <summary>A person who types a list of points begins at 0. A logger's clock has usually been running.</summary>
    private bool StartsLate => _times[0] >= 100;

    private bool CannotBeSeconds => _times[0] > 1e11 || (_needsFastRows && Step >= 2)
        || (_times.Length >= 10 && Span >= 500 && _accel is > 0 and < 0.02 && (Step >= 100 || (Step >= 2 && StartsLate)));

    /// <summary>As seconds the vehicle would barely accelerate, and as milliseconds it would drive like any other.</summary>
    private bool LooksLikeMilliseconds => Step switch
    {
        < 1 => false,
        < 2 => _times.Length >= 200 && _accel is > 0 and < 0.01,
        _ when _times.Length >= 30 => _accel < 0.1 && (StartsLate || Span >= 1000 || _accel is > 0 and < 0.015),
        _ => _accel < 0.015 && Span >= 300 && (StartsLate || (_times.Length >= 4 && Span < 1.2 * Step * (_times.Length - 1))),
    };

    /// <summary>As seconds the speed would ramp, over several rows, harder than tyres allow. A wheel on a stand may, and so may a profile of jumps.</summary>
    private bool LooksLikeMinutes => !_needsFastRows && _accel > HardestMps2 && _quarterMps > 1.5 * _accel * Step;

    /// <summary>A spreadsheet counts days from 1900.</summary>
    private bool LooksLikeDays => _times[0] is > 30_000 and < 80_000 && Span / _times.Length is > 0 and < 0.0005;

    /// <summary>The one unit that fits where seconds cannot, or null.</summary>
    public Unit? OnlyFit()
    {
        Unit[] fits = CannotBeSeconds ? [.. Unit.OfTime.Where(unit => unit.ToSi < 1 && Fits(unit.ToSi))] : [];

        // Of several, one may make the numbers a Unix time between the years 2000 and 2040.
        return fits is [var only] ? only : Array.Find(fits, unit => _times[0] * unit.ToSi is > 9.4e8 and < 2.3e9);
    }

    /// <summary>The median slope with which the speed moves by a quarter of its range. Noise and a stray sample barely change it.</summary>
    private static double UsualAccel(double[] times, double[] speeds, double quarter)
    {
        List<double> slopes = [];
        for (int row = 1, anchor = 0; quarter > 0 && row < speeds.Length; row++)
        {
            if (Math.Abs(speeds[row] - speeds[anchor]) >= quarter)
            {
                int from = row - 1;
                while (Math.Abs(speeds[row] - speeds[from]) < quarter)
                {
                    from--;
                }

                if (times[row] > times[from])
                {
                    slopes.Add(Math.Abs(speeds[row] - speeds[from]) / (times[row] - times[from]));
                }

                anchor = row;
            }
        }

        slopes.Sort();
        return slopes.Count > 0 ? slopes[slopes.Count / 2] : 0;
    }

    /// <summary>Loggers write from 5,000 rows a second to one a minute, and vehicles accelerate at 0.02 to 100 m/s².</summary>
    private bool Fits(double unitS) =>
        Step * unitS >= 2e-4 && Step * unitS <= (_needsFastRows ? 1 : 60) && (_accel == 0 || _accel / unitS is >= 0.02 and <= 100);
}
