using System.Globalization;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>One TOML value and where it was written: a long, double, bool, string, date, list of settings or table.</summary>
internal sealed class Setting(object value, int line)
{
    public object Value { get; } = value;

    /// <summary>0 for an override.</summary>
    public int Line { get; } = line;

    /// <summary>The dotted key of the override that gave this value.</summary>
    public string? Override { get; init; }

    /// <summary>Already reported. It still counts as given, so that one slip makes one message.</summary>
    public bool Refused { get; set; }

    public bool Used { get; set; }

    public double? Number => Value switch
    {
        long whole => whole,
        double real when double.IsFinite(real) => real,
        _ => null,
    };

    public long? Whole => Value switch
    {
        long whole => whole,
        double real when double.IsInteger(real) && Math.Abs(real) < 1e15 => (long)real,
        _ => null,
    };

    public List<Setting>? Items => Value as List<Setting>;

    public override string ToString() => Value switch
    {
        string text => UserText.Quote(text),
        bool flag => flag ? "true" : "false",
        double real when !double.IsFinite(real) => double.IsNaN(real) ? "nan" : real > 0 ? "inf" : "-inf",
        long or double => Convert.ToString(Value, CultureInfo.InvariantCulture)!,
        List<Setting> items => $"[{string.Join(", ", items.Take(4))}{(items.Count > 4 ? ", ..." : "")}]",
        SettingTable => "{ ... }",
        _ => UserText.Printable(Value.ToString()!),
    };
}
