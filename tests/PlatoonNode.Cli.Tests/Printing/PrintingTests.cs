using PlatoonNode.Cli.Printing;
using Spectre.Console;

namespace PlatoonNode.Cli.Tests.Printing;

[TestClass]
public sealed class PrintingTests
{
    [TestMethod]
    public void A_table_aligns_numbers_right_and_words_left()
    {
        using var output = new StringWriter { NewLine = "\n" };

        TextTable.Print(output, [["", "least gap", ""], ["car", "m", "mode"], ["12", "0.5", "range-only"]], left: [^1], indent: 1);

        Assert.AreEqual("      least gap\n car          m  mode\n  12        0.5  range-only\n", output.ToString());
    }

    [TestMethod]
    public void A_cell_is_never_wrapped_cut_or_read_as_markup()
    {
        using var output = new StringWriter { NewLine = "\n" };
        string cell = string.Join(' ', Enumerable.Repeat("[red]run[/] [ :smile:", 100));

        TextTable.Print(output, [[cell, "1"]], left: [0]);

        Assert.AreEqual($"{cell}  1\n", output.ToString());
    }

    [TestMethod]
    public void Work_that_ends_before_the_first_period_shows_no_progress()
    {
        using var error = new StringWriter();

        new ProgressLine(error, () => Terminal(error), Workbench.Forever, () => (0.25, "25 of 100 s")).Dispose();

        Assert.AreEqual("", error.ToString());
    }

    [TestMethod]
    [DataRow(true, @"(?s)25%.* \[run\] 25 of 100 s, \d+ \w+ left.*\e\[2K.*\e\[\?25h$", DisplayName = "A bar is wiped, and the cursor is given back")]
    [DataRow(false, @"^(\[run\] 25 of 100 s, \d+ \w+ left\r?\n)+$", DisplayName = "A log gets plain lines")]
    public async Task Progress_says_how_much_is_done_and_left(bool onTerminal, string expected)
    {
        using var error = new StringWriter();
        var asked = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        (double, string) Read()
        {
            asked.TrySetResult();
            return (0.25, "[run] 25 of 100 s");
        }

        using (new ProgressLine(error, onTerminal ? () => Terminal(error) : null, TimeSpan.FromMilliseconds(10), Read))
        {
            await asked.Task.WaitAsync(Workbench.Forever);
        }

        Assert.MatchesRegex(expected, error.ToString());
    }

    private static IAnsiConsole Terminal(TextWriter screen) => AnsiConsole.Create(new()
    {
        Out = new AnsiConsoleOutput(screen),
        Ansi = AnsiSupport.Yes,
        Interactive = InteractionSupport.Yes,
        Enrichment = new() { UseDefaultEnrichers = false },
    });
}
