using PlatoonNode.Board.Service;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Hardware.Service;

/// <summary>One car's part in a push: it is given its settings, stores them, restarts, and then proves that it runs them.</summary>
internal sealed class CarPush
{
    // A board boots and joins its Wi-Fi again in some seconds.
    private const double RestartS = 30;
    private const double PartS = 5;

    private readonly ServiceLink _link;
    private readonly long _fingerprint;
    private readonly Queue<byte[]> _parts = [];
    private double _deadlineS;
    private bool _stored;

    private CarPush(ServiceLink link, double deadlineS)
    {
        byte[] settings = KeylessSettings.Of(link.Config, new Crc32Checksum());
        (_link, _fingerprint, _deadlineS) = (link, ProvisionedCars.FingerprintOf(link.Config), deadlineS);
        if (settings.Length <= ServicePacket.MaxBody)
        {
            link.Request(ServiceKind.Store, settings);
            return;
        }

        const int PartSize = ServicePacket.MaxBody - ServicePacket.PartAt;
        _parts = new(settings.Chunk(PartSize)
            .Select(byte[] (part, index) => [.. BitConverter.GetBytes(settings.Length), .. BitConverter.GetBytes(index * PartSize), .. part]));
        link.Request(ServiceKind.StorePart, _parts.Dequeue());
    }

    public int Id => _link.Config.Id;

    /// <summary>Null until this car's part is over.</summary>
    public string? Outcome { get; private set; }

    /// <summary>It has proved that it runs the new settings.</summary>
    public bool Succeeded { get; private set; }

    /// <summary>Its flash holds them, whether or not it has come back to prove that.</summary>
    public bool HasThem => _stored || Succeeded;

    /// <summary>Pushes to all these cars side by side. When cancelled, it returns what is known by then.</summary>
    /// <param name="waitS">For a car's first answer.</param>
    /// <param name="report">Hears of each car when its part is over.</param>
    public static CarPush[] Run(ServiceRadio radio, IEnumerable<int> ids, double waitS, Action<CarPush> report, CancellationToken cancel)
    {
        CarPush[] cars = [.. ids.Select(id => new CarPush(radio.Cars[id], radio.NowS + waitS))];
        while (cars.Any(car => car.Outcome is null))
        {
            radio.Step();
            foreach (CarPush car in cars.Where(car => car.Outcome is null))
            {
                car.Outcome = car.Step(radio.NowS) ?? (cancel.IsCancellationRequested ? "not confirmed before Ctrl-C" : null);
                if (car.Outcome is not null)
                {
                    report(car);
                }
            }
        }

        return cars;
    }

    private string? Step(double nowS)
    {
        switch (_link.Answer)
        {
            case { Refused: true } refusal when refusal.Fingerprint == _fingerprint:
                // The answer to the last part was lost, and its repeat has come after the restart.
                return AwaitRestart(nowS);
            case { Refused: true } refusal:
                return $"it keeps its old settings, and refuses the new ones: {refusal.Text}";
            case { } answer when answer.Fingerprint == _fingerprint:
                Succeeded = true;
                return (_stored ? "it has restarted with the new settings" : "it has these settings already")
                    + (answer.Text is { } reason ? $", but has halted: {reason}" : "");
            case not null when _parts.TryDequeue(out byte[]? part):
                _deadlineS = nowS + PartS;
                _link.Request(ServiceKind.StorePart, part);
                return null;
            case not null when _stored:
                // From storing until its restart a car answers no new request, so this is from the new boot.
                return "it stored the new settings, and has restarted with others. Deploy its files by cable";
            case not null:
                return AwaitRestart(nowS);
            default:
                return nowS <= _deadlineS ? null : _stored ? $"it stored the new settings, and has not come back: {_link.Trouble}" : _link.Trouble;
        }
    }

    private string? AwaitRestart(double nowS)
    {
        (_stored, _deadlineS) = (true, nowS + RestartS);
        _link.Request(ServiceKind.Ask);
        return null;
    }
}
