using System.Text.RegularExpressions;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Flashing;

/// <summary>Picks a board's port by the names alone. Trying each would reset whatever else is plugged in.</summary>
internal static partial class PortFinder
{
    public static string Only(IEnumerable<string> ports) => ports.Where(port => !NoBoard().IsMatch(port)).Order().ToArray() switch
    {
        [string port] => port,
        [] => throw new InputException("This computer shows no USB serial port. Connect the board with a cable that carries data, "
            + "as some only charge. Windows may need the driver of the board's USB chip."),
        var several => throw new InputException(
            $"This computer shows {UserText.Printable(UserText.List(several, "and"))}. Name the board's with --serial-port, or unplug the others."),
    };

    /// <summary>Linux's built-in ports, and on macOS the built-in ones and each port's second name.</summary>
    [GeneratedRegex(@"^/dev/(ttyS[0-9]|ttyAMA|tty\.|cu\.(?!.*(usb|USB)))")]
    private static partial Regex NoBoard();
}
