using System.CommandLine;

namespace PlatoonNode.Cli.Commands;

internal static class BlockingAction
{
    /// <summary>
    /// Runs a long command on a thread of its own, which leaves the pool to serial reads and the live page.
    /// Only an action that has handed back its task is given time to finish after Ctrl-C.
    /// </summary>
    public static void SetBlockingAction(this Command command, Func<ParseResult, CancellationToken, int> action) => command.SetAction(
        (parsed, cancel) => Task.Factory.StartNew(() => action(parsed, cancel), cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default));
}
