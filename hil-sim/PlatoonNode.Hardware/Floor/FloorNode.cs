using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Control;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Floor;

/// <summary>A virtual car's board from boot to boot: the firmware's own settings store and service desk round a <see cref="FloorBoard"/>.</summary>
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
    public FloorNode(NodeConfig config, AddressPlan plan, Func<IUdpNetwork> openNetwork, IClock clock, IFloorBody body, NodeTap? tap = null, ILawSource? ownLaw = null)
    {
        (_chip, _plan, _openNetwork, _body, _tap, _ownLaw) = (new FloorChip(config, clock), plan, openNetwork, body, tap, ownLaw);
        (_desk, Loop) = Boot();
    }

    public ControlLoop Loop { get; private set; }

    public void Tick()
    {
        _desk.Tick();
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
            var car = new FloorDrivers(_body, store, _chip.Clock);
            ControlLoop loop = new FloorBoard(store.Config, _plan, _network, _chip.Clock, car, _tap, _ownLaw).Loop;
            var desk = new ServiceDesk(_chip, store, _network, _plan);
            desk.Attach(loop, car);
            return (desk, loop);
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}
