using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Hardware.Floor;

/// <summary>A virtual car without its board. It lasts from one boot to the next.</summary>
internal interface IFloorBody
{
    ServoLinkage Wheels { get; }

    ServoLinkage Aim { get; }

    /// <summary>Fills in all but the clock. The line's bits are what the eyes see.</summary>
    void Sample(Readings readings);

    void Actuate(Outputs outputs);
}
