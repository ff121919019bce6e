using System.Globalization;
using System.Text.RegularExpressions;

namespace PlatoonNode.Model.Files.Tables;

/// <summary>A cell that holds a date, a time of day, both, or a GPS week and its seconds. Some can be read in two ways, which the caller must settle.</summary>
internal sealed partial class Stamp
{
    private static readonly string[] NamedMonths = ["d MMM yyyy", "d MMMM yyyy", "MMM d yyyy", "MMMM d yyyy", "d MMM yy"];

    private readonly Match _clock;
    private readonly int? _dayFirst;
    private readonly int? _monthFirst;

    private Stamp(Match clock, int? dayFirst, int? monthFirst) => (_clock, _dayFirst, _monthFirst) = (clock, dayFirst, monthFirst);

    public bool HasDate => (_dayFirst ?? _monthFirst) is not null;

    public bool HasClock => _clock.Success;

    public bool IsGps => Has("weekSeconds");

    public bool HasZone => _clock.Groups["zone"].Success;

    /// <summary>"01:30" on its own is 90 seconds or 90 minutes.</summary>
    public bool IsShortClock => !HasDate && !Has("third") && !Has("fraction") && !Has("half");

    public static Stamp? Parse(string cell)
    {
        if (cell.Length is < 4 or > 64)
        {
            return null;
        }

        if (GpsWeek().Match(cell) is { Success: true } gps)
        {
            int firstDay = 7 * int.Parse(gps.Groups["week"].Value, CultureInfo.InvariantCulture);
            return new Stamp(gps, firstDay, firstDay);
        }

        cell = YearLast().Replace(cell, "${day} ${year} ${clock}");
        Match clock = Clock().Match(cell);
        string date = (clock.Success ? cell[..clock.Index] : cell).TrimEnd(' ', ',', 'T', '_');
        if (date.Length == 0)
        {
            return clock.Success ? new Stamp(clock, null, null) : null;
        }

        string[] parts = date.Split(['-', '/', '.', ' ', ','], StringSplitOptions.RemoveEmptyEntries);
        var stamp = parts switch
        {
            [_, _, _] when date.Any(char.IsLetter) => Same(Day(parts, NamedMonths)),
            _ when date.Contains(',') || date.Contains(' ') => null,
            [{ Length: 4 }, _, _] => Same(Day(parts, "yyyy M d")),
            [_, _, _] when date.Contains('.') => Same(Day(parts, "d M yyyy", "d M yy")),
            [_, _, _] => new Stamp(clock, Day(parts, "d M yyyy", "d M yy"), Day(parts, "M d yyyy", "M d yy")),
            _ => null,
        };
        return stamp is { HasDate: true } ? stamp : null;

        Stamp Same(int? day) => new(clock, day, day);
    }

    /// <summary>Seconds from a fixed origin, in UTC where a zone is given. Null where the date does not exist in that order.</summary>
    public decimal? Seconds(bool dayFirst, bool shortClockIsMinutesAndSeconds)
    {
        int? day = !HasDate ? 0 : dayFirst ? _dayFirst : _monthFirst;
        bool endsInSeconds = Has("third") || Has("fraction") || (IsShortClock && shortClockIsMinutesAndSeconds);
        decimal first = Has("half") ? (Part("first") % 12) + (char.ToUpperInvariant(_clock.Groups["half"].Value[0]) == 'P' ? 12 : 0) : Part("first");
        decimal leading = (first * 60) + Part("second");
        decimal clockS = (Has("third") || !endsInSeconds ? leading * 60 : leading) + Part("third") + Part("fraction");
        decimal zoneS = ((Part("hours") * 60) + Part("minutes")) * (_clock.Groups["zone"].Value.Contains('-') ? -60 : 60);
        return (day * 86_400m) + clockS + Part("weekSeconds") - zoneS;
    }

    private static int? Day(string[] parts, params string[] formats) =>
        DateOnly.TryParseExact(string.Join(' ', parts), formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day) ? day.DayNumber : null;

    private bool Has(string group) => _clock.Groups[group].Success;

    private decimal Part(string group) => Has(group) ? decimal.Parse(_clock.Groups[group].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("""
        (?<![0-9:])(?<first>[0-9]{1,3}):(?<second>[0-5][0-9])(:(?<third>[0-5][0-9]))?(?<fraction>[.,][0-9]{1,12})?
        \s*(?<half>[AP]M)?\s*(?<zone>Z|UTC|GMT|(UTC|GMT)?[-+](?<hours>[0-9]{2})(:?(?<minutes>[0-9]{2}))?)?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Clock();

    [GeneratedRegex("^(?<week>[12][0-9]{3}):(?<weekSeconds>[0-9]{1,6}([.,][0-9]{1,12})?)$")]
    private static partial Regex GpsWeek();

    /// <summary>"Wed Mar 03 08:00:00 GMT+01:00 2021", as Android's loggers write it.</summary>
    [GeneratedRegex("^[A-Z][a-z]{2} (?<day>[A-Z][a-z]{2} +[0-9]{1,2}) (?<clock>[0-9:.]+( (GMT|UTC)[-+:0-9]*)?) (?<year>[0-9]{4})$")]
    private static partial Regex YearLast();
}
