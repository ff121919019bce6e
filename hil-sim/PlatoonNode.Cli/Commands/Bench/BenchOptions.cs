using System.CommandLine;
using System.Globalization;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Board.Radio;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Bench;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;

namespace PlatoonNode.Cli.Commands;

/// <summary>The flags of `platoon bench`, checked against its scenario before any port is opened.</summary>
internal sealed class BenchOptions
{
    private const int MostPorts = 32;
    private const int MostLatencyTicks = 4;
    private const int LongestTimeoutS = 3600;

    private static readonly int[] s_usualBaudRates = [9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600, 2000000, 3000000];

    private readonly Option<string[]> _nodes = new("--node")
    {
        Description = "Put a car on a port: 2=/dev/ttyUSB0, 2=COM5, 2=tcp:5002, or 2=virtual to start a node process for it. The leader is 0. Repeatable.",
        HelpName = "ID=PORT",
    };

    private readonly Option<bool> _virtual = new("--virtual") { Description = "Start a node process for every car that --node does not name." };

    private readonly Option<bool> _realTime = new("--real-time")
    {
        Description = "Let each node keep its own tick, and judge its timing. The default is lockstep, which gives exactly the files of `run`.",
    };

    private readonly Option<int?> _latency = new("--latency")
    {
        Description = "In real time, the ticks from a node's inputs to the effect of its outputs. The default is 1.",
        HelpName = "TICKS",
    };

    private readonly Option<bool> _paced = new("--paced") { Description = "Run lockstep no faster than the clock, to watch it on the live page." };

    private readonly Option<int> _timeout = new("--timeout")
    {
        Description = "Whole seconds that a node may stay silent, as it boots or later.",
        HelpName = "S",
        DefaultValueFactory = _ => 10,
    };

    private readonly BaudOption _baud;

    /// <summary>Adds the flags to the command.</summary>
    public BenchOptions(Command command)
    {
        foreach (Option option in (Option[])[_nodes, _virtual, _realTime, _latency, _paced, _timeout])
        {
            command.Options.Add(option);
        }

        _baud = new BaudOption(command);
    }

    public BenchSettings Read(ParseResult parsed, Scenario scenario)
    {
        int timeoutS = parsed.GetValue(_timeout);
        int? latency = parsed.GetValue(_latency);
        bool realTime = parsed.GetValue(_realTime);
        Require(timeoutS is >= 1 and <= LongestTimeoutS, $"--timeout {timeoutS} must be from 1 to {LongestTimeoutS} seconds.");
        Require(latency is null || realTime, "--latency belongs to --real-time. Lockstep has none.");
        Require(latency is null or (>= 1 and <= MostLatencyTicks), $"--latency {latency} must be from 1 to {MostLatencyTicks} ticks.");
        var settings = new BenchSettings(
            Ports(parsed, scenario.Cars.Count), _baud.Read(parsed), TimeSpan.FromSeconds(timeoutS), realTime ? latency ?? 1 : null, parsed.GetValue(_paced));
        if (realTime)
        {
            NodeConfig[] configs = NodeConfigs.For(scenario);
            Require(configs[0].TickUs % 1000 == 0, $"a board sleeps whole milliseconds, so --real-time cannot keep tick_s = {scenario.TickS}.");
            foreach (var (car, port) in settings.Ports.Where(node => node.Value != BenchSettings.Virtual && TcpWire.AddressOf(node.Value) is null))
            {
                CheckBaudRate(scenario, configs[car], port, settings.BaudRate);
            }
        }

        return settings;
    }

    private SortedDictionary<int, string> Ports(ParseResult parsed, int cars)
    {
        SortedDictionary<int, string> ports = [];
        foreach (string given in parsed.GetValue(_nodes) ?? [])
        {
            string flag = $"--node {UserText.Quote(given)}";
            if (given.Split('=', 2, StringSplitOptions.TrimEntries) is not [string id, { Length: > 0 } port]
                || !int.TryParse(id, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int car))
            {
                throw new InputException($"platoon: {flag} must be a car's number and a port, as in --node 2=/dev/ttyUSB0.");
            }

            Require(car >= 0 && car < cars, $"{flag}: the scenario has cars 0 to {cars - 1}.");
            Require(!ports.ContainsKey(car), $"{flag}: car {car} has a port already.");
            bool isFree = port == BenchSettings.Virtual || !ports.Values.Select(Device).Contains(Device(port));
            Require(isFree, $"{flag}: another car has that port. Each needs its own.");
            ports[car] = port;
        }

        foreach (int car in Enumerable.Range(0, parsed.GetValue(_virtual) ? cars : 0))
        {
            ports.TryAdd(car, BenchSettings.Virtual);
        }

        Require(ports.Count > 0, "bench needs a node: --node 2=/dev/ttyUSB0 for a board, or --virtual for none.");
        Require(
            ports.Count <= MostPorts,
            $"a bench takes {MostPorts} nodes, not {ports.Count:N0}. Name some with --node ID=virtual, and the rest are simulated.");
        return ports;
    }

    /// <summary>The same for every name of one port.</summary>
    private static string Device(string port) =>
        TcpWire.AddressOf(port)?.ToString()
        ?? (File.Exists(port) ? File.ResolveLinkTarget(Path.GetFullPath(port), returnFinalTarget: true)?.FullName : null)
        ?? port;

    /// <summary>Lockstep only slows down on a slow line. Real time cannot, so a usual tick's request and reply must fit in the tick.</summary>
    private static void CheckBaudRate(Scenario scenario, NodeConfig config, string port, int baudRate)
    {
        int senders = scenario.Network.Broadcast ? scenario.Cars.Count - 1 : Math.Max(1, AddressPlan.SendersTo(config).Length);
        int bodySize = NodeInputs.Size + (Packet.Size * Math.Min(senders, scenario.Network.QueueLimit ?? Frame.MaxPackets));
        double TicksAt(int rate) => LinkClient.WireTime(bodySize, rate).TotalSeconds / scenario.TickS;
        if (TicksAt(baudRate) >= 1)
        {
            string remedy = s_usualBaudRates.FirstOrDefault(rate => TicksAt(rate) <= 0.5) is > 0 and int enough ? $"--baud {enough}" : "a longer tick";
            throw new InputException($"{UserText.Printable(port)} (car {config.Id}): "
                + $"{baudRate} baud is too low for a tick of {scenario.TickS * 1000:0.###} ms. "
                + $"One tick's frames take {TicksAt(baudRate) * scenario.TickS * 1000:0.#} ms. Use {remedy}, or lockstep.");
        }
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InputException($"platoon: {otherwise}");
        }
    }
}
