using System.Runtime.InteropServices;

namespace PlatoonNode.Hardware.Nodes;

/// <summary>
/// Ties a child process to its parent through standard input, which closes however the parent ends, even by a kill.
/// A terminal's Ctrl-C reaches both, and is left to the parent, which would otherwise take it for a node's failure.
/// </summary>
internal sealed class ParentWatch : IDisposable
{
    public const string Flag = "--end-with-parent";

    private readonly CancellationTokenSource _ended = new();
    private readonly PosixSignalRegistration _terminate;

    public ParentWatch()
    {
        _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, _ => _ended.Cancel());
        new Thread(WaitForEndOfInput) { IsBackground = true }.Start();
    }

    public CancellationToken Ended => _ended.Token;

    // The source is not disposed: the thread may cancel it at any time.
    public void Dispose() => _terminate.Dispose();

    private void WaitForEndOfInput()
    {
        using Stream input = Console.OpenStandardInput();
        input.CopyTo(Stream.Null);
        _ended.Cancel();
    }
}
