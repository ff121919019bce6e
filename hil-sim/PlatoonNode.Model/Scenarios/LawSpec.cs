using PlatoonNode.Core.Configuration;

namespace PlatoonNode.Model.Scenarios;

/// <summary>Which law the followers run, and the parameters of those that are not the paper's. The defaults are Plexe's.</summary>
internal sealed record LawSpec
{
    public LawKind Kind { get; init; }

    public double PathC { get; init; } = 0.5;

    public double PathXi { get; init; } = 1;

    public double PathOmegaRadps { get; init; } = 0.2;

    public double PloegKp { get; init; } = 0.2;

    public double PloegKd { get; init; } = 0.7;

    public double AccLambda { get; init; } = 0.1;

    /// <summary>The law whose own loop has these gains: the inverse of <see cref="Scenario.GainsOf"/>.</summary>
    public static LawSpec OfGains(LawKind kind, double kp, double kv) => (kp > 0 ? kind : LawKind.Dag) switch
    {
        LawKind.Path => new() { Kind = kind, PathOmegaRadps = Math.Sqrt(kp), PathXi = Math.Max(1, kv / (2 * Math.Sqrt(kp))) },
        LawKind.Ploeg => new() { Kind = kind, PloegKp = kp, PloegKd = kv },
        LawKind.Acc => new() { Kind = kind, AccLambda = kp / kv },
        _ => new() { Kind = kind },
    };

    /// <summary>Whether it is the paper's law, with any graph and each car's own gains.</summary>
    public bool IsDag() => Kind is LawKind.Dag or LawKind.DagWithCommands;

    public bool NeedsRadio() => Kind != LawKind.Acc;

    /// <summary>PATH's gain on the leader's speed, Cqω.</summary>
    public double PathLeaderKv() => PathC * (PathXi + Math.Sqrt((PathXi * PathXi) - 1)) * PathOmegaRadps;

    /// <summary>Names the law at the end of a list of settings, from the comma on. The paper's plain law goes without saying.</summary>
    public static string Mention(LawKind kind, bool feedforward) => kind switch
    {
        LawKind.Path => ", the PATH law",
        LawKind.Ploeg => ", Ploeg's law",
        LawKind.Acc => ", ACC",
        LawKind.DagWithCommands => ", commands fed forward",
        _ => feedforward ? ", feed-forward" : "",
    };

    /// <summary>As the key `law` spells it.</summary>
    public string Name() => IsDag() ? "dag" : Kind.ToString().ToLowerInvariant();
}
