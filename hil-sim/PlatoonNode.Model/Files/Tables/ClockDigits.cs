using System.Globalization;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>Times of day without their colons, as GPS receivers write them: 101557 is 10:15:57. A date may stand in front, as in 20240304101557.</summary>
internal static class ClockDigits
{
    private const double DayS = 86_400;

    /// <summary>Seconds from a fixed origin, or NaN where the digits are no time of day.</summary>
    public static double Seconds(double digits)
    {
        var (date, hours, minutes, seconds) = (Math.Floor(digits / 1e6), Math.Floor(digits / 1e4) % 100, Math.Floor(digits / 100) % 100, digits % 100);
        double days = date == 0 ? 0
            : DateOnly.TryParseExact(date.ToString(CultureInfo.InvariantCulture), "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
                && day.Year is >= 1970 and < 2100 ? day.DayNumber
            : double.NaN;
        return digits >= 0 && hours < 24 && minutes < 60 && seconds < 60 ? (days * DayS) + (hours * 3600) + (minutes * 60) + seconds : double.NaN;
    }

    /// <summary>A clock with no date that falls back by nearly a day has passed midnight.</summary>
    public static double[] PastMidnight(double[] timesS)
    {
        double[] rising = [.. timesS];
        for (int row = 1, days = 0; row < rising.Length; row++)
        {
            days += timesS[row - 1] - timesS[row] is > DayS - 3600 and < DayS ? 1 : 0;
            rising[row] += days * DayS;
        }

        return rising;
    }

    /// <summary>
    /// The seconds, if the numbers can only be a clock: none has 60 or more in its minutes or seconds, and the leap from 59 to 00
    /// is then an ordinary step. The last two or three digits may be a fraction of a second.
    /// </summary>
    public static double[]? Recognise(double[] values)
    {
        foreach (double scale in (double[])[1, 100, 1000])
        {
            double first = values[0] / scale;
            if (Read(values, scale) is not { } timesS)
            {
                continue;
            }

            double stepS = Timeline.UsualStep(timesS);
            double[] leapsS = [.. NewMinutes(values, scale).Select(row => timesS[row] - timesS[row - 1])];
            bool enough = first >= (scale == 1 ? 1000 : 10_000) || (scale == 1 && stepS <= 1 && values.Length > 60);
            if ((scale == 1 && first > 1e13) || (enough && stepS <= 5 && 2 * leapsS.Count(leapS => leapS > 0 && leapS <= 3 * stepS) > leapsS.Length))
            {
                return timesS;
            }
        }

        return null;
    }

    /// <summary>The numbers could be a clock, and would then give other times than as seconds.</summary>
    public static bool IsPossible(double[] values) =>
        values[0] >= 10_000 && values.Length >= 4 && Read(values, 1) is { } timesS && Timeline.UsualStep(timesS) < 60 && NewMinutes(values, 1).Any();

    private static double[]? Read(double[] values, double scale) =>
        Array.Exists(values, value => double.IsNaN(Seconds(value / scale))) ? null : PastMidnight(Array.ConvertAll(values, value => Seconds(value / scale)));

    private static IEnumerable<int> NewMinutes(double[] values, double scale) =>
        Enumerable.Range(1, values.Length - 1).Where(row => Math.Floor(values[row] / scale / 100) != Math.Floor(values[row - 1] / scale / 100));
}
