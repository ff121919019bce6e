using System.Runtime.CompilerServices;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Manoeuvres;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Radio;

namespace PlatoonNode.Sim.Engine;

/// <summary>
/// The simulated ground station and the person at it, with real command packets over a link that never fails. As in `platoon drive`,
/// all cars are armed or none, and a scale car that drops out brings the leader to rest. The person arms again some seconds after
/// all is well, and never releases an emergency stop. Only the orders of a manoeuvre, and their confirmations, meet the radio's loss and faults.
/// </summary>
internal sealed class Operator(Scenario scenario, StationLink link)
{
    /// <summary>From every car being fit to drive, to the person's order to arm.</summary>
    public const long ReactionUs = 3_000_000;

    private const long RepeatUs = 200_000;
    private const double SpeedToleranceMps = 0.001;

    private readonly LeaderPace _pace = new(scenario.Profile);
    private readonly bool[] _toArm = new bool[scenario.Cars.Count];
    private readonly Order[] _owed = new Order[scenario.Cars.Count];
    private SeededRandom _losses = new(scenario.Seed, RandomUse.Orders);
    private int _owedCount;
    private bool _formationOwed;
    private bool _stopped;
    private bool _underWay;

    // At first, two ticks early: a car's law starts in the tick after the one that arms it, and must be running at time zero.
    private long _armAtUs = -2 * Units.ToUs(scenario.TickS);
    private (long TimeUs, double SpeedMps, double AccelMps2) _told = (long.MinValue / 2, 0, 0);

    /// <summary>No order is waiting to go out, so a follower that drives gets no command.</summary>
    public bool IsIdle => _owedCount == 0 && !_formationOwed;

    public Marshal Marshal { get; } = MarshalOf(scenario);

    /// <summary><see cref="Watch"/> is needed even if every car drives.</summary>
    public bool IsConcerned { get; private set; } = true;

    /// <summary>Sends every car an emergency stop.</summary>
    public void Stop() => Tell(Order.Stop);

    /// <summary>Releases an emergency stop: disarms each car once it is at rest, and then arms the platoon again.</summary>
    public void Release()
    {
        Tell(Order.Disarm);
        (_underWay, _armAtUs) = (false, 0);
    }

    /// <summary>Looks at the platoon between two steps, and decides whether to stop the leader or to arm.</summary>
    public void Watch(SimulatedCar[] cars, long nowUs)
    {
        IsConcerned = true;
        if (_stopped || _owedCount > 0)
        {
            return;
        }

        if (!_underWay && (!Array.Exists(cars, car => car.Outputs.Mode == Mode.Disarmed) || Array.Exists(cars, car => !car.Powered)))
        {
            (_underWay, _armAtUs) = (true, long.MaxValue);
        }

        if (!Array.Exists(cars, WaitsForArming))
        {
            IsConcerned = false;
            _armAtUs = long.MaxValue;
            Array.Clear(_toArm);
            if (_pace.IsHeldBack)
            {
                _pace.Resume(nowUs);
            }

            return;
        }

        // The paper's leader keeps to its profile whatever it is told.
        if (_underWay && scenario.Model == VehicleModel.ScaleCar)
        {
            _pace.BringToRest(nowUs, atOnce: WaitsForArming(cars[0]));
        }

        bool ready = Array.TrueForAll(cars, IsFit) && !(_pace.IsHeldBack && _pace.At(nowUs).SpeedMps > 0);
        if (_underWay)
        {
            _armAtUs = ready ? Math.Min(_armAtUs, nowUs + ReactionUs) : long.MaxValue;
        }

        if (ready && nowUs >= _armAtUs)
        {
            Arm(cars);
            _armAtUs = _underWay ? long.MaxValue : nowUs + RepeatUs + Units.ToUs(scenario.TickS);
        }
    }

    /// <summary>Between two steps, while the <see cref="Marshal"/> is in use.</summary>
    public void Direct(SimulatedCar[] cars, long nowUs)
    {
        foreach (SimulatedCar car in cars)
        {
            if (car.Powered && car.Outputs.BeaconDue && !car.Stalled && !car.Faults.Silent && !IsLost())
            {
                Marshal.Hear(new Beacon(car.Outputs.Beacon));
            }
        }

        Marshal.Step(Units.ToSeconds(nowUs));
        if (_stopped)
        {
            Marshal.Void(Units.ToSeconds(nowUs));
        }

        _formationOwed = Marshal.IsOwed;
    }

