using PlatoonNode.Cli;

namespace PlatoonNode.Hardware.Tests.Driving;

[TestClass]
public sealed class ClosedTerminalTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string[] Drive => ["short-straight", "--set", "follower.count=1", "--virtual", "--out", _folder.PathTo("out")];

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows, IgnoreMessage = "Skipped: it sends a POSIX signal.")]
    public async Task A_hang_up_is_an_emergency_stop()
    {
        using var station = new StationProcess(Drive);
        await station.InsistAsync("1: disarmed");

        Assert.AreEqual(130, await station.InterruptAsync(Signals.HangUp), station.Output);
        Assert.Contains("Emergency stop ordered", station.Output);
    }

    [TestMethod]
    public async Task A_terminal_that_can_no_longer_be_written_to_is_an_emergency_stop_too()
    {
        using var terminal = new ClosingTerminal("1: disarmed");

        int status = await Program.RunAsync(["drive", .. Drive, "--play"], terminal, terminal).WaitAsync(Workbench.Forever);

        Assert.AreEqual(130, status, terminal.ToString());
        Assert.Contains("Emergency stop ordered", terminal.ToString());
        Assert.DoesNotContain("Not every car has confirmed", terminal.ToString());
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>It keeps what it was given, and fails from those words on.</summary>
    private sealed class ClosingTerminal(string lastWords) : StringWriter
    {
        public override void WriteLine(string value)
        {
            base.WriteLine(value);
            if (ToString().Contains(lastWords, StringComparison.Ordinal))
            {
                throw new IOException("Input/output error");
            }
        }
    }
}
