using System.Diagnostics;
using PlatoonNode.Sim.Studies.Sweeping;

namespace PlatoonNode.Cli.Commands;

/// <summary>Counts the runs on standard error: on one line of a terminal, or once a minute in a batch job's log.</summary>
internal sealed class SweepProgress(TextWriter error, int toDo) : IDisposable
{
    private const int Width = 60;

    private readonly bool _terminal = error == Console.Error && !Console.IsErrorRedirected;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private double _shownS;
    private int _done;
    private int _failed;

    public void Count(RunRow row)
    {
        _done++;
        _failed += row.Status < RunStatus.Unstable ? 1 : 0;
        double elapsedS = _clock.Elapsed.TotalSeconds;
        if (elapsedS >= _shownS + (_terminal ? 0.5 : 60))
        {
            _shownS = elapsedS;
            double leftS = elapsedS * (toDo - _done) / _done;
            string line = $"{_done:N0} of {toDo:N0} runs, {_failed:N0} failed, {(leftS < 100 ? $"{leftS:F0} s" : $"{leftS / 60:F0} min")} left";
            error.Write(_terminal ? $"\r{line,-Width}" : line + error.NewLine);
        }
    }

    public void Dispose() => error.Write(_terminal && _shownS > 0 ? $"\r{"",Width}\r" : "");
}
