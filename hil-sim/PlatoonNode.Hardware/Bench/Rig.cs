using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Bench;

/// <summary>A bench's ports, and the node processes that it started. Disposing it closes and ends them all.</summary>
internal sealed class Rig : IDisposable
{
    /// <summary>Many runtimes starting at once on a busy machine.</summary>
    private static readonly TimeSpan s_longestStart = TimeSpan.FromMinutes(2);

    private readonly Dictionary<int, NodeProcess> _processes = [];
    private readonly List<IWire> _wires = [];

    /// <summary>Gives each car's link, once its node has answered with this firmware's version.</summary>
    public IReadOnlyDictionary<int, LinkClient> Connect(BenchSettings settings, string? lawPath, CancellationToken cancel)
    {
        foreach (var (car, _) in settings.Ports.Where(node => node.Value == BenchSettings.Virtual))
        {
            _processes[car] = NodeProcess.StartWithLaw(car == 0 ? null : lawPath, "--port", "tcp:0");
        }

        // Every port is opened before any is greeted, so that the boards which this resets boot together.
        SortedDictionary<int, LinkClient> links = [];
        foreach (var (car, given) in settings.Ports)
        {
            string port = _processes.GetValueOrDefault(car)?.FirstLine(s_longestStart, cancel)[NodeProcess.Ready.Length..] ?? given;
            _wires.Add(TcpWire.AddressOf(port) is { } address
                ? TcpWire.Connect(port, address, settings.Patience, cancel)
                : new SerialWire(port, settings.BaudRate));
            links[car] = new LinkClient(_wires[^1], $"{UserText.Printable(given)} (car {car})", settings.Patience);
        }

        foreach (LinkClient link in links.Values)
        {
            BenchedNode.Greet(link, cancel);
        }

        return links;
    }

    public void Dispose()
    {
        foreach (NodeProcess process in _processes.Values)
        {
            process.Release();
        }

        foreach (IDisposable part in (IDisposable[])[.. _wires, .. _processes.Values])
        {
            part.Dispose();
        }
    }
}
