using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Model.Scenarios.Configuring;

/// <summary>One formation: each car's gap at rest, and its role. It never changes.</summary>
internal sealed class Formation
{
    private readonly Scenario _scenario;
    private readonly Role[] _roles;
    private readonly double[] _backM;

    /// <summary>The provisioned formation.</summary>
    public Formation(Scenario scenario)
        : this(scenario, [.. scenario.Cars.Select(scenario.GapOf)], new Role[scenario.Cars.Count])
    {
    }

    private Formation(Scenario scenario, double[] gapsM, Role[] roles)
    {
        (_scenario, GapsM, _roles) = (scenario, gapsM, roles);
        _backM = new double[gapsM.Length];
        for (int id = 1; id < gapsM.Length; id++)
        {
            _backM[id] = _backM[id - 1] + (gapsM[id] - scenario.GapOf(scenario.Cars[id]));
        }
    }

    /// <summary>By car. The leader's means nothing.</summary>
    public IReadOnlyList<double> GapsM { get; }

    public IReadOnlyList<Role> Roles => _roles;

    /// <summary>How much farther a car is behind the leader than in the provisioned formation.</summary>
    public double BackM(int car) => _backM[car];

    public bool IsLike(Formation other) => GapsM.SequenceEqual(other.GapsM) && _roles.SequenceEqual(other._roles);

    public Formation After(EventSpec next)
    {
        Role role = next.Kind switch { EventKind.Split => Role.Head, EventKind.Leave => Role.Left, _ => Role.Member };
        return next.GapM is { } gapM
            ? new(_scenario, [.. GapsM.Select((oldM, id) => next.IsFor(id) ? gapM : oldM)], _roles)
            : new(_scenario, [.. GapsM], [.. _roles.Select((old, id) => next.IsFor(id) ? role : old)]);
    }

    /// <summary>Why the event cannot follow this formation, or null. One that asks for what holds already can.</summary>
    public string? Refusal(EventSpec next) => (next.Kind, next.Vehicle) switch
    {
        (EventKind.Split, int car) when _roles[car] == Role.Left => $"car {car} has left, and must join first",
        (EventKind.Join, int car) when _roles[car] == Role.Member && Array.FindLastIndex(_roles, car, role => role != Role.Member) is > 0 and int first =>
            $"car {car} has not split off or left by itself. It joins when car {first} does",
        (EventKind.Gap, _) when After(next)._backM.Any(backM => Math.Abs(backM) > Limits.OffsetM / 2) =>
            $"it would move a car by more than {Limits.OffsetM / 2} m",
        _ => null,
    };
}
