using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Manoeuvres;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Sim.Station;

/// <summary>
/// The one ground station, which the simulator, the bench and the floor all run. It does no I/O and reads no clock.
/// A person gives it orders, its host steps it and asks it for each car's command, and it repeats a command until the car's beacons
/// show it done. It keeps three rules: all cars are armed or none; the leader is asked to move only while every car drives;
/// only a person releases an emergency stop.
/// </summary>
internal sealed class GroundStation
{
    private const double ComingToRestS = 10;
    private const double ConfirmingStopS = 3;

    private readonly IStationLink _link;
    private readonly CarWatch _cars;
    private readonly Placing _placing;
    private readonly CommandSchedule _schedule;
    private readonly bool _laps;

    // A person's orders wait here until arming or releasing is over.
    private readonly List<(Action CarryOut, EventSpec? Manoeuvre)> _waiting = [];

    // A program's accelerations that have not been sent yet, by car.
    private readonly Dictionary<int, CarCommand> _accels = [];
    private Work _work;
    private double _nowS;
    private double _deadlineS;

    // The last attempt. It counts only while the work is arming.
    private Arming? _arming;

    // What is being repeated to the cars that have not done it.
    private Order _repeated;

    // Some car may have been armed.
    private bool _started;
    private bool _stopOrdered;
    private bool _playsEvents;
    private long _tailToldUs;
    private bool _lastWasOffAndLost;

    /// <param name="placeM">Where on its track a car stands before the platoon first drives.</param>
    public GroundStation(Scenario scenario, IStationLink link, Func<int, double> placeM)
    {
        _link = link;
        Speed = new LeaderSpeed(scenario);
        Coordinator = new ManoeuvreCoordinator(scenario, timeS => Speed.At(timeS).SpeedMps);
        _cars = new CarWatch(scenario.Cars.Count, link, Coordinator);
        _placing = new Placing(scenario, _cars, placeM);
        _schedule = new CommandSchedule(scenario, link.Cadence);
        _laps = scenario.Track is not null;
    }

    /// <summary>A line for the log.</summary>
    public event Action<string, LogLevel>? Noted;

    /// <summary>An order could not be carried out, or a car has dropped out. It gives the reason in a few words.</summary>
    public event Action<string>? Failed;

    private enum Work
    {
        None,
        Arming,
        Disarming,
        Releasing,
        Finishing,
        Finished,
    }

    public LeaderSpeed Speed { get; }

    public ManoeuvreCoordinator Coordinator { get; }

    /// <summary>Some order of a person has not been carried out yet.</summary>
    public bool IsBusy => _work != Work.None || _waiting.Count > 0;

    /// <summary>The manoeuvres that a person has asked for and that no car has been told of, in their order.</summary>
    public IEnumerable<EventSpec> WaitingManoeuvres => Coordinator.Waiting.Concat(_waiting.Select(order => order.Manoeuvre).OfType<EventSpec>());

    /// <summary>While this is false, <see cref="CommandFor"/> has nothing for any follower.</summary>
    public bool CommandsFollowers => _repeated != Order.None || Coordinator.IsOwed || _accels.Count > 0;

    /// <summary>
    /// Whatever the cars report, until then a follower gets no command that a person has yet to ask for, and the leader keeps a prescribed speed.
    /// The exceptions are a car's own emergency stop, and a car that forgets its formation.
    /// </summary>
    public double QuietUntilS => !Speed.IsPrescribed || CommandsFollowers || _waiting.Count > 0 || EmergencyStopped ? _nowS
        : Math.Min(Coordinator.QuietUntilS, _work switch { Work.None => double.PositiveInfinity, Work.Arming => _arming!.IdleUntilS, _ => _nowS });

    /// <summary>There has been a moment at which every car drove.</summary>
    public bool HasDriven { get; private set; }

    public bool EmergencyStopped => _stopOrdered || _cars.AnyEmergencyStop;

    public bool IsFinishing => _work >= Work.Finishing;

    public bool Finished => _work == Work.Finished;

    /// <summary>Why the drive did not end as planned.</summary>
    public string? Interruption { get; private set; }

    public string Activity => _work != Work.None ? $"{_work}" : EmergencyStopped ? "Waiting for a release" : Speed.Describe(_nowS);

    private bool AtRest => Speed.HasEnded(_nowS) && _cars.AllAtRest;

