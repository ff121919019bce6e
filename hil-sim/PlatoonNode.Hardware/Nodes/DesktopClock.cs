using System.Diagnostics;
using System.Runtime.InteropServices;
using PlatoonNode.Board.Devices;

namespace PlatoonNode.Hardware.Nodes;

internal sealed class DesktopClock : IClock
{
    private readonly long _start = Stopwatch.GetTimestamp();

    /// <summary>Windows ends a sleep only every 15.6 ms, unless the process asks for finer steps. The request lasts until the process ends.</summary>
    static DesktopClock()
    {
        if (OperatingSystem.IsWindows())
        {
            _ = timeBeginPeriod(periodMs: 1);
        }
    }

    public long NowUs => (long)Stopwatch.GetElapsedTime(_start).TotalMicroseconds;

    public long SchedulerMs => NowUs / 1000;

    public void Sleep(int durationMs) => Thread.Sleep(durationMs);

    [DllImport("winmm")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern uint timeBeginPeriod(uint periodMs);
}
