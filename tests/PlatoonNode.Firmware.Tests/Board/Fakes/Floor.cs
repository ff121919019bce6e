using PlatoonNode.Board.Actuators;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Station;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>Real <see cref="Firmware"/> on fake boards, in the simulator's cars, with a ground station that knows only UDP.</summary>
internal sealed class Floor
{
    private const long OrderPeriodUs = 100_000;

    private readonly Provisioned _platoon;
    private readonly IUdpNetwork _station;
    private readonly IUdpReceiver _beacons;
    private readonly IUdpReceiver _health;
    private readonly CommandSigner _signer;
    private long _nowUs;
    private (int Place, long TimeUs) _lastTail;

    public Floor(Provisioned platoon)
    {
        _platoon = platoon;
        _station = Wifi.Host(platoon.Plan.StationAddress, queueLength: 1000);
        _beacons = _station.Listen(platoon.Plan.StationBeaconPort);
        _health = _station.Listen(platoon.Plan.StationHealthPort);
        _signer = new CommandSigner(platoon.Configs[0].PlatoonId, platoon.Key, platoon.Plan.Cars);
        Circuit? circuit = platoon.Scenario.Track is { } track ? new Circuit(track) : null;
        foreach (CarSpec spec in platoon.Scenario.Cars)
        {
            Cars.Add(new FloorCar(platoon, spec, Wifi, Cars.LastOrDefault(), circuit));
        }
    }

    public FakeWifi Wifi { get; } = new();

    public List<FloorCar> Cars { get; } = [];

    public double LeastGapM { get; private set; } = double.PositiveInfinity;

    /// <summary>How often the access point lets go of what it holds.</summary>
    public long BurstUs { get; init; } = 1;

    /// <summary>Runs one car's turn. A test may wrap it.</summary>
    public Action<FloorCar> Step { get; set; } = car => car.Step();

    public void Order(int car, Order order, double speedMps = 0, double accelMps2 = 0) => _station
        .SenderTo(_platoon.Plan.AddressOf(car), _platoon.Plan.CommandPort(car))
        .Send(_signer.Sign(car, _nowUs, new(order, speedMps, accelMps2, Tail: _lastTail.Place, TailUs: _lastTail.TimeUs)));

    /// <summary>Ten times a second, the station does <paramref name="orders"/>.</summary>
    public void Run(double seconds, Action? orders = null)
    {
        Wifi.Holding = BurstUs > 1;
        for (long endUs = _nowUs + Units.ToUs(seconds); _nowUs < endUs;)
        {
            long beforeUs = _nowUs;
            FloorCar car = Cars.MinBy(each => each.Board.Time.TrueUs)!;
            _nowUs = car.Board.Time.TrueUs;
            Step(car);
            LeastGapM = Math.Min(LeastGapM, car.GapM);
            if (_nowUs / BurstUs != beforeUs / BurstUs)
            {
                Wifi.Release();
            }

            Listen();
            if (_nowUs / OrderPeriodUs != beforeUs / OrderPeriodUs)
            {
                orders?.Invoke();
            }
        }
    }

    /// <summary>Arms the platoon at rest, and then takes it to 1 m/s in two seconds.</summary>
    public Floor Driving()
    {
        if (_platoon.Scenario.Track is not null)
        {
            Run(2, () => Cars.ForEach(car => Order(car.Id, Core.Radio.Order.Place, car.PositionM)));
        }

        Run(4, () =>
        {
            Order(0, Core.Radio.Order.Speed);
            Cars.FindAll(car => car.Mode == Mode.Disarmed).ForEach(car => Order(car.Id, Core.Radio.Order.Arm));
        });
        long startUs = _nowUs;
        Run(2, () => Order(0, Core.Radio.Order.Speed, Units.ToSeconds(_nowUs - startUs) / 2, 0.5));
        Cruise(0.5);
        return this;
    }

    public void Cruise(double seconds) => Run(seconds, () => Order(0, Core.Radio.Order.Speed, 1));

    private void Listen()
    {
        byte[] datagram = new byte[Packet.Size];
        while (_beacons.Receive(datagram) == Packet.Size)
        {
            int car = BitConverter.ToUInt16(datagram, Packet.CarAt);
            Cars[car].Cause = (Cause)(datagram[Packet.CauseAt] & Packet.CauseMask);
            var beacon = new Sim.Radio.Beacon(datagram);
            _signer.Heard(car, beacon, _nowUs);
            _lastTail = car == Cars.Count - 1 && beacon.Tail is { } tail ? (tail, beacon.TimeUs) : _lastTail;
        }

        for (int length; (length = _health.Receive(datagram)) >= 0;)
        {
            var health = new LoopHealth();
            var sample = new MotorSample();
            if (health.ReadReport(datagram, length) is >= 0 and int car)
            {
                Cars[car].Health = health;
            }
            else if (sample.Read(datagram, length) is >= 0 and int logger)
            {
                Cars[logger].MotorLog.Add(sample);
            }
        }
    }
}