    /// <summary>Tells the cars where they stand, and arms them once all are ready.</summary>
    /// <param name="patienceS">How long to wait for cars to be heard and to pass their checks.</param>
    /// <param name="notBeforeS">For a start at a set time.</param>
    public void Arm(double patienceS, double notBeforeS = double.NegativeInfinity) =>
        Wait(() => (_work, _arming) = (Work.Arming, new Arming(_cars, notBeforeS, _nowS + patienceS)));

    public void SetSpeed(double speedMps)
    {
        if (speedMps == 0)
        {
            Wait(() => Speed.BringToRest(_nowS));
            return;
        }

        Go(() =>
        {
            Speed.Set(speedMps, _nowS);
            Noted?.Invoke($"Speed set to {speedMps:0.##} m/s.", LogLevel.Muted);
        });
    }

    /// <summary>Plays the scenario's profile and its events from their beginning.</summary>
    public void Play() => Go(() =>
    {
        Coordinator.Play(Speed.Play(_nowS));
        _playsEvents = true;
        Noted?.Invoke("Playing the profile.", LogLevel.Muted);
    });

    /// <summary>Lets the leader return to the speed that it would have had, had it not been brought to rest.</summary>
    public void Resume() => Go(() => Speed.Resume(_nowS));

    public void Manoeuvre(EventSpec asked) => _waiting.Add((() => Ask(asked), asked));

    /// <summary>Calls off the <see cref="WaitingManoeuvres"/>. One that the cars have been told of goes on.</summary>
    public void Cancel()
    {
        // Cars that were joining come to rest only by a manoeuvre of the station's own.
        if (_work is Work.Releasing or Work.Finishing || !WaitingManoeuvres.Any())
        {
            Noted?.Invoke($"Refused: {(WaitingManoeuvres.Any() ? "the cars must first come to rest" : "no manoeuvre is waiting")}.", LogLevel.Warn);
            return;
        }

        Withdraw("it was cancelled");
    }

    /// <summary>An acceleration for an external car. It is sent once, after any other order that the car is owed.</summary>
    public void Command(int car, double accelMps2, double goodForS) => _accels[car] = new CarCommand(Order.Accel, goodForS, accelMps2);

    /// <summary>An emergency stop. It alone acts at once, and it voids every order that waits.</summary>
    public void Stop() => Stop("Emergency stop ordered.");

    /// <summary>Disarms the cars once they are at rest, which releases an emergency stop. It does not wait for an arming that it would undo.</summary>
    public void Release()
    {
        _work = _work == Work.Arming && _waiting.Count == 0 ? Work.None : _work;
        Wait(() =>
        {
            _stopOrdered = false;
            BringToRest(Work.Releasing);
        });
    }

    public void Finish() => Wait(() =>
    {
        Withdraw("the drive is finishing");
        BringToRest(Work.Finishing);
    });

    /// <summary>Makes an emergency stop and finishes.</summary>
    public void Abort(string why)
    {
        if (!Finished && !(IsFinishing && _stopOrdered))
        {
            Interruption = why;
            _work = Work.Finishing;
            StopByItself(why);
        }
    }

    public void DropWaitingOrders()
    {
        Withdraw("the play has ended early");
        _waiting.Clear();
    }

    /// <summary>Drops the orders that wait, and brings the leader to rest.</summary>
    public void Interrupt(string why)
    {
        Interruption ??= why;
        DropWaitingOrders();
        Speed.BringToRest(_nowS);
    }

    /// <summary>Decides what is to be done, from what the link has heard by now.</summary>
    public void Step(long nowUs)
    {
        _nowS = ToSeconds(nowUs);
        Speed.Step(_nowS);
        HoldLeaderUnlessAllDrive();
        if (_work == Work.None && _waiting is [var order, ..])
        {
            _waiting.RemoveAt(0);
            order.CarryOut();
        }

        StepManoeuvres();

        // To a car, disarming is also the release of an emergency stop.
        _work = _work == Work.Disarming && EmergencyStopped ? Work.None : _work;
        Order wanted = _work switch
        {
            Work.Arming => StepArming(_arming!),
            Work.Finishing when EmergencyStopped => StepFinishingStopped(),
            Work.Disarming or Work.Releasing or Work.Finishing => StepDisarming(),
            _ => Order.None,
        };
        _repeated = _stopOrdered ? Order.Stop : wanted;
    }