    /// <summary>The command for a powered car in this tick, if there is one. It is overwritten by the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte[]? CommandFor(SimulatedCar car) =>
        car.Id == 0 || car.Outputs.Mode >= Mode.ControlledStop || !IsIdle ? Next(car, car.NextTickUs) : null;

    private static bool WaitsForArming(SimulatedCar car) => ModeTable.Row(car.Outputs.Cause).WayBack == WayBack.Arm;

    private static Marshal MarshalOf(Scenario scenario)
    {
        var marshal = new Marshal(scenario, timeS => scenario.Profile.At(timeS).SpeedMps);
        marshal.Play(fromS: 0);
        return marshal;
    }

    /// <summary>A car that has rebooted is not armed until it has the formation again.</summary>
    private bool IsFit(SimulatedCar car) => car.Powered && car.Outputs.FailedChecks == ArmingChecks.None
        && !(WaitsForArming(car) && (car.Faults.NeedsMending || !Marshal.Agrees(new Beacon(car.Outputs.Beacon).Epoch)));

    private bool IsLost() => _losses.NextUnit() < scenario.Network.Default.Loss;

    /// <summary>The order at the start is for cars that are disarmed, and clears no other latch.</summary>
    private void Arm(SimulatedCar[] cars)
    {
        foreach (SimulatedCar car in cars)
        {
            _toArm[car.Id] = _underWay ? WaitsForArming(car) : car.Outputs.Mode == Mode.Disarmed;
        }
    }

    private void Tell(Order order)
    {
        Array.Clear(_toArm);
        Array.Fill(_owed, order);
        _owedCount = _owed.Length;
        _stopped = order == Order.Stop;
    }

    private byte[]? Next(SimulatedCar car, long nowUs)
    {
        link.Heard(car.Id, car.Outputs.Beacon, car.BeaconUs);
        Order owed = _owed[car.Id];
        if (owed != Order.None)
        {
            if (car.Outputs.Mode != (owed == Order.Stop ? Mode.EmergencyStop : Mode.Disarmed))
            {
                return link.Command(car.Id, nowUs, owed);
            }

            _owed[car.Id] = Order.None;
            _owedCount--;
        }
        else if (car.Outputs.Mode == Mode.EmergencyStop)
        {
            _stopped = true;
        }
        else if ((car.Outputs.FailedChecks & (ArmingChecks.NotPlaced | ArmingChecks.NoLine)) == ArmingChecks.NotPlaced)
        {
            // Only before the start does the station know where the cars stand.
            return link.Command(car.Id, nowUs, Order.Place, nowUs < 0 ? car.PositionM : Units.FromQ16(Orders.Nowhere));
        }
        else if (_toArm[car.Id])
        {
            _toArm[car.Id] = false;
            return link.Command(car.Id, nowUs, Order.Arm);
        }

        return (car.Id == 0 ? NextSpeed(nowUs) : null) ?? (_formationOwed ? NextFormation(car, nowUs) : null);
    }

    private byte[]? NextFormation(SimulatedCar car, long nowUs) =>
        Marshal.OrderFor(car.Id, Units.ToSeconds(nowUs)) is { } order && !car.Faults.Deaf && !IsLost() ? link.Command(car.Id, nowUs, order) : null;

    private byte[]? NextSpeed(long nowUs)
    {
        var (speedMps, accelMps2) = _pace.At(nowUs);
        double expectedMps = _told.SpeedMps + (_told.AccelMps2 * Units.ToSeconds(nowUs - _told.TimeUs));
        if (nowUs - _told.TimeUs < RepeatUs && accelMps2 == _told.AccelMps2 && Math.Abs(speedMps - expectedMps) <= SpeedToleranceMps)
        {
            return null;
        }

        _told = (nowUs, speedMps, accelMps2);
        return link.Command(0, nowUs, Order.Speed, speedMps, accelMps2);
    }
}
