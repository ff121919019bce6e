using System.Text.Json.Serialization;
using PlatoonNode.Core.Radio;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Records.Stored;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>The JSON of a log's End record. Format 1 has no events.</summary>
internal sealed record StoredEnd(
    string? Interruption, StoredPackets[]? Packets, StoredFault[]? Faults, StoredCriterion[] Criteria, bool Estimated, StoredOutcome[]? Events = null)
{
    public static StoredEnd Of(RunEnd end) => new(
        end.Interruption,
        end.Packets?.Select(car => new StoredPackets(StoredCounters.Of(car.Node), car.Lost, car.Overflowed)).ToArray(),
        end.Faults?.Select(StoredFault.Of).ToArray(),
        [.. end.Criteria.Select(criterion => new StoredCriterion(criterion.Name, criterion.Passed, criterion.Detail))],
        end.Estimated,
        [.. end.Events.Select(StoredOutcome.Of)]);

    public RunEnd ToEnd() => new(Interruption)
    {
        Packets = Packets?.Select(car => (car.Node.ToCounters(), car.Lost, car.Overflowed)).ToArray(),
        Faults = Faults?.Select(fault => fault.ToSpec()).ToArray(),
        Criteria = [.. Criteria.Select(criterion => new Criterion(criterion.Name, criterion.Passed, criterion.Detail))],
        Estimated = Estimated,
        Events = [.. (Events ?? []).Select(outcome => outcome.ToReport())],
    };
}

internal sealed record StoredCriterion(string Name, bool Passed, string Detail);

internal sealed record StoredFault(FaultKind Kind, int? Vehicle, double AtS, double? UntilS, double? Value, int Line)
{
    public static StoredFault Of(FaultSpec fault) => new(fault.Kind, fault.Vehicle, fault.AtS, fault.UntilS, fault.Value, fault.Line);

    public FaultSpec ToSpec() => new(Kind, Vehicle, AtS, UntilS, Value, Line);
}

/// <summary>What one car's node counted, and the packets that never reached it.</summary>
internal sealed record StoredPackets(
    [property: JsonPropertyName("item1")] StoredCounters Node,
    [property: JsonPropertyName("item2")] long Lost,
    [property: JsonPropertyName("item3")] long Overflowed);

internal sealed record StoredCounters(int Accepted, int Malformed, int Foreign, int Duplicate, int Late, int Forged)
{
    public static StoredCounters Of(PacketCounters node) => new(node.Accepted, node.Malformed, node.Foreign, node.Duplicate, node.Late, node.Forged);

    public PacketCounters ToCounters() =>
        new() { Accepted = Accepted, Malformed = Malformed, Foreign = Foreign, Duplicate = Duplicate, Late = Late, Forged = Forged };
}
