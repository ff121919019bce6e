using System.Runtime.InteropServices;

namespace PlatoonNode.Tests;

/// <summary>POSIX signals, for the processes that a test has started.</summary>
internal static class Signals
{
    public const int HangUp = 1;
    public const int Interrupt = 2;
    public const int Kill = 9;
    public const int Terminate = 15;

    public static void Send(int signal, params int[] processes) => Array.ForEach(processes, process => Assert.AreEqual(0, kill(process, signal)));

    [DllImport("libc")]
    private static extern int kill(int process, int signal);
}
