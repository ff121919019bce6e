using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using PlatoonNode.Hardware.Nodes;

namespace PlatoonNode.Hardware.Tests.Driving;

/// <summary>`platoon drive` as a process, and a patient person at its terminal.</summary>
internal sealed class StationProcess : IDisposable
{
    private const int RetypeMs = 400;

    private readonly ConcurrentQueue<string> _lines = new();
    private readonly Process _process;

    public StationProcess(params string[] arguments)
    {
        _process = new Process { StartInfo = NodeProcess.Platoon(["drive", .. arguments]) };
        _process.OutputDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.ErrorDataReceived += (_, line) => _lines.Enqueue(line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', _lines);

    /// <summary>Types the lines again and again until what is printed since matches: on a busy machine, any one order may come to nothing.</summary>
    public async Task InsistAsync(string pattern, params string[] lines)
    {
        int from = lines.Length == 0 ? 0 : Output.Length;
        long typeAtMs = 0;
        for (var clock = Stopwatch.StartNew(); !Regex.IsMatch(Output[from..], pattern); await Task.Delay(25))
        {
            Assert.IsTrue(clock.Elapsed < Workbench.Forever && !_process.HasExited, $"No \"{pattern}\" in:\n{Output}");
            if (clock.ElapsedMilliseconds >= typeAtMs)
            {
                typeAtMs = clock.ElapsedMilliseconds + RetypeMs;
                Array.ForEach(lines, _process.StandardInput.WriteLine);
            }
        }
    }

    /// <summary>SIGTERM takes the same path as Ctrl-C, which a test runner in the background would pass on as ignored.</summary>
    public async Task<int> InterruptAsync(int signal = Signals.Terminate)
    {
        Signals.Send(signal, _process.Id);
        await _process.WaitForExitAsync().WaitAsync(Workbench.Forever);
        return _process.ExitCode;
    }

    /// <summary>This process alone, with no chance to tidy up.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit(Workbench.Forever);
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }
}
