using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Sim.Records.Drives;

namespace PlatoonNode.Hardware.Service;

/// <summary>The station's two ports during a push or a bring-up. As `drive` needs them too, neither can run beside a drive.</summary>
internal sealed class ServiceRadio(ProvisionedCars cars, IUdpNetwork network, IClock clock)
{
    private const int StepMs = 10;

    private readonly StationPorts _ports = new(cars.Plan, network);

    public IReadOnlyList<ServiceLink> Cars { get; } = [.. cars.Configs.Select(config => new ServiceLink(config, cars.Plan, network))];

    public double NowS => clock.NowUs / 1e6;

    /// <summary>Sends what is due, waits a moment, and receives.</summary>
    public void Step()
    {
        foreach (ServiceLink car in Cars)
        {
            car.Advance(NowS);
            car.Board.Advance(NowS);
        }

        clock.Sleep(StepMs);
        foreach (int car in _ports.Beacons())
        {
            Cars.ElementAtOrDefault(car)?.TakeBeacon(_ports.Datagram[..Packet.Size]);
        }

        foreach (int length in _ports.Reports())
        {
            TakeReport(length);
        }
    }

    private void TakeReport(int length)
    {
        if (BoardStatus.Of(_ports.Datagram.AsSpan(0, length)) is { } status)
        {
            Cars.ElementAtOrDefault(status.Car)?.Board.Take(status, _ports.Datagram);
        }
        else
        {
            Cars.ElementAtOrDefault(_ports.Datagram[ServicePacket.CarAt])?.Take(_ports.Datagram, length);
        }
    }
}
