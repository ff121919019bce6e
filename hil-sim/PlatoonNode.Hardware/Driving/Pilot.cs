using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Live;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Sim.Manoeuvres;

namespace PlatoonNode.Hardware.Driving;

/// <summary>
/// Turns the operator's orders into commands, and repeats each until the car's beacons show it done. It keeps three rules:
/// all cars are armed or none, and only with the same provisioned settings; the leader is asked to move only while every car drives;
/// only the operator releases an emergency stop.
/// </summary>
/// <param name="patienceS">How long to wait for cars to be heard and to pass their checks.</param>
/// <param name="placeM">What to tell a car that asks where on its track it stands.</param>
internal sealed class Pilot(
    IReadOnlyList<CarLink> cars, LeaderSpeed speed, Marshal marshal, double patienceS, Action<string, Tone> note, Func<int, double> placeM)
{
    // A car reads one command in a tick, in place of another car's alarm or question: most ticks must be left free.
    private const double RepeatS = 0.1;
    private const double HurriedRepeatS = 0.04;
    private const double RestMps = 0.05;
    private const double ComingToRestS = 10;
    private const double ConfirmingStopS = 3;

    private readonly Queue<LiveOrder> _waiting = new();
    private Work _work;
    private double _nowS;
    private double _deadlineS;
    private double _sentS = double.NegativeInfinity;
    private double _sentAccelMps2;
    private bool _armSent;
    private bool _stopping;
    private bool _unattended;

    private enum Work
    {
        None,
        Arming,
        Disarming,
        Releasing,
        Finishing,
        Finished,
    }

    public bool Finished => _work == Work.Finished;

    /// <summary>Why the drive did not end as planned.</summary>
    public string? Interruption { get; private set; }

    public string Activity => _work != Work.None ? $"{_work}" : EmergencyStopped ? "Waiting for a release" : speed.Describe(_nowS);

    private bool EmergencyStopped => _stopping || cars.Any(car => car.Now?.Mode == Mode.EmergencyStop);

    private bool AtRest => speed.HasEnded(_nowS) && cars.All(car => car.Now is null or { Mode: Mode.Disarmed } or { SpeedMps: < RestMps });

    /// <summary>Arms, plays the profile and finishes. Anything that goes wrong finishes early, and an order to arm, release or drive takes over.</summary>
    public void PlayUnattended(bool releaseFirst)
    {
        _unattended = true;
        if (releaseFirst)
        {
            _waiting.Enqueue(new LiveOrder(LiveAction.Release));
        }

        _waiting.Enqueue(new LiveOrder(LiveAction.Arm));
        _waiting.Enqueue(new LiveOrder(LiveAction.Play));
    }

    /// <summary>A stop acts at once. Other orders wait until arming or releasing is over.</summary>
    public void Take(LiveOrder order)
    {
        if (_unattended && _work < Work.Finishing && order.Event is null)
        {
            _waiting.Clear();
            _unattended = order.Action is LiveAction.Stop or LiveAction.Finish;
            Fail("ended by the operator");
        }

        if (order.Action == LiveAction.Stop)
        {
            Stop();
        }
        else
        {
            _waiting.Enqueue(order);
        }
    }

    /// <summary>Makes an emergency stop and finishes.</summary>
    public void Abort(string why)
    {
        if (_work != Work.Finished && !(_work == Work.Finishing && _stopping))
        {
            Interruption = why;
            _work = Work.Finishing;
            Stop();
        }
    }

    public void Step(double nowS)
    {
        _nowS = nowS;
        Watch();
        if (_work == Work.None && _waiting.TryDequeue(out LiveOrder? order))
        {
            Begin(order);
        }
        else if (_work == Work.None && _unattended && !speed.IsPlaying(nowS))
        {
            Begin(new LiveOrder(LiveAction.Finish));
        }

        Manoeuvre();

        // To a car, disarming is also the release of an emergency stop.
        _work = _work == Work.Disarming && EmergencyStopped ? Work.None : _work;
        Send(_work switch
        {
            Work.Arming => Arm(),
            Work.Finishing when EmergencyStopped => FinishStopped(),
            Work.Disarming or Work.Releasing or Work.Finishing => Disarm(),
            _ => Order.None,
        });
    }

    private string Hindrance(CarLink car) =>
        car.Now is not { } beacon ? car.Trouble
        : !marshal.Agrees(beacon.Epoch) ? "it has not confirmed the formation"
        : beacon.FailedChecks != ArmingChecks.None ? string.Join("; ", PlainWords.Of(beacon.FailedChecks))
        : $"its mode is {PlainWords.State(beacon.Cause)}";

    private static string? Disagreement(CarLink car) =>
        car.Board.Agrees ? null
        : car.Board.Status is not null ? PlainWords.OtherSettings
        : car.Board.HasReported ? "it has not lately said what settings it has" : PlainWords.NoStatus;

    private string ArmingHindrance(CarLink car) =>
        Disagreement(car) is not { } disagreement || car.Board.Status?.Halted is not null ? Hindrance(car)
        : car.Now is null ? car.Board.Status is null || car.HasAnotherKey ? car.Trouble : $"{disagreement}; {car.Trouble}"
        : string.Join("; ", PlainWords.Of(car.Now.Value.FailedChecks).Prepend(disagreement));

    private void Watch()
    {
        if (speed.Goes(_nowS) && cars.FirstOrDefault(car => !car.Drives) is { } first)
        {
            speed.Set(0, _nowS);
            Complain("Bringing the platoon to rest.", car => !car.Drives);
            Fail($"car {first.Id} dropped out: {(first.Now is { } beacon ? PlainWords.Of(beacon.Cause) : first.Trouble)}");
        }

        if (cars[0].Now is not null && !cars[0].Drives && !speed.HasEnded(_nowS))
        {
            speed.Zero();
        }
    }

    private void Manoeuvre()
    {
        if (!speed.IsPlaying(_nowS))
        {
            marshal.EndPlay();
        }

        marshal.Step(_nowS);
        if (EmergencyStopped)
        {
            marshal.Void(_nowS);
        }

        // A car is told of nothing else until it has stopped.
        foreach (CarLink car in cars.Where(car => car.Now is not null && (!_stopping || car.Now?.Mode == Mode.EmergencyStop)))
        {
            if (marshal.OrderFor(car.Id, _nowS) is { } order)
            {
                car.Send(order);
            }
        }
    }

    private void Stop()
    {
        if (!_stopping)
        {
            note("Emergency stop ordered.", Tone.Bad);
        }

        _stopping = true;
        _deadlineS = _nowS + ConfirmingStopS;
        _sentS = double.NegativeInfinity;
        _work = _work < Work.Finishing ? Work.None : _work;
        _waiting.Clear();
        marshal.Void(_nowS);
        speed.Zero();
    }

    private void Begin(LiveOrder order)
    {
        switch (order.Action)
        {
            case LiveAction.Arm:
                (_work, _deadlineS, _armSent) = (Work.Arming, _nowS + patienceS, false);
                break;
            case LiveAction.Release:
                _stopping = false;
                BringToRest(Work.Releasing);
                break;
            case LiveAction.Finish:
                BringToRest(Work.Finishing);
                break;
            case LiveAction.Speed when order.SpeedMps == 0:
                speed.Set(0, _nowS);
                break;
            case LiveAction.Speed or LiveAction.Play when _stopping || !cars.All(car => car.Drives):
                note("Refused: the leader moves only when every car is heard and armed.", Tone.Warn);
                Fail("the cars did not stay armed");
                break;
            case LiveAction.Speed:
                speed.Set(order.SpeedMps, _nowS);
                note($"Speed set to {order.SpeedMps:0.##} m/s.", Tone.Muted);
                break;
            case LiveAction.Play:
                marshal.Play(speed.Play(_nowS));
                note("Playing the profile.", Tone.Muted);
                break;
            case var _ when EmergencyStopped:
                note("Refused: release the emergency stop first.", Tone.Warn);
                break;
            case var _ when order.Event is { } asked:
                marshal.Ask(asked with { AtS = _nowS });
                break;
        }
    }

    private void BringToRest(Work work)
    {
        speed.Set(0, _nowS);
        (_work, _deadlineS) = (work, _nowS + (EmergencyStopped && work == Work.Finishing ? ConfirmingStopS : ComingToRestS));
    }

    private Order Arm()
    {
        bool Ready(CarLink car) => car.Now is { FailedChecks: ArmingChecks.None, Mode: not Mode.EmergencyStop }
            && Disagreement(car) is null && marshal.Agrees(car.Now.Value.Epoch);

        bool allReady = !_stopping && cars.All(Ready);
        if (allReady && cars.All(car => car.Drives))
        {
            _work = Work.None;
            note("Armed.", Tone.Good);
        }
        else if (_nowS > _deadlineS || _stopping)
        {
            _work = Work.None;
            Complain(
                _stopping ? "Arming refused: release the emergency stop first." : "Arming refused.", car => allReady ? !car.Drives : !Ready(car), ArmingHindrance);
            Fail("arming was refused");
            if (_armSent)
            {
                BringToRest(Work.Disarming);
            }
        }
        else if (allReady)
        {
            _armSent = true;
            return Order.Arm;
        }

        return _work == Work.Arming ? Order.Place : Order.None;
    }

    private Order Disarm()
    {
        static bool Off(CarLink car) => car.Now?.Mode == Mode.Disarmed;

        _deadlineS = speed.HasEnded(_nowS) ? _deadlineS : _nowS + ComingToRestS;
        bool done = speed.HasEnded(_nowS) && cars.All(car => Off(car) || (car.Now is null && _work != Work.Releasing));
        if (!done && _nowS <= _deadlineS)
        {
            return AtRest ? Order.Disarm : Order.None;
        }

        if (!AtRest)
        {
            note("The cars have not come to rest.", Tone.Bad);
            Interruption ??= _work == Work.Finishing ? "the cars did not come to rest" : null;
            Stop();
            return Order.None;
        }

        if (cars.Any(car => !Off(car) && (car.Last is not null || _work == Work.Releasing)))
        {
            Complain("Not every car has confirmed that it is disarmed.", car => !Off(car));
        }

        _work = _work == Work.Finishing ? Work.Finished : Work.None;
        return Order.None;
    }

    private Order FinishStopped()
    {
        static bool Unconfirmed(CarLink car) => car.Last is not null && car.Now?.Mode != Mode.EmergencyStop;

        Interruption ??= "it ended in an emergency stop";
        if (_nowS > _deadlineS || (AtRest && !cars.Any(Unconfirmed)))
        {
            _work = Work.Finished;
            if (cars.Any(Unconfirmed))
            {
                Complain("Not every car has confirmed the stop. Press the stop button of any that moves.", Unconfirmed);
            }
        }

        return Order.Stop;
    }

    private void Send(Order order)
    {
        var (speedMps, accelMps2) = speed.At(_nowS);
        if (_nowS - _sentS < (_stopping || accelMps2 != _sentAccelMps2 ? HurriedRepeatS : RepeatS))
        {
            return;
        }

        (_sentS, _sentAccelMps2) = (_nowS, accelMps2);
        order = _stopping ? Order.Stop : order;
        foreach (CarLink car in cars)
        {
            bool owed = order switch
            {
                Order.Stop => car.Now?.Mode != Mode.EmergencyStop,
                Order.Disarm => car.Now?.Mode != Mode.Disarmed,
                Order.Place => (car.Now?.FailedChecks & (ArmingChecks.NotPlaced | ArmingChecks.NoLine)) == ArmingChecks.NotPlaced,
                _ => order == Order.Arm && !car.Drives,
            };
            if (owed)
            {
                car.Send(order, order == Order.Place ? placeM(car.Id) : 0);
            }
        }

        // This is also the station's sign of life: a second without it, and the leader stops.
        if (!_stopping)
        {
            cars[0].Send(Order.Speed, speedMps, accelMps2);
        }
    }

    private void Complain(string headline, Func<CarLink, bool> culprit, Func<CarLink, string>? reason = null)
    {
        IEnumerable<string> reasons = cars.Where(culprit).GroupBy(reason ?? Hindrance, car => car.Id).Select(alike => $"{PlainWords.Cars(alike)}: {alike.Key}.");
        note(string.Join('\n', reasons.Prepend(headline)), Tone.Bad);
    }

    private void Fail(string why)
    {
        if (_unattended)
        {
            Interruption ??= why;
            _waiting.Clear();
            speed.Set(0, _nowS);
        }
    }
}