    /// <summary>The command to send that car now, if one is due. It may be asked for between two steps.</summary>
    public CarCommand? CommandFor(int car, long nowUs)
    {
        CarCommand? place = _repeated == Order.Place ? _placing.OrderFor(car, HasDriven) : null;
        bool owed = _repeated switch
        {
            Order.Stop => _cars.ModeOf(car) != Mode.EmergencyStop,
            Order.Disarm => _cars.ModeOf(car) != Mode.Disarmed,
            Order.Place => place is not null,
            Order.Arm => _arming!.Awaits(car),
            _ => false,
        };
        if (owed && _schedule.TakeTurn(car, _repeated, nowUs))
        {
            return place ?? new CarCommand(_repeated);
        }

        // A car is told of nothing else until it has stopped.
        if (owed && _repeated == Order.Stop)
        {
            return null;
        }

        if (car == 0 && Speed.At(ToSeconds(nowUs)) is var (speedMps, accelMps2) && _schedule.TakeSpeedTurn(speedMps, accelMps2, nowUs))
        {
            return new CarCommand(Order.Speed, speedMps, accelMps2, Tail: _laps ? TakeTail() : 0, TailUs: _tailToldUs);
        }

        return Coordinator.IsOwed && _cars.Newest(car) is not null && Coordinator.OrderFor(car, ToSeconds(nowUs)) is { } formation
            ? new CarCommand(Order.Formation, Formation: formation)
            : _accels.Count > 0 && _accels.Remove(car, out CarCommand accel) ? accel : null;
    }

    /// <summary>The leader does not hear the last car, so the station passes on where that car says its tail is. An old beacon is passed on once.</summary>
    private int TakeTail()
    {
        if (_cars.Newest(_cars.Count - 1) is not { Tail: { } tail } last || last.TimeUs == _tailToldUs)
        {
            return Orders.NoNews;
        }

        _tailToldUs = last.TimeUs;
        _lastWasOffAndLost = tail == 0 && (_lastWasOffAndLost || last.Mode == Mode.Disarmed);
        return tail != 0 ? tail : _lastWasOffAndLost ? Orders.Unwitnessed : last.OdometerQ8;
    }

    private void StopByItself(string why) => Stop($"Emergency stop ordered by the station itself: {why}.");

    private void Stop(string note)
    {
        if (!_stopOrdered)
        {
            Noted?.Invoke(note, LogLevel.Bad);
        }

        (_stopOrdered, _repeated, _deadlineS) = (true, Order.Stop, _nowS + ConfirmingStopS);
        _work = IsFinishing ? _work : Work.None;
        Coordinator.Void(_nowS);
        Withdraw(ManoeuvreCoordinator.StopCameFirst);
        _waiting.Clear();
        Speed.Zero(_nowS);
    }

    private void Wait(Action carryOut) => _waiting.Add((carryOut, null));

    private void Ask(EventSpec asked)
    {
        if (EmergencyStopped)
        {
            Noted?.Invoke("Refused: release the emergency stop first.", LogLevel.Warn);
            return;
        }

        if (Coordinator.IsBusy)
        {
            Noted?.Invoke($"The {asked.Describe()} waits for the manoeuvre before it.", LogLevel.Muted);
        }

        Coordinator.Ask(asked with { AtS = _nowS });
    }

    private void Withdraw(string why)
    {
        Coordinator.Withdraw(why);
        foreach (EventSpec asked in _waiting.Select(order => order.Manoeuvre).OfType<EventSpec>())
        {
            Coordinator.ReportWithdrawn(asked, why);
        }

        _waiting.RemoveAll(order => order.Manoeuvre is not null);
    }

    private void Go(Action setOff) => Wait(() =>
    {
        if (_stopOrdered || !_link.AllDrive)
        {
            Noted?.Invoke("Refused: the leader moves only when every car is heard and armed.", LogLevel.Warn);
            Failed?.Invoke("the cars did not stay armed");
        }
        else
        {
            setOff();
        }
    });

    /// <summary>After a flying start the cars roll before they are armed, so neither that nor the wait for their confirmation is a drop-out.</summary>
    private void HoldLeaderUnlessAllDrive()
    {
        HasDriven |= _link.AllDrive;
        _started |= HasDriven || _arming is { HasBegun: true };
        if (_link.AllDrive || !_started || Speed.HasEnded(_nowS))
        {
            return;
        }

        bool IsOut(int car) => !_cars.Drives(car) && !(_work == Work.Arming && _arming!.Awaits(car) && _cars.IsReady(car));
        if (Speed.Goes(_nowS) && _cars.Ids.FirstOrDefault(IsOut, -1) is >= 0 and int first)
        {
            Speed.BringToRest(_nowS);
            Complain("Bringing the platoon to rest.", IsOut);
            Failed?.Invoke($"car {first} dropped out: {(_cars.Newest(first) is { } beacon ? PlainWords.Of(beacon.Cause) : _link.Trouble(first))}");
        }

        if (_cars.Newest(0) is not null && IsOut(0))
        {
            Speed.Zero(_nowS);
        }
    }

