using System.Globalization;
using System.Text.RegularExpressions;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>A cell that holds a date, a time of day, both, or a GPS week and its seconds. Some can be read in two ways, which the caller must settle.</summary>
/// <param name="DayFirst">The day's number if the day stands before the month, or null where there is no such date.</param>
/// <param name="ClockS">From the start of that day, in UTC where a zone is given.</param>
/// <param name="IsShortClock">"01:30" on its own is 90 seconds or 90 minutes. <paramref name="ClockS"/> takes it for seconds.</param>
internal sealed partial record Stamp(int? DayFirst, int? MonthFirst, decimal? ClockS, bool HasZone = false, bool IsShortClock = false, bool IsGps = false)
{
    private const DateTimeStyles Styles = DateTimeStyles.AllowWhiteSpaces | DateTimeStyles.AssumeUniversal;

    private static readonly CultureInfo s_culture = CultureInfo.InvariantCulture;

    private static readonly string[] s_clocks =
        [.. from zone in (string[])["K", "zz"] from clock in (string[])["H:mm:ss.FFFFFFF", "H:mm", "h:mm:ss.FFFFFFF tt", "h:mm tt"] select $"{clock} {zone}"];

    public bool HasDate => (DayFirst ?? MonthFirst) is not null;

    public bool HasClock => ClockS is not null;

    public static Stamp? Parse(string cell)
    {
        if (cell.Length is < 4 or > 64)
        {
            return null;
        }

        if (GpsWeek().IsMatch(cell) && Numbers(cell) is [var week, var seconds])
        {
            return new(7 * (int)week, 7 * (int)week, seconds, IsGps: true);
        }

        if (Stopwatch().IsMatch(cell))
        {
            return new(null, null, Numbers(cell).Aggregate((sum, part) => (60 * sum) + part), IsShortClock: cell.Count(c => !char.IsDigit(c)) == 1);
        }

        GroupCollection parts = DateAndClock().Match(YearLast().Replace(cell, "${day} ${year} ${clock}")).Groups;
        var (dayFirst, monthFirst) = Days(parts["date"].Value);
        var stamp = new Stamp(dayFirst, monthFirst, null, HasZone: parts["zone"].Length > 0);
        if (!parts["clock"].Success)
        {
            return stamp.HasDate ? stamp : null;
        }

        string clock = $"{parts["clock"].Value.Replace(',', '.')} {parts["half"]} {parts["offset"]}";
        return (stamp.HasDate || parts["date"].Length == 0)
            && DateTimeOffset.TryParseExact(clock, s_clocks, s_culture, Styles, out DateTimeOffset time)
            ? stamp with { ClockS = (decimal)(time.TimeOfDay - time.Offset).Ticks / TimeSpan.TicksPerSecond }
            : null;
    }

    /// <summary>Seconds from a fixed origin. Null where the date does not exist in that order.</summary>
    public decimal? Seconds(bool dayFirst, bool shortClockIsMinutesAndSeconds) =>
        ((!HasDate ? 0 : dayFirst ? DayFirst : MonthFirst) * 86_400m) + ((ClockS ?? 0) * (IsShortClock && !shortClockIsMinutesAndSeconds ? 60 : 1));

    private static decimal[] Numbers(string cell) => Array.ConvertAll(cell.Replace(',', '.').Split(':'), part => decimal.Parse(part, s_culture));

    /// <summary>Only with slashes or dashes, and the year last, is the order of day and month open.</summary>
    private static (int? DayFirst, int? MonthFirst) Days(string date)
    {
        string[] parts = date.Split(['-', '/', '.', ' ', ','], StringSplitOptions.RemoveEmptyEntries);
        return parts switch
        {
            [_, _, _] when date.Any(char.IsLetter) => Both(Day("d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy", "d MMM yy")),
            _ when parts.Length != 3 || date.Contains(',') || date.Contains(' ') => (null, null),
            [{ Length: 4 }, ..] => Both(Day("yyyy M d")),
            _ when date.Contains('.') => Both(Day("d M yyyy", "d M yy")),
            _ => (Day("d M yyyy", "d M yy"), Day("M d yyyy", "M d yy")),
        };

        int? Day(params string[] formats) =>
            DateOnly.TryParseExact(string.Join(' ', parts), formats, s_culture, DateTimeStyles.None, out DateOnly day) ? day.DayNumber : null;

        static (int?, int?) Both(int? day) => (day, day);
    }

    /// <summary>Finds the parts, for the library to judge. That takes seven decimals of a second, so any further ones are left out.</summary>
    [GeneratedRegex("""
        ^(?<date>[^:]*?)[ ,T_]*
        ((?<![0-9])(?<clock>[0-9]+:[0-9:]+([.,][0-9]{1,7})?)[0-9]*\s*(?<half>[AP]M)?\s*(?<zone>Z|(UTC|GMT)?(?<offset>[-+][0-9:]+)?))?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex DateAndClock();

    /// <summary>A time with no date may pass 24 hours or 60 minutes, which no time of day does.</summary>
    [GeneratedRegex("^[0-9]{1,3}(:[0-5][0-9]){1,2}([.,][0-9]{1,12})?$")]
    private static partial Regex Stopwatch();

    [GeneratedRegex("^[12][0-9]{3}:[0-9]{1,6}([.,][0-9]{1,12})?$")]
    private static partial Regex GpsWeek();

    /// <summary>"Wed Mar 03 08:00:00 GMT+01:00 2021", as Android's loggers write it.</summary>
    [GeneratedRegex("^[A-Z][a-z]{2} (?<day>[A-Z][a-z]{2} +[0-9]{1,2}) (?<clock>[0-9:.]+( (GMT|UTC)[-+:0-9]*)?) (?<year>[0-9]{4})$")]
    private static partial Regex YearLast();
}
