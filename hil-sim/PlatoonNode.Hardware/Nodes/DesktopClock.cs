using System.Diagnostics;
using PlatoonNode.Board.Devices;

namespace PlatoonNode.Hardware.Nodes;

internal sealed class DesktopClock : IClock
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public long NowUs => (long)Stopwatch.GetElapsedTime(_start).TotalMicroseconds;

    public long SchedulerMs => NowUs / 1000;

    public void Sleep(int durationMs) => Thread.Sleep(durationMs);
}
