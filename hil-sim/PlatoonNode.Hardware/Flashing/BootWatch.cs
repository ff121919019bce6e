using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using PlatoonNode.Board;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Flashing;

/// <summary>
/// Reads a board's console until its firmware says how it has started, which it repeats every second or two.
/// nanoFramework silences the console from a debugger's first packet, such as nanoff's, until the next reset.
/// </summary>
internal static partial class BootWatch
{
    /// <summary>nanoFramework sets the console's UART to this rate.</summary>
    public const int BaudRate = 921_600;

    private const int KeptChars = 4096;

    private static readonly TimeSpan s_slice = TimeSpan.FromMilliseconds(100);

    /// <summary>Null if the board ticks with these settings, and otherwise what is wrong.</summary>
    public static string? Objection(IWire console, NodeConfig config, TimeSpan wait, CancellationToken cancel)
    {
        string settings = StatusLine.SettingsNumber(ProvisionedCars.FingerprintOf(config));
        Match line = Listen(console, wait, cancel);
        return !line.Success
            ? $"The board's console said nothing of a start within {wait.TotalSeconds:0.###} s. "
                + "Take off the bench jumper, if it is on. On an S3, use the socket marked UART."
            : line.Groups["halt"].Success
            ? $"The firmware has started, and halts: {UserText.Printable(line.Groups["halt"].Value)}\n"
                + "Mend that. To leave this car for later, flash the others with --car."
            : (line.Groups["car"].Value, line.Groups["settings"].Value) != ($"{config.Id}", settings)
            ? $"The board runs as car {line.Groups["car"].Value} with the settings {line.Groups["settings"].Value}, "
                + $"and not as car {config.Id} with {settings}. Let nothing else write to it or to the provisioned folder meanwhile."
            : null;
    }

    private static Match Listen(IWire console, TimeSpan wait, CancellationToken cancel)
    {
        byte[] chunk = new byte[KeptChars];
        (string text, Match line) = ("", Match.Empty);
        for (var clock = Stopwatch.StartNew(); !line.Success && clock.Elapsed < wait;)
        {
            cancel.ThrowIfCancellationRequested();
            try
            {
                text = text[Math.Max(0, text.Length - KeptChars)..] + Encoding.Latin1.GetString(chunk, 0, console.Read(chunk, s_slice));
            }
            catch (IOException)
            {
                throw new InputException("The port has gone. Leave a board connected until its car is done.");
            }

            line = Start().Match(text);
        }

        return line;
    }

    /// <summary>Not anchored, since the chip's boot messages come before it at another rate.</summary>
    [GeneratedRegex(@"car (?<car>[0-9]+) (disarmed|emergency stop) \|.*, settings (?<settings>[0-9]+) \||motor locked off: (?<halt>[^\r\n]+)[\r\n]")]
    private static partial Regex Start();
}
