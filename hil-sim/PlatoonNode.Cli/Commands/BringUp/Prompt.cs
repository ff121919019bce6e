using PlatoonNode.Hardware.BringUp;

namespace PlatoonNode.Cli.Commands;

/// <summary>The person at the terminal.</summary>
internal sealed class Prompt(TextReader input, TextWriter output) : IPerson
{
    private Task<string?>? _reading;

    public void Tell(string text) => output.WriteLine(text);

    public string? Ask(string question, Cue cue, int cardMm, Action meanwhile)
    {
        output.WriteLine(question);

        // A read that an ended step left waiting would swallow the next answer, so it is taken over.
        _reading ??= Task.Factory.StartNew(input.ReadLine, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        while (!_reading.IsCompleted)
        {
            meanwhile();
        }

        string? line = _reading.GetAwaiter().GetResult();
        _reading = null;
        return line;
    }
}
