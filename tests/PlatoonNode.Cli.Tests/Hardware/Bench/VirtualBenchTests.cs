using System.Diagnostics;
using System.Globalization;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Tests.Bench;

[TestClass]
public sealed class VirtualBenchTests : IDisposable
{
    private readonly Workbench _bench = new(Workbench.Linear.Replace("count = 3", "count = 1"));

    public void Dispose() => _bench.Dispose();

    [TestMethod]
    public async Task One_command_starts_a_process_for_every_car_and_gives_the_bytes_of_run()
    {
        var (status, output, error) = await _bench.BenchAsync("--virtual");
        await _bench.RunAsync();

        Assert.AreEqual((ExitStatus.Good, ""), (status, error));
        Assert.Contains("virtual (car 0): ", output);
        Assert.Contains("virtual (car 1): ", output);
        _bench.AssertSameAsRun("bench");
    }

    [TestMethod]
    public async Task Ctrl_C_reaches_the_node_as_well_and_still_leaves_the_files_and_no_process()
    {
        if (OperatingSystem.IsLinux() && (long.Parse(Status(Environment.ProcessId, "SigIgn"), NumberStyles.HexNumber, null) & (1 << (Signals.Interrupt - 1))) != 0)
        {
            Assert.Inconclusive("Skipped: the tests were started with Ctrl-C ignored, and so would their children be.");
        }

        int status = await EndALongBenchAsync((harness, node) => Signals.Send(Signals.Interrupt, node, harness));

        Assert.AreEqual(ExitStatus.Interrupted, status);
        Assert.IsTrue(_bench.Json("bench/summary.json").GetProperty("interrupted").GetBoolean());
    }

    [TestMethod]
    public async Task A_harness_that_is_killed_leaves_no_process_and_a_log_that_replays()
    {
        await EndALongBenchAsync((harness, _) => Signals.Send(Signals.Kill, harness));

        var (status, output, _) = await Platoon.RunAsync("replay", _bench.PathTo("nodes.log"));
        Assert.AreEqual(ExitStatus.Good, status);
        Assert.Contains("The log is cut off", output);
    }

    /// <summary>Gives the harness's exit status, once its node has gone too.</summary>
    private async Task<int> EndALongBenchAsync(Action<int, int> end)
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Inconclusive("Skipped: this test finds processes in Linux's /proc.");
        }

        string log = _bench.PathTo("nodes.log");
        using Process harness = Process.Start(NodeProcess.Platoon(
            _bench.BenchArguments("--node", "1=virtual", "--paced", "--set", "duration_s=600", "--log", log, "--no-report")));
        try
        {
            await Workbench.UntilAsync(() => harness.HasExited || HasASample(log), "the run is under way");
            int node = Directory.GetDirectories("/proc").Select(folder => int.TryParse(Path.GetFileName(folder), out int id) ? id : 0)
                .Single(id => Status(id, "PPid") == $"{harness.Id}");

            end(harness.Id, node);

            await harness.WaitForExitAsync().WaitAsync(Workbench.Forever);
            await Workbench.UntilAsync(() => Status(node, "State") is "" or ['Z', ..], "the node has ended");
            return harness.ExitCode;
        }
        finally
        {
            harness.Kill();
        }
    }

    private static bool HasASample(string path)
    {
        using LogReader log = new FileInfo(path) is { Exists: true, Length: >= LogFormat.FileHeaderSize } ? new LogReader(path) : null;
        return log?.Records().OfType<SampleRecord>().Any() == true;
    }

    /// <summary>Empty for a process that has gone.</summary>
    private static string Status(int process, string field)
    {
        try
        {
            return File.ReadLines($"/proc/{process}/status").First(line => line.StartsWith(field + ":", StringComparison.Ordinal))[(field.Length + 1)..].Trim();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
