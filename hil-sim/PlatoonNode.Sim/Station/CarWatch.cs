using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Manoeuvres;
using PlatoonNode.Sim.Radio;

namespace PlatoonNode.Sim.Station;

/// <summary>What the cars' beacons mean to the station: who drives, who is fit to be armed, and in words why not.</summary>
internal sealed class CarWatch(int count, IStationLink link, ManoeuvreCoordinator coordinator)
{
    public int Count => count;

    public IEnumerable<int> Ids => Enumerable.Range(0, count);

    public bool AnyEmergencyStop => !link.AllDrive && Ids.Any(car => ModeOf(car) == Mode.EmergencyStop);

    public bool AllAtRest => Ids.All(car => Newest(car) is null or { Mode: Mode.Disarmed } or { SpeedMps: < HeardFormation.RestMps });

    /// <summary>Null while the car is silent.</summary>
    public Beacon? Newest(int car) => link.Newest(car);

    public Mode? ModeOf(int car) => Newest(car)?.Mode;

    public bool Drives(int car) => Newest(car) is { Drives: true };

    /// <summary>A car that has rebooted is not ready until it has the formation again.</summary>
    public bool IsReady(int car) => Newest(car) is { FailedChecks: ArmingChecks.None, Mode: not Mode.EmergencyStop } beacon
        && coordinator.Agrees(beacon.Epoch) && link.Objection(car) is null;

    /// <summary>It sees its line, and has not been told where on the track it stands.</summary>
    public bool AsksItsPlace(int car) => (Newest(car)?.FailedChecks & (ArmingChecks.NotPlaced | ArmingChecks.NoLine)) == ArmingChecks.NotPlaced;

    /// <summary>What keeps the car from doing as it was told.</summary>
    public string Hindrance(int car) =>
        Newest(car) is not { } beacon ? link.Trouble(car)
        : !coordinator.Agrees(beacon.Epoch) ? "it has not confirmed the formation"
        : beacon.FailedChecks != ArmingChecks.None ? string.Join("; ", PlainWords.Of(beacon.FailedChecks))
        : $"its mode is {PlainWords.State(beacon.Cause)}";

    public string ArmingHindrance(int car) =>
        link.Objection(car) is not { } objection ? Hindrance(car)
        : Newest(car) is { } beacon ? string.Join("; ", PlainWords.Of(beacon.FailedChecks).Prepend(objection))
        : $"{objection}; {link.Trouble(car)}";

    /// <summary>The headline, and then a line for each reason that the culprits have.</summary>
    public string Complaint(string headline, Func<int, bool> culprit, Func<int, string> reason) =>
        string.Join('\n', Ids.Where(culprit).GroupBy(reason).Select(alike => $"{PlainWords.Cars(alike)}: {alike.Key}.").Prepend(headline));
}
