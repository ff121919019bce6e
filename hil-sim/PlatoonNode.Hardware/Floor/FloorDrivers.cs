using PlatoonNode.Board.Actuators;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Sensors;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Hardware.Floor;

/// <summary>Puts the firmware's own drivers of the servos and the line sensor on a virtual car, so that the settings of this boot act as on a board.</summary>
internal sealed class FloorDrivers : IStandCar
{
    private readonly LineBarModel _chip = new();
    private readonly IFloorBody _body;
    private readonly Action _sensed;
    private readonly Servos _servos;
    private readonly LineBar? _line;

    /// <param name="sensed">Is called when the node has sensed, and before it receives.</param>
    public FloorDrivers(IFloorBody body, SettingsStore store, IClock clock, Action sensed)
    {
        _body = body;
        _sensed = sensed;
        _servos = new Servos(body.Wheels, body.Aim, clock, store.Settings);
        _line = store.Config.LapQ16 == 0 ? null : new LineBar(_chip, new BusWatch(clock));
        _line?.Start();
    }

    public void Sample(Readings readings)
    {
        _body.Sample(readings);
        _chip.Dark = readings.LineBits;
        readings.LineBits = _line?.Read() ?? 0;
    }

    public void Steer(Outputs outputs)
    {
        _sensed();
        if (_line is not null)
        {
            _servos.Turn(outputs);
        }
    }

    public void Actuate(Outputs outputs) => _body.Actuate(outputs);

    public void HoldServos(int steeringUs, int aimUs) => _servos.Hold(steeringUs, aimUs);
}
