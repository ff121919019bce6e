using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Floor;

/// <summary>A virtual car's board from boot to boot: the firmware's own settings store, service desk and loop, with a log of what the node does.</summary>
internal sealed class FloorNode : IDisposable
{
    private readonly FloorChip _chip;
    private readonly AddressPlan _plan;
    private readonly Func<IUdpNetwork> _openNetwork;
    private readonly IFloorBody _body;
    private readonly NodeTap? _tap;
    private readonly ILawSource? _ownLaw;
    private IUdpNetwork? _network;
    private ServiceDesk _desk;

    /// <param name="openNetwork">Is called at each boot, since new settings may need other sockets.</param>
    public FloorNode(
        NodeConfig config, AddressPlan plan, Func<IUdpNetwork> openNetwork, IClock clock, IFloorBody body, NodeTap? tap = null, ILawSource? ownLaw = null)
    {
        (_chip, _plan, _openNetwork, _body, _tap, _ownLaw) = (new FloorChip(config, clock), plan, openNetwork, body, tap, ownLaw);
        (_desk, Loop) = Boot();
    }

    public ControlLoop Loop { get; private set; }

    public void Tick()
    {
        bool nodeRuns = !_desk.IsHolding;
        _desk.Tick();
        if (nodeRuns && _tap is not null)
        {
            Array.ForEach(Loop.Packets[..Loop.Received], packet => _tap.Received(packet.AsSpan(0, Packet.Size)));
            _tap.Acted(Loop.Outputs, Loop.Node.Counters);
        }

        if (_chip.Rebooting)
        {
            (_desk, Loop) = Boot();
        }
    }

    public void Dispose() => (_network as IDisposable)?.Dispose();

    private (ServiceDesk, ControlLoop) Boot()
    {
        Dispose();
        _network = _openNetwork();
        try
        {
            var store = new SettingsStore(_chip);
            var desk = new ServiceDesk(_chip, store, _network, _plan);
            ControlLoop loop = desk.StartLoop(new FloorDrivers(_body, store, _chip.Clock, () => _tap?.Sensed(Loop.Readings, Loop.Outputs)), _ownLaw);
            _tap?.Booted(store.Config, loop.BootNonce);
            return (desk, loop);
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}
