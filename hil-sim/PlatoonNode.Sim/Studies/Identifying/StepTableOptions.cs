using PlatoonNode.Model.Files.Tables;

namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>What the user says where a table does not. Null leaves it to the table.</summary>
internal sealed record StepTableOptions
{
    public SpeedLogOptions Table { get; init; } = new() { AsFlags = true };

    public string? CountColumn { get; init; }

    public double? MetresPerCount { get; init; }

    public string? DistanceColumn { get; init; }

    public string? DistanceUnit { get; init; }

    /// <summary>A count or distance is that since the row before, not a running total.</summary>
    public bool Increments { get; init; }

    public string? DutyColumn { get; init; }

    /// <summary>The value that means no drive.</summary>
    public double? DutyZero { get; init; }

    /// <summary>The value that means full drive.</summary>
    public double? DutyFull { get; init; }
}
