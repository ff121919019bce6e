using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>The paper's leader: exactly on its profile, unless an emergency stop or an obstacle hands it over to its node and to the road.</summary>
internal sealed class ProfileVehicle(SpeedProfile profile, double tauS, Road road, double coastingMps2)
    : LinearVehicle(tauS, 0, profile.At(0).SpeedMps, 0, road, coastingMps2)
{
    public bool ObeysNode { get; set; }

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
