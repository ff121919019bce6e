using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text;
using PlatoonNode.Cli;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Core.Bench;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Hardware.Tests.Bench;

[TestClass]
public sealed class FailureTests : IDisposable
{
    /// <summary>Past time zero, and past the first requests, after which a reset is no longer the port's opening.</summary>
    private const int UnderWay = 270;

    private readonly Workbench _bench = new(Workbench.Linear.Replace("duration_s = 2", "duration_s = 5"));

    public void Dispose() => _bench.Dispose();

    [TestMethod]
    [DataRow(false, "the port has gone, as when its cable is unplugged")]
    [DataRow(true, "the board was reset")]
    public async Task A_board_lost_under_way_is_named_and_the_files_and_the_log_are_kept(bool byReset, string cause)
    {
        using var board = new FakeBoard((board, reply) => board.Requests != UnderWay || board.Resets > 0 ? reply : byReset ? board.Reset() : board.Unplug());

        var (status, _, error) = await _bench.BenchAsync("--node", $"2={board.Port}", "--log", _bench.PathTo("nodes.log"), "--no-report");

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.StartsWith($"{board.Port} (car 2): {cause}", error);
        await _bench.AssertKeptTheStartAsync("bench");
        Assert.AreEqual(ExitStatus.Good, (await Platoon.RunAsync("replay", _bench.PathTo("nodes.log"))).Status);
    }

    [TestMethod]
    public async Task A_cable_unplugged_in_real_time_is_named_too()
    {
        using var board = new FakeBoard((board, reply) => board.ArmedRequests == 10 ? board.Unplug() : reply);

        var (status, _, error) = await _bench.BenchAsync("--node", $"2={board.Port}", "--real-time", "--no-report");

        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.Contains("the port has gone", error);
        Assert.IsTrue(_bench.Json("bench/summary.json").GetProperty("interrupted").GetBoolean());
    }

    [TestMethod]
    public async Task Ctrl_C_while_a_board_is_silent_keeps_the_files()
    {
        using var ctrlC = new CancellationTokenSource();
        using var board = new FakeBoard((board, reply) =>
        {
            if (board.Requests == UnderWay)
            {
                ctrlC.Cancel();
            }

            return ctrlC.IsCancellationRequested ? [] : reply;
        });

        int status = await Program.RunAsync(_bench.BenchArguments("--node", $"2={board.Port}", "--no-report"), TextWriter.Null, TextWriter.Null, ctrlC.Token);

        Assert.AreEqual(ExitStatus.Interrupted, status);
        await _bench.AssertKeptTheStartAsync("bench");
    }

    [TestMethod]
    [DataRow(Frame.VersionAt, "speaks link version 99, and this platoon version 1")]
    [DataRow(Frame.BodyAt, "is version 99.")]
    [DataRow(Frame.BodyAt + 3, "(configuration 99,")]
    [DataRow(Frame.SizesAt, "is another build, whose ticks have other fields")]
    public async Task Another_firmware_version_is_refused_with_both_versions(int at, string cause)
    {
        using var board = new FakeBoard((_, reply) => FakeBoard.Resealed([.. reply[..at], 99, .. reply[(at + 1)..]]));

        await AssertRefusedAsync(cause, "--node", $"1={board.Port}");
    }

    [TestMethod]
    public async Task A_board_of_the_first_release_is_named_and_never_booted()
    {
        // It answers Hello with its release, 0.1.0, its configuration's version and its packets', and gives no sizes.
        using var board = new FakeBoard((_, reply) =>
        {
            byte[] identity = [.. reply[..Frame.BodyAt], 0, 1, 0, 1, 1, .. new byte[Frame.ChecksumSize]];
            Frame.Seal(identity, identity.Length, new Crc32Checksum());
            return identity;
        });

        await AssertRefusedAsync("is version 0.1.0 (configuration 1, packets 1), and this platoon is", "--node", $"1={board.Port}");
        Assert.AreEqual(1, board.Requests);
    }

    [TestMethod]
    public async Task A_port_with_no_node_on_it_is_refused_after_the_timeout()
    {
        using var nobody = new Pty();

        await AssertRefusedAsync("no node answered in 1 s. Nothing came at all", "--node", $"1={nobody.Name}", "--timeout", "1");
    }

