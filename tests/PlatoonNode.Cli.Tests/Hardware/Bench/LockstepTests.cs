using System.Text.RegularExpressions;
using PlatoonNode.Cli;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Nodes;

namespace PlatoonNode.Hardware.Tests.Bench;

[TestClass]
public sealed class LockstepTests
{
    [TestMethod]
    public async Task Three_node_processes_on_noisy_pausing_pseudo_terminals_give_the_bytes_of_run()
    {
        using var bench = new Workbench(Workbench.ScaleCars);
        using NoisyCable a = new(seed: 1), b = new(seed: 2), c = new(seed: 3);
        using NodeProcess leader = NodeProcess.Start("--port", a.NodePort), rebooting = NodeProcess.Start("--port", b.NodePort),
            tail = NodeProcess.Start("--port", c.NodePort);
        Assert.AreEqual((a.NodePort, b.NodePort, c.NodePort), (Workbench.PortOf(leader), Workbench.PortOf(rebooting), Workbench.PortOf(tail)));

        var (status, output, error) = await bench.BenchAsync(
            "--node", $"0={a.HarnessPort}", "--node", $"2={b.HarnessPort}", "--node", $"3={c.HarnessPort}", "--log", bench.PathTo("bench.log"));
        await bench.RunAsync("--log", bench.PathTo("run.log"));

        Assert.AreEqual((ExitStatus.Good, ""), (status, error));
        bench.AssertSameAsRun("bench");
        bench.AssertSameBytes("run.log", "bench.log");
        Assert.AreEqual((2, 2, 2), (a.Pauses, b.Pauses, c.Pauses));
        Assert.AreEqual(3, Regex.Count(output, "[1-9][0-9,]* repeats, [1-9][0-9,]* stray bytes"), output);
    }

    [TestMethod]
    public async Task One_node_process_on_a_socket_serves_a_bench_after_another()
    {
        using NodeProcess node = NodeProcess.Start("--port", "tcp:0");
        string port = Workbench.PortOf(node);
        Assert.StartsWith("tcp:127.0.0.1:", port);

        // In the second, more packets reach a car in one tick than one request holds.
        string crowd = Workbench.Linear.Replace("count = 3", $"count = {Frame.MaxPackets + 4}\n[network]\nbroadcast = true");
        foreach (string scenario in (string[])[Workbench.Linear, crowd])
        {
            using var bench = new Workbench(scenario);

            var (status, _, error) = await bench.BenchAsync("--node", $"3={port}");
            await bench.RunAsync();

            Assert.AreEqual((ExitStatus.Good, ""), (status, error));
            bench.AssertSameAsRun("bench");
        }
    }

    [TestMethod]
    public async Task A_board_steers_round_a_track_as_in_a_run()
    {
        using var bench = new Workbench(Workbench.ScaleCars + "\n[track]\nstraight_m = 6\nradius_m = 2");
        using var board = new FakeBoard((_, reply) => reply);

        var (status, _, error) = await bench.BenchAsync("--node", $"0={board.Port}");

        Assert.AreEqual(ExitStatus.Good, status, error);
        await bench.RunAsync();
        bench.AssertSameAsRun("bench");
    }

    [TestMethod]
    [DataRow(1, DisplayName = "before it has answered")]
    [DataRow(20, DisplayName = "after its first ticks")]
    public async Task A_board_that_resets_and_prints_boot_text_as_the_port_opens_changes_nothing(int resetAtRequest)
    {
        using var bench = new Workbench(Workbench.Linear);
        using var board = new FakeBoard((board, reply) => board.Requests == resetAtRequest && board.Resets == 0 ? board.Reset() : reply);

        var (status, _, error) = await bench.BenchAsync("--node", $"1={board.Port}");
        await bench.RunAsync();

        Assert.AreEqual((ExitStatus.Good, "", 1), (status, error, board.Resets));
        bench.AssertSameAsRun("bench");
    }

    [TestMethod]
    public async Task The_live_pages_stop_button_reaches_the_board()
    {
        using var bench = new Workbench(Workbench.Linear.Replace("duration_s = 2", "duration_s = 600"));
        using var board = new FakeBoard((_, reply) => reply);
        using var ctrlC = new CancellationTokenSource(Workbench.Forever);
        using var output = new StringWriter();
        string[] arguments = [.. bench.BenchArguments("--node", $"2={board.Port}", "--paced", "--live-port", "0", "--no-report").Where(flag => flag != "--no-live")];
        Task<int> run = Program.RunAsync(arguments, output, TextWriter.Null, ctrlC.Token);
        await Workbench.UntilAsync(() => board.Mode == Mode.Cooperative || run.IsCompleted, "the car drives");
        string page = Regex.Match(output.ToString(), "http://127.0.0.1:[0-9]+").Value;

        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { DefaultRequestHeaders = { { "Origin", page } } };
        (await browser.PostAsync(new Uri($"{page}/orders/stop"), null)).EnsureSuccessStatusCode();

        await Workbench.UntilAsync(() => board.Mode == Mode.EmergencyStop, "the car has stopped");
        await ctrlC.CancelAsync();
        Assert.AreEqual(ExitStatus.Interrupted, await run);
    }

    [TestMethod]
    public async Task A_board_that_computes_one_bit_otherwise_is_a_bad_verdict_with_the_tick()
    {
        using var bench = new Workbench(Workbench.Linear);
        using var board = new FakeBoard((board, reply) =>
        {
            // Hello and Boot, then a Sense and an Act for each tick.
            if (board.Requests == 2 + (2 * 70))
            {
                reply[Frame.BodyAt + NodeState.DriveAt] ^= 1;
            }

            return FakeBoard.Resealed(reply);
        });

        var (status, output, _) = await bench.BenchAsync("--node", $"1={board.Port}", "--no-report");

        Assert.AreEqual(ExitStatus.BadVerdict, status);
        Assert.Contains("Car 1 first differs at its tick 70: drive_q16 was", output);
    }
}
