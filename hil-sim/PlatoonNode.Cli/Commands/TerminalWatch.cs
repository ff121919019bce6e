using System.Runtime.InteropServices;
using System.Text;

namespace PlatoonNode.Cli.Commands;

/// <summary>
/// The terminal of a command that has to stop cars before it ends. Closing it counts as Ctrl-C. A closed terminal fails every read and write,
/// even before its signal arrives, and none of those failures may come between the command and its stop order.
/// </summary>
internal sealed class TerminalWatch : TextWriter
{
    private readonly TextWriter _output;
    private readonly CancellationTokenSource _ended;
    private readonly TaskCompletionSource _done = new();
    private readonly PosixSignalRegistration _hangUp;

    public TerminalWatch(TextWriter output, CancellationToken cancel)
    {
        _output = Synchronized(output);
        _ended = CancellationTokenSource.CreateLinkedTokenSource(cancel);

        // On Windows this is the console's close event, and the process ends as soon as the handler returns.
        _hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            _ended.Cancel();
            _done.Task.Wait();
        });
    }

    public CancellationToken Ended => _ended.Token;

    public TextReader Input => new Keyboard(this);

    public override Encoding Encoding => _output.Encoding;

    public override void Write(char value) => Try(() => _output.Write(value));

    public override void Write(string? value) => Try(() => _output.Write(value));

    public override void WriteLine(string? value) => Try(() => _output.WriteLine(value));

    // The source is not disposed: a thread that reads may cancel it at any time.
    protected override void Dispose(bool disposing)
    {
        _hangUp.Dispose();
        _done.TrySetResult();
        base.Dispose(disposing);
    }

    private void Try(Action use)
    {
        try
        {
            use();
        }
        catch (IOException)
        {
            _ended.Cancel();
        }
    }

    private sealed class Keyboard(TerminalWatch terminal) : TextReader
    {
        public override string? ReadLine()
        {
            string? line = null;
            terminal.Try(() => line = Console.In.ReadLine());
            return line;
        }
    }
}
