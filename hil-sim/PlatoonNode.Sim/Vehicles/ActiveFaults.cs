using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>What is wrong with one car now.</summary>
internal sealed record ActiveFaults(
    bool Silent = false,
    bool Deaf = false,
    bool Down = false,
    bool StopButton = false,
    bool EncoderStuck = false,
    double EncoderOffsetM = 0,
    bool RangeStuck = false,
    double RangeOffsetM = 0,
    bool RangeSilent = false,
    double? BatteryV = null,
    double LostTicks = 0,
    bool LineLost = false,
    bool AimStuck = false,
    bool SteeringStuck = false)
{
    public static ActiveFaults None { get; } = new();

    /// <summary>A sensor, a servo or the battery has a fault that nobody has mended yet.</summary>
    public bool NeedsMending =>
        EncoderStuck || EncoderOffsetM != 0 || RangeStuck || RangeOffsetM != 0 || RangeSilent || LineLost || AimStuck || SteeringStuck || BatteryV is not null;

    public ActiveFaults With(FaultSpec fault) => fault.Kind switch
    {
        FaultKind.RadioSilent => this with { Silent = true },
        FaultKind.RadioDeaf => this with { Deaf = true },
        FaultKind.Reboot => this with { Down = true },
        FaultKind.StopButton => this with { StopButton = true },
        FaultKind.EncoderStuck => this with { EncoderStuck = true },
        FaultKind.EncoderJump => this with { EncoderOffsetM = EncoderOffsetM + fault.Size },
        FaultKind.RangeStuck => this with { RangeStuck = true },
        FaultKind.RangeJump => this with { RangeOffsetM = RangeOffsetM + fault.Size },
        FaultKind.RangeSilent => this with { RangeSilent = true },
        FaultKind.BatteryLow => this with { BatteryV = fault.Size },
        FaultKind.Stall => this with { LostTicks = Math.Max(LostTicks, fault.Size) },
        FaultKind.LineLost => this with { LineLost = true },
        FaultKind.AimStuck => this with { AimStuck = true },
        FaultKind.SteeringStuck => this with { SteeringStuck = true },
        _ => throw new ArgumentOutOfRangeException(nameof(fault)),
    };
}