    [TestMethod]
    [DataRow("Hello", FakeBoard.BootText, "It says \"rst:0x1 (POWERON_RESET)")]
    [DataRow("Hello", "\u0080\0ø\n\u0080", "the other end may not be at 115200 baud")]
    [DataRow("Act", "", "A cable may be unplugged")]
    [DataRow("Act", "ÿÿ", "nothing has come intact")]
    public void What_came_in_place_of_an_answer_names_the_cause(string request, string came, string cause)
    {
        var overheard = new PlatoonNode.Hardware.Bench.Overheard();

        overheard.Add(Encoding.Latin1.GetBytes(came));

        Assert.Contains(cause, overheard.WhyNoAnswer(Enum.Parse<FrameKind>(request), TimeSpan.FromSeconds(10), 115200));
    }

    [TestMethod]
    public async Task A_missing_port_is_named() => await AssertRefusedAsync("ttyUSB9: there is no such port", "--node", $"1={_bench.PathTo("ttyUSB9")}");

    [TestMethod]
    public async Task A_socket_that_nobody_listens_on_is_named()
    {
        // Bound, so that nothing else can take it.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        await AssertRefusedAsync($"tcp:{closed.LocalEndPoint}: ", "--node", $"1=tcp:{closed.LocalEndPoint}", "--timeout", "1");
    }

    [TestMethod]
    public async Task A_forbidden_port_is_named_with_the_remedy()
    {
        const string DropPrivileges = "/usr/bin/setpriv";
        using var port = new Pty();
        ProcessStartInfo start = NodeProcess.Platoon(_bench.BenchArguments("--node", $"1={port.Name}", "--timeout", "1"));
        if (!OperatingSystem.IsLinux() || (Environment.IsPrivilegedProcess && !File.Exists(DropPrivileges)))
        {
            Assert.Inconclusive("Skipped: nothing is forbidden to root, and setpriv is not installed.");
            return;
        }

        File.SetUnixFileMode(port.Name, UnixFileMode.None);
        if (Environment.IsPrivilegedProcess)
        {
            start = new(DropPrivileges, ["--bounding-set=-all", "--inh-caps=-all", start.FileName, .. start.ArgumentList]) { RedirectStandardError = true };
        }

        using Process platoon = Process.Start(start);
        string error = await platoon.StandardError.ReadToEndAsync();
        await platoon.WaitForExitAsync();

        Assert.StartsWith($"{port.Name}: permission is denied. On Linux, join the port's group", error);
        Assert.AreEqual(ExitStatus.Refused, platoon.ExitCode);
    }

    [TestMethod]
    public async Task A_baud_rate_too_low_for_the_tick_is_refused_in_real_time_and_will_do_in_lockstep()
    {
        using var board = new FakeBoard((_, reply) => reply);

        // Three neighbours: 14 + 34 + 3·64 bytes out and 128 back, at ten bits each.
        await AssertRefusedAsync(
            "115200 baud is too low for a tick of 20 ms. One tick's frames take 31.9 ms. Use --baud 460800",
            "--node", $"3={board.Port}", "--baud", "115200", "--real-time");
        Assert.AreEqual(ExitStatus.Good, (await _bench.BenchAsync("--node", $"3={board.Port}", "--baud", "9600", "--set", "duration_s=0.1", "--no-report")).Status);
    }

    [TestMethod]
    [DataRow("", "bench needs a node")]
    [DataRow("--node COM3", "must be a car's number and a port")]
    [DataRow("--node 1=", "must be a car's number and a port")]
    [DataRow("--node 4=virtual", "the scenario has cars 0 to 3")]
    [DataRow("--node -1=virtual", "the scenario has cars 0 to 3")]
    [DataRow("--node 1=virtual --node 1=virtual", "car 1 has a port already")]
    [DataRow("--node 1=no-port --node 2=no-port", "another car has that port")]
    [DataRow("--node 1=tcp:70000", "is no TCP port")]
    [DataRow("--virtual --set follower.count=40", "a bench takes 32 nodes, not 41")]
    [DataRow("--virtual --baud 0", "--baud 0 must be from")]
    [DataRow("--virtual --timeout 0", "--timeout 0 must be from")]
    [DataRow("--virtual --latency 2", "--latency belongs to --real-time")]
    [DataRow("--virtual --real-time --latency 0", "--latency 0 must be from")]
    [DataRow("--virtual --real-time --set tick_s=0.0125", "whole milliseconds")]
    public async Task Bad_flags_are_refused_before_any_port_is_opened(string flags, string cause) =>
        await AssertRefusedAsync(cause, flags.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    private async Task AssertRefusedAsync(string cause, params string[] flags)
    {
        var (status, _, error) = await _bench.BenchAsync(flags);

        Assert.Contains(cause, error);
        Assert.AreEqual(ExitStatus.Refused, status);
        Assert.IsFalse(Directory.Exists(_bench.PathTo("bench")));
    }
}
