using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Radio;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Sim.Engine;

/// <summary>
/// What a scale car's node measured, believed and drove its motor with at one instant. NaN is unknown.
/// It stands apart from <see cref="CarSample"/>, so that a run in which nobody looks at it does not pay for it.
/// </summary>
/// <param name="RangeM">This tick's reading, if there was one and it showed something.</param>
/// <param name="SpeedMps">This and the next two are the estimates in the node's newest beacon.</param>
internal readonly record struct NodeSample(float Duty, float RangeM, float SpeedMps, float AccelMps2, float GapM, float LineErrorM)
{
    public static NodeSample Unknown { get; } = new(float.NaN, float.NaN, float.NaN, float.NaN, float.NaN, float.NaN);

    public static NodeSample Of(Outputs outputs, int rangeMm, bool leads)
    {
        var beacon = new Beacon(outputs.Beacon);
        return new(
            (float)FromQ16(outputs.DriveQ16),
            rangeMm is Readings.NoRange or Readings.RangeClear ? float.NaN : rangeMm / 1000f,
            (float)beacon.SpeedMps,
            (float)beacon.AccelMps2,
            leads ? float.NaN : (float)beacon.GapM,
            outputs.LineErrorMm / 1000f);
    }
}
