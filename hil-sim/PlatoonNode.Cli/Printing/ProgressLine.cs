using System.Diagnostics;
using Spectre.Console;

namespace PlatoonNode.Cli.Printing;

/// <summary>Tells on standard error how far some work has come, until it is disposed. Work that ends within a second shows nothing.</summary>
internal sealed class ProgressLine : IDisposable
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly PeriodicTimer _timer;
    private readonly Func<(double Fraction, string Text)> _read;
    private readonly Task _showing;

    /// <param name="terminal">Null for a log, which gets a plain line each time.</param>
    /// <param name="read">Called on another thread: the part that is done, from 0 to 1, and the same in words.</param>
    internal ProgressLine(TextWriter error, Func<IAnsiConsole>? terminal, TimeSpan period, Func<(double Fraction, string Text)> read)
    {
        _timer = new PeriodicTimer(period);
        _read = read;
        _showing = terminal is null ? LogAsync(error) : DrawAsync(terminal);
    }

    /// <summary>A bar that is wiped at the end. Null unless the writer is the standard error of a terminal.</summary>
    public static ProgressLine? OnTerminal(TextWriter error, Func<(double Fraction, string Text)> read)
    {
        IAnsiConsole Terminal() => AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes });
        return error == Console.Error && !Console.IsErrorRedirected ? new(error, Terminal, TimeSpan.FromSeconds(1), read) : null;
    }

    /// <summary>A line each minute, for a batch job's log.</summary>
    public static ProgressLine InLog(TextWriter error, Func<(double Fraction, string Text)> read) => new(error, null, TimeSpan.FromMinutes(1), read);

    public void Dispose()
    {
        _timer.Dispose();
        _showing.GetAwaiter().GetResult();
    }

    private async Task LogAsync(TextWriter log)
    {
        while (await _timer.WaitForNextTickAsync())
        {
            await log.WriteLineAsync(Read().Text);
        }
    }

    private async Task DrawAsync(Func<IAnsiConsole> terminal)
    {
        if (!await _timer.WaitForNextTickAsync())
        {
            return;
        }

        _timer.Period /= 5;
        Progress display = terminal().Progress().AutoClear(true).AutoRefresh(false)
            .Columns(new ProgressBarColumn { Width = 20 }, new PercentageColumn(), new TaskDescriptionColumn());
        await display.StartAsync(async context =>
        {
            ProgressTask bar = context.AddTask("Starting", maxValue: 1);
            do
            {
                var (fraction, text) = Read();
                (bar.Value, bar.Description) = (fraction, Markup.Escape(text));
                context.Refresh();
            }
            while (await _timer.WaitForNextTickAsync());
        });
    }

    private (double Fraction, string Text) Read()
    {
        var (fraction, text) = _read();
        double leftS = _clock.Elapsed.TotalSeconds * Math.Max(0, 1 - fraction) / fraction;
        return (fraction, !double.IsFinite(leftS) ? text : leftS < 100 ? $"{text}, {leftS:F0} s left" : $"{text}, {leftS / 60:F0} min left");
    }
}
