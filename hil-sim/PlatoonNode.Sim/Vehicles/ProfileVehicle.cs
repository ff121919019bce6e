using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>The paper's leader: exactly on its profile, unless an emergency stop or an obstacle hands it over to its node and to the road.</summary>
internal sealed class ProfileVehicle(SpeedProfile profile, double tauS, long delayUs, Road road, double coastingMps2)
    : LinearVehicle(tauS, 0, profile.At(0).SpeedMps, delayUs, road, coastingMps2)
{
    private readonly long _previewUs = delayUs;

    public bool ObeysNode { get; set; }

    /// <summary>What the node reads as its acceleration. A leader with an actuator delay is told the one that it will have after that.</summary>
    public double ComingAccelMps2(long timeUs) => ObeysNode ? AccelMps2 : profile.At(Units.ToSeconds(timeUs + _previewUs)).AccelMps2;

    public override void AdvanceTo(long timeUs)
    {
        base.AdvanceTo(timeUs);
        if (!ObeysNode)
        {
            (PositionM, SpeedMps, AccelMps2) = profile.At(Units.ToSeconds(timeUs));
            PushMps2 = AccelMps2;
        }
    }
}
