using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Service;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Radio;
using PlatoonNode.Sim.Records.Drives;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Hardware.Radio;

/// <summary>The ground station's link to real cars: its two ports, and a way to each car.</summary>
internal sealed class StationRadio : IStationLink
{
    // Boards report once a second, and repeat that in between to keep their radios awake.
    private const double HealthPeriodS = 0.9;

    // Twice what a board sends. Anyone could send more, and fill the disk.
    private const double MostMotorTicksPerS = 100;

    private readonly LoopHealth _report = new();
    private readonly MotorSample _motor = new();
    private readonly StationPorts _ports;
    private readonly CarLink[] _cars;
    private readonly double[] _nextHealthS;
    private readonly double[] _nextStatusS;
    private readonly long[] _motorTicks;

    public StationRadio(ProvisionedCars cars, IUdpNetwork network, double silenceS)
    {
        Cadence = new(RepeatUs: 100_000, SoonestUs: 2L * cars.Configs[0].TickUs);
        _ports = new StationPorts(cars.Plan, network);
        _cars = [.. cars.Configs.Select(config => new CarLink(config, cars.Plan, network, silenceS))];
        _nextHealthS = new double[_cars.Length];
        _nextStatusS = new double[_cars.Length];
        _motorTicks = new long[_cars.Length];
    }

    public IReadOnlyList<CarLink> Cars => _cars;

    /// <summary>Ten tries within the leader's timeout, since Wi-Fi loses some; and half of what it can read, so that none queues ahead of a stop.</summary>
    public SpeedCadence Cadence { get; }

    public bool AllDrive => Array.TrueForAll(_cars, car => car.Now is { Drives: true });

    public Beacon? Newest(int car) => _cars[car].Now;

    public bool WasEverHeard(int car) => _cars[car].Last is not null;

    public string Trouble(int car) => _cars[car].Trouble;

    public string? Objection(int car) => _cars[car].Objection;

    /// <summary>Sends each car the command that the station has for it, if there is one.</summary>
    public void Transmit(GroundStation station, long nowUs)
    {
        foreach (CarLink car in _cars)
        {
            if (station.CommandFor(car.Id, nowUs) is { } command)
            {
                car.Send(command);
            }
        }
    }

    /// <summary>Hands on each beacon that is believed. Reports are not signed, and are handed on only for a car that is heard, or has halted.</summary>
    public void Receive(double nowS, Action<DriveLine> take)
    {
        foreach (int car in _ports.Beacons())
        {
            if (car < _cars.Length && _cars[car].Take(_ports.Datagram, nowS) is { } beacon)
            {
                take(new DriveLine(nowS) { Beacon = RecordedBeacon.Of(beacon) });
            }
        }

        Array.ForEach(_cars, car => car.Advance(nowS));
        foreach (int length in _ports.Reports())
        {
            _cars.ElementAtOrDefault(length > StatusReport.CarAt ? _ports.Datagram[StatusReport.CarAt] : -1)?.NoteReport(nowS);
            if ((Health(length, nowS) ?? Status(length, nowS) ?? Motor(length, nowS)) is { } line)
            {
                take(line);
            }
        }
    }

    private bool IsHeard(int car) => _cars.ElementAtOrDefault(car)?.Now is not null;

    private DriveLine? Health(int length, double nowS)
    {
        int car = _report.ReadReport(_ports.Datagram, length);
        if (!IsHeard(car) || nowS < _nextHealthS[car])
        {
            return null;
        }

        _nextHealthS[car] = nowS + HealthPeriodS;
        var loop = new LoopTiming(_report.WorkUs, _report.WorstWorkUs, _report.WorstLateUs, _report.Overruns, _report.SendFailures);
        return new DriveLine(nowS) { Health = new CarHealth(car, loop) };
    }

    private DriveLine? Status(int length, double nowS)
    {
        if (BoardStatus.Of(_ports.Datagram.AsSpan(0, length)) is not { } status || status.Car >= _cars.Length)
        {
            return null;
        }

        _cars[status.Car].Board.Take(status, _ports.Datagram);
        if ((!IsHeard(status.Car) && status.Halted is null) || nowS < _nextStatusS[status.Car])
        {
            return null;
        }

        _nextStatusS[status.Car] = nowS + HealthPeriodS;
        return new DriveLine(nowS) { Board = status };
    }

    private DriveLine? Motor(int length, double nowS)
    {
        int car = _motor.Read(_ports.Datagram, length);
        if (!IsHeard(car) || _motorTicks[car] > nowS * MostMotorTicksPerS)
        {
            return null;
        }

        _motorTicks[car]++;
        return new DriveLine(nowS) { Motor = new MotorTick(car, _motor.ClockUs, _motor.EncoderCount, Math.Round(Units.FromQ16(_motor.DutyQ16), 5)) };
    }
}
