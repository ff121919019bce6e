using System.Text.RegularExpressions;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Model.Scenarios.Tests;

/// <summary>Writes the tables of keys in docs/scenarios.md from their declarations.</summary>
internal static partial class KeyTables
{
    /// <summary>Each table by the name in its marker, with a path under which a scenario may give its keys.</summary>
    public static Dictionary<string, (string Home, Key[] Keys)> All { get; } = new()
    {
        ["top"] = ("", Keys.Top),
        ["platoon"] = ("platoon.", Keys.Platoon),
        ["leader"] = ("leader.", Keys.Profile),
        ["speed file"] = ("leader.", Keys.SpeedFile),
        ["follower"] = ("follower.", Keys.Follower),
        ["car"] = ("follower.", [CarKeys.Length, .. CarKeys.Drivetrain, .. CarKeys.Law]),
        ["torque car"] = ("follower.", CarKeys.Torque),
        ["scale car"] = ("follower.", CarKeys.ScaleCar),
        ["track"] = ("track.", TrackKeys.Track),
        ["segment"] = ("track.segment.", TrackKeys.Segment),
        ["steering"] = ("follower.", TrackKeys.Steering),
        ["network"] = ("network.", Keys.Network),
        ["link"] = ("network.link.", Keys.Link),
        ["event"] = ("event.", Keys.Event),
        ["fault"] = ("fault.", Keys.Fault),
        ["require"] = ("require.", Keys.Require),
        ["parameters"] = ("parameters.", Keys.Parameters),
    };

    public static string Refresh(string page) => MarkedTable().Replace(page, match => match.Groups["marker"].Value + Table(match.Groups["name"].Value));

    /// <summary>As a scenario would give it.</summary>
    public static string Spell(Key key, double value) => key.Kind switch
    {
        KeyKind.Flag => value != 0 ? "true" : "false",
        KeyKind.Choice => $"\"{key.Choices[(int)value]}\"",
        _ => $"{value:0.#########}",
    };

    private static string Table(string name) => name == "preset"
        ? Table(["key", "1:10", "1:18"], CarKeys.OfFollower.Where(key => key.Defaults.OneEighteenth is not null)
            .Select(key => (string[])[$"`{key.Name}`", Code(key, key.Defaults.Scale), Code(key, key.Defaults.OneEighteenth)]))
        : Table(["key", "unit", "default", "values", "meaning"], All[name].Keys
            .Select(key => (string[])[$"`{key.Name}`", key.Unit, Default(key), Values(key), key.Help]));

    private static string Table(string[] header, IEnumerable<string[]> rows) =>
        Row(header) + string.Concat(header.Select(_ => "|---")) + "|\n" + string.Concat(rows.Select(Row));

    private static string Row(string[] cells) => string.Concat(cells.Select(cell => cell == "" ? "| " : $"| {cell} ")) + "|\n";

    private static string Default(Key key)
    {
        var (usual, torque, scale, oneEighteenth) = key.Defaults;
        string scaleCars = oneEighteenth is not null ? "by the preset" : Code(key, scale);
        return key.Only == VehicleModel.ScaleCar && scale is not null ? scaleCars
            : (usual is null ? key.Absent : Code(key, usual))
                + (torque is null ? "" : $"; torque {Code(key, torque)}")
                + (scale is null ? "" : $"; scale cars {scaleCars}");
    }

    private static string Values(Key key) => key.Kind switch
    {
        KeyKind.Choice => string.Join(", ", key.Choices.Select((_, index) => Spell(key, index))),
        KeyKind.Flag when key.Choices.Length > 0 => $"true, false, \"{string.Join("\", \"", key.Choices)}\"",
        KeyKind.Whole when key.Max >= long.MaxValue => "a whole number",
        KeyKind.Number or KeyKind.Whole => $"{Spell(key, key.Min)} to {Spell(key, key.Max)}",
        _ => "",
    };

    private static string Code(Key key, double? value) => value is { } known ? $"`{Spell(key, known)}`" : "";

    [GeneratedRegex(@"(?<marker><!-- Generated from the (?<name>[a-z ]+) keys -->\n)(\|.*\n)*")]
    private static partial Regex MarkedTable();
}