internal sealed class FloorCar
{
    private readonly Readings _readings = new();
    private readonly ScaleCarSensors _sensors;
    private readonly FloorCar? _ahead;
    private readonly double _lengthM;
    private readonly Circuit? _circuit;
    private readonly LineSensor? _eyes;
    private readonly ServoLinkage _aim = new(BoardSettings.DefaultSteeringUs, BoardSettings.DefaultAimTravelUs);

    public FloorCar(Provisioned platoon, CarSpec spec, FakeWifi wifi, FloorCar? ahead, Circuit? circuit)
    {
        Id = spec.Id;
        _ahead = ahead;
        _lengthM = spec.LengthM;
        Vehicle = MotorVehicle.Draw(spec, spec.ScaleCar!, platoon.Scenario.MarkM(Id), 0, seed: 1);
        if (circuit is not null)
        {
            _circuit = circuit;
            circuit.Add(Chassis = new Chassis(circuit.Track, spec, Vehicle, seed: 1));
            _eyes = new LineSensor(circuit.Track, spec, Chassis, seed: 1);
        }

        AdvanceTo(0);
        _sensors = new ScaleCarSensors(spec.ScaleCar!, Vehicle, seed: 1, Id);
        Board = new FakeBoard(wifi, platoon.File(Id), bootUs: Id * 7_300) { Timer = { Kilohms = Heartbeat.TimerKilohms(platoon.Configs[Id].TickUs) } };
        Sense();
        Firmware = new Firmware(Board);
        Board.OnUse += device =>
        {
            if (device == "Encoder")
            {
                Sense();
            }
        };
    }

    public int Id { get; }

    public FakeBoard Board { get; }

    public Firmware Firmware { get; }

    public MotorVehicle Vehicle { get; }

    /// <summary>Null without a track.</summary>
    public Chassis? Chassis { get; }

    /// <summary>How the steering is really built.</summary>
    public ServoLinkage Wheels { get; set; } = new(BoardSettings.DefaultSteeringUs, BoardSettings.DefaultSteeringTravelUs);

    /// <summary>With a servo's signal wire off, it stays where it is.</summary>
    public bool AimIsDead { get; set; }

    public double PositionM => Chassis?.PositionM ?? Vehicle.PositionM;

    public double PeakLineErrorM { get; private set; }

    /// <summary>As the station last heard.</summary>
    public Cause Cause { get; set; } = Cause.NotArmed;

    public Mode Mode => ModeTable.Row(Cause).Mode;

    public LoopHealth Health { get; set; } = new();

    public List<MotorSample> MotorLog { get; } = [];

    public double GapM => _ahead is null ? double.PositiveInfinity : _ahead.PositionM - _ahead._lengthM - PositionM;

    public void Step()
    {
        Firmware.Step();
        AdvanceTo(Board.Time.TrueUs);
        Vehicle.Apply(Board.MotorEnabled ? Board.Duty : 0);
        if (Chassis is not null)
        {
            Wheels.SetDuty(Board.Levels[Board.Pins.Steering]);
            _aim.SetDuty(Board.Levels[Board.Pins.Aim]);
            Chassis.Command(Wheels.LeftRad, AimIsDead ? null : _aim.LeftRad);
            PeakLineErrorM = Math.Max(PeakLineErrorM, Math.Abs(Chassis.LineErrorM));
        }
    }

    private void AdvanceTo(long timeUs)
    {
        Chassis?.AdvanceTo(timeUs);
        Vehicle.AdvanceTo(timeUs);
    }

    private void Sense()
    {
        long nowUs = Board.Time.TrueUs;
        _ahead?.AdvanceTo(nowUs);
        AdvanceTo(nowUs);
        var (rangeM, openingMps) = _circuit?.Look(Chassis!, double.PositiveInfinity) ?? (GapM, (_ahead?.Vehicle.SpeedMps ?? 0) - Vehicle.SpeedMps);
        _sensors.Read(_readings, nowUs, rangeM, openingMps, ActiveFaults.None);
        Board.LineSensor.Dark = _eyes?.Read(ActiveFaults.None) ?? 0;
        (Board.EncoderCount, Board.BatteryMv) = (_readings.EncoderCount, _readings.BatteryMv);
        if (_readings.RangeMm != Readings.NoRange)
        {
            Board.RangeSensor.See(_readings.RangeMm);
        }
    }
}
