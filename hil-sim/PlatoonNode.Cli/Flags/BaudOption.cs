using System.CommandLine;
using PlatoonNode.Core.Bench;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Cli.Flags;

/// <summary>The --baud flag of both ends of the link.</summary>
internal sealed class BaudOption
{
    private const int Least = 300;
    private const int Most = 12_000_000;

    private readonly Option<int> _rate = new("--baud")
    {
        Description = "Of the serial ports. The default is the board's.",
        HelpName = "RATE",
        DefaultValueFactory = _ => Frame.BaudRate,
    };

    /// <summary>Adds the flag to the command.</summary>
    public BaudOption(Command command) => command.Options.Add(_rate);

    public int Read(ParseResult parsed) => parsed.GetValue(_rate) is >= Least and <= Most and int rate
        ? rate
        : throw new InputException($"platoon: --baud {parsed.GetValue(_rate)} must be from {Least} to {Most}.");
}
