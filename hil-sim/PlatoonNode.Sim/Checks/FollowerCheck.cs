using PlatoonNode.Model.Design.Strings;
using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Checks;

/// <summary>One follower's figures. Those that need the whole platoon to be stable are null where it is not.</summary>
internal sealed record FollowerCheck(CarSpec Car, LoopFigures Loop)
{
    /// <summary>The lasting position error while the leader gains 1 m/s².</summary>
    public double? SteadyErrorM { get; init; }

    /// <summary>The lasting position error at the leader's last speed. Only a torque law with wrong estimates leaves one.</summary>
    public double? CruiseErrorM { get; init; }

    /// <summary>Also null where a link brings no packet in time.</summary>
    public Amplification? Amplification { get; init; }

    /// <inheritdoc cref="SafeGap"/>
    public double SafeGapM { get; init; }
}
