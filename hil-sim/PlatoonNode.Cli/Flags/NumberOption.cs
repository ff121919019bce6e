using System.CommandLine;
using System.Globalization;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Cli.Flags;

/// <summary>A flag that takes a number in a range. The built-in parser would read 0,5 as 5, and take NaN for a number.</summary>
internal static class NumberOption
{
    public static Option<double?> Create(string name, string helpName, double min, double max, string description) => new(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) || !(value >= min && value <= max))
            {
                result.AddError($"{name} must be a number from {min:0.######} to {max:0.######}, not {UserText.Quote(text)}.");
            }

            return value;
        },
    };
}
