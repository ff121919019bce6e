using PlatoonNode.Model.Design;

namespace PlatoonNode.Sim.Studies.Paper;

/// <summary>Every experiment of the paper's Section V. Each array is in the order of <see cref="TopologyKind"/>.</summary>
internal sealed class PaperRuns
{
    public static readonly int[] Epsilons = [1, 3, 5, 7];

    /// <summary>Table I's second column of speed gains.</summary>
    private static readonly double[] UnstableKv = [0.06, 0.09, 0.10, 0.08, 0.07, 0.05, 0.04];

    public Experiment[] Stable { get; } = OnEachTopology("paper");

    public Experiment[] Unstable { get; } = OnEachTopology("paper", ["allow_unstable=true", .. UnstableKv.Select((kv, i) => $"follower.{i + 1}.kv={kv}")]);

    public Experiment[] Accelerating { get; } = OnEachTopology("paper", "leader.speed=[[0,10],[3,10],[60,67]]");

    /// <summary>In the order of <see cref="Epsilons"/>.</summary>
    public Experiment[][] Designed { get; } = [.. Epsilons.Select(epsilon => OnEachTopology("paper", $"follower.epsilon={epsilon}"))];

    public Experiment[] Nonlinear { get; } = OnEachTopology("nonlinear");

    /// <summary>The control experiment that the paper does not show.</summary>
    public Experiment[] NonlinearWithoutSliding { get; } = OnEachTopology("nonlinear", "follower.k_s=0");

    private static Experiment[] OnEachTopology(string builtIn, params string[] settings) =>
        [.. Enum.GetValues<TopologyKind>().AsParallel().AsOrdered().Select(topology => new Experiment(builtIn, topology, settings))];
}
