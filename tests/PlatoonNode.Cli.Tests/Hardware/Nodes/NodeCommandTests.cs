using System.Net;
using System.Net.Sockets;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Hardware.Tests.Nodes;

[TestClass]
public sealed class NodeCommandTests
{
    [TestMethod]
    public async Task A_nodes_own_log_replays_and_draws_what_it_knew()
    {
        using var bench = new Workbench(Workbench.ScaleCars);
        string log = bench.PathTo("node.log");
        using (NodeProcess node = NodeProcess.Start("--port", "tcp:0", "--log", log))
        {
            await bench.BenchAsync("--node", $"2={Workbench.PortOf(node)}", "--no-report");
        }

        var replay = await Platoon.RunAsync("replay", log);
        var report = await Platoon.RunAsync("report", log, "--out", bench.PathTo("own"));

        Assert.AreEqual(ExitStatus.Good, replay.Status);
        Assert.Contains("ticks, 2 boots", replay.Output);
        Assert.Contains("car 2 as follower 1, car 1 as the leader", report.Output);
        Assert.AreEqual("estimated", bench.Json("own/summary.json").GetProperty("states").GetString());
        double Measured(string folder, int follower, string name) =>
            bench.Json($"{folder}/summary.json").GetProperty("followers")[follower].GetProperty(name).GetDouble();
        Assert.AreEqual(Measured("bench", 1, "final_speed_mps"), Measured("own", 0, "final_speed_mps"), 0.1);
        Assert.AreEqual(Measured("bench", 1, "min_gap_m"), Measured("own", 0, "min_gap_m"), 0.05);
    }

    [TestMethod]
    public async Task A_node_needs_a_port_that_it_can_open()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        foreach (var (flags, cause) in (ValueTuple<string[], string>[])
            [([], "--port"), (["--port", "no-such-port"], "there is no such port"), (["--port", $"tcp:{taken.LocalEndpoint}"], "cannot listen there")])
        {
            var (status, _, error) = await Platoon.RunAsync(["node", .. flags]);

            Assert.AreEqual(ExitStatus.Refused, status);
            Assert.Contains(cause, error);
        }
    }

    [TestMethod]
    public void A_child_that_cannot_start_passes_its_reason_on()
    {
        using NodeProcess node = NodeProcess.Start("--port", "no-such-port");

        Assert.Contains("there is no such port", Assert.ThrowsExactly<InputException>(() => Workbench.PortOf(node)).Message);
    }

    [TestMethod]
    [DataRow("tcp:5000", "127.0.0.1:5000")]
    [DataRow("tcp://localhost:5000", "127.0.0.1:5000")]
    [DataRow("127.0.0.1:5000", "127.0.0.1:5000")]
    [DataRow("tcp:[::1]:5000", "::1:5000")]
    [DataRow("COM5", null)]
    [DataRow("/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0-port0", null)]
    public void A_ports_name_says_whether_it_is_tcp(string name, string expected) =>
        Assert.AreEqual(expected, TcpWire.AddressOf(name) is { } address ? $"{address.Host}:{address.Port}" : null);
}
