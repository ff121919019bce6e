using System.Text.Json.Serialization;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Radio;

namespace PlatoonNode.Sim.Records.Drives;

/// <summary>A <see cref="Beacon"/> as a recording holds it.</summary>
/// <param name="PositionM">It wraps at ±32,768 m, and starts again when the leader reboots.</param>
/// <param name="GapM">With nothing in sight, the range sensor's reach.</param>
internal sealed record RecordedBeacon(
    int Car, int Sequence, double PositionM, double SpeedMps, double AccelMps2, double CommandMps2, double GapM,
    Cause Cause, bool Guarded, int Heard, ArmingChecks FailedChecks, double BatteryV)
{
    // Q16 has no more to tell than this.
    private const int Decimals = 5;

    /// <summary>To the left of the line. It is 0 without a track.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double LineErrorM { get; init; }

    [JsonIgnore]
    public Mode Mode => ModeTable.Row(Cause).Mode;

    public static RecordedBeacon Of(Beacon beacon) => new(
        beacon.Car, beacon.Sequence, Rounded(beacon.PositionM), Rounded(beacon.SpeedMps), Rounded(beacon.AccelMps2), Rounded(beacon.CommandMps2),
        beacon.GapM, beacon.Cause, beacon.Guarded, beacon.Heard, beacon.FailedChecks, beacon.BatteryV)
    {
        LineErrorM = beacon.LineErrorM,
    };

    private static double Rounded(double value) => Math.Round(value, Decimals);
}