    private void StepManoeuvres()
    {
        if (_playsEvents && !Speed.IsPlaying(_nowS))
        {
            _playsEvents = false;
            Coordinator.EndPlay();
        }

        Coordinator.Step(_nowS);
        if (Coordinator.IsInUse && EmergencyStopped)
        {
            Coordinator.Void(_nowS);
        }
    }

    private Order StepArming(Arming arming)
    {
        if (!_stopOrdered)
        {
            arming.Step(_nowS);
        }

        if (!arming.IsDone && !arming.IsOverdue(_nowS) && !_stopOrdered)
        {
            return arming.AllReady ? Order.Arm : _laps ? Order.Place : Order.None;
        }

        _work = Work.None;
        if (!arming.IsDone)
        {
            RefuseArming(arming);
        }
        else if (_link.AllDrive)
        {
            Noted?.Invoke("Armed.", LogLevel.Good);
        }
        else
        {
            Complain("Not every car has stayed armed.", car => !_cars.Drives(car));
        }

        return Order.None;
    }

    /// <summary>All or none: cars that have taken the order are disarmed again.</summary>
    private void RefuseArming(Arming arming)
    {
        Noted?.Invoke(arming.Refusal(_stopOrdered ? "Arming refused: release the emergency stop first." : "Arming refused."), LogLevel.Bad);
        if (HasDriven && _cars.AsksItsPlace(0))
        {
            Noted?.Invoke("The leader is placed only while car 1 sees it and knows its own place. Stand the cars at the start, and begin a new drive.", LogLevel.Warn);
        }

        Failed?.Invoke("arming was refused");
        if (arming.HasBegun)
        {
            BringToRest(Work.Disarming);
        }
    }

    private void BringToRest(Work work)
    {
        Speed.BringToRest(_nowS);
        if (work != Work.Disarming && !EmergencyStopped)
        {
            Coordinator.CallOffJoins(_nowS, work == Work.Finishing ? "the drive is finishing" : "the cars are being released");
        }

        (_work, _deadlineS) = (work, _nowS + (EmergencyStopped && work == Work.Finishing ? ConfirmingStopS : ComingToRestS));
    }

    private Order StepDisarming()
    {
        // Only a release must reach every car. Otherwise a car that is silent is not waited for.
        bool IsOff(int car) => _cars.ModeOf(car) == Mode.Disarmed;
        bool IsAwaited(int car) => !IsOff(car) && (_work == Work.Releasing || _cars.Newest(car) is not null);

        // A change of formation moves cars too, and has an end.
        bool isMoved = !Speed.HasEnded(_nowS) || (Coordinator.IsBusy && !EmergencyStopped && !AtRest);
        _deadlineS = !isMoved ? _deadlineS : _nowS + ComingToRestS;
        if (_nowS <= _deadlineS && (!Speed.HasEnded(_nowS) || _cars.Ids.Any(IsAwaited)))
        {
            return AtRest ? Order.Disarm : Order.None;
        }

        if (!AtRest)
        {
            Interruption ??= IsFinishing ? "the cars did not come to rest" : null;
            StopByItself("the cars have not come to rest");
            return Order.None;
        }

        if (_cars.Ids.Any(car => IsAwaited(car) || (!IsOff(car) && _link.WasEverHeard(car))))
        {
            Complain("Not every car has confirmed that it is disarmed.", car => !IsOff(car));
        }
        else if (_work != Work.Disarming)
        {
            Noted?.Invoke("Disarmed.", LogLevel.Good);
        }

        _work = IsFinishing ? Work.Finished : Work.None;
        return Order.None;
    }

    private Order StepFinishingStopped()
    {
        bool IsUnconfirmed(int car) => _link.WasEverHeard(car) && _cars.ModeOf(car) != Mode.EmergencyStop;

        Interruption ??= "it ended in an emergency stop";
        if (_nowS > _deadlineS || (AtRest && !_cars.Ids.Any(IsUnconfirmed)))
        {
            _work = Work.Finished;
            if (_cars.Ids.Any(IsUnconfirmed))
            {
                Complain("Not every car has confirmed the stop. Press the stop button of any that moves.", IsUnconfirmed);
            }
        }

        return Order.Stop;
    }

    private void Complain(string headline, Func<int, bool> culprit) => Noted?.Invoke(_cars.Complaint(headline, culprit, _cars.Hindrance), LogLevel.Bad);
}
