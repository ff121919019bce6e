using PlatoonNode.Model.Design;
using PlatoonNode.Model.Design.Sampling;

namespace PlatoonNode.Sim.Checks;

/// <summary>How stable a follower's own loop is. Where the believed and the real loop differ, each bound is the tighter of the two.</summary>
internal sealed class LoopFigures(FollowerLoops loops)
{
    public FollowerLoops Loops { get; } = loops;

    /// <summary>As the law uses them: zero for a state that is not measured.</summary>
    public Gains Gains => Loops.Believed.Gains;

    public double KvBound => Math.Max(Loops.Believed.KvBound, Loops.Real.KvBound);

    public double KaBound => Math.Max(Loops.Believed.KaBound, Loops.Real.KaBound);

    /// <summary>Minus the real part of the slowest pole: errors fade as e^(−rate·t).</summary>
    public double DecayRatePerS { get; } = -loops.Real.Poles()[0].Real;

    public bool SampledStable { get; } = loops.Sampled.IsStable();

    public double SpectralRadius { get; } = loops.Sampled.SpectralRadius();

    /// <inheritdoc cref="SampledLoop.LongestTickS"/>
    public double? LongestTickS { get; } = loops.Sampled.LongestTickS();

    /// <inheritdoc cref="SampledLoop.LongestDelayS"/>
    public double? LongestDelayS { get; } = loops.Sampled.LongestDelayS();
}
