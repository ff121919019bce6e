namespace PlatoonNode.Model.Scenarios;

/// <summary>A scenario spells these in kebab case, as "radio-silent".</summary>
internal enum FaultKind
{
    /// <summary>The car sends nothing.</summary>
    RadioSilent,

    /// <summary>The car receives nothing.</summary>
    RadioDeaf,

    /// <summary>The node loses its state and its motor. It starts again at the fault's end, or after <see cref="FaultSpec.BootS"/> if none is given.</summary>
    Reboot,

    /// <summary>The car's stop button is pressed.</summary>
    StopButton,

    /// <summary>The count stops changing.</summary>
    EncoderStuck,

    /// <summary>The count is off by Value metres.</summary>
    EncoderJump,

    /// <summary>The sensor repeats its last reading.</summary>
    RangeStuck,

    /// <summary>Readings are off by Value metres.</summary>
    RangeJump,

    /// <summary>The sensor gives no readings.</summary>
    RangeSilent,

    /// <summary>The battery falls to Value volts.</summary>
    BatteryLow,

    /// <summary>The node runs no tick, and its outputs hold. With a Value, it loses that fraction of its ticks at random.</summary>
    Stall,

    /// <summary>A standing object appears Value metres ahead of the car's front bumper, and stays until the fault's end.</summary>
    Obstacle,

    /// <summary>The line sensor shows no tape.</summary>
    LineLost,

    /// <summary>The servo that turns the range sensor stays where it is.</summary>
    AimStuck,

    /// <summary>The front wheels stay where they are.</summary>
    SteeringStuck,
}

/// <summary>A null Vehicle is every car, a null UntilS the end of the run, and a null Value the kind's default.</summary>
internal sealed record FaultSpec(FaultKind Kind, int? Vehicle, double AtS, double? UntilS = null, double? Value = null, int Line = 0)
{
    public const double BootS = 0.5;

    public double EndS => UntilS ?? (Kind == FaultKind.Reboot ? AtS + BootS : double.PositiveInfinity);

    public double Size => Value ?? Kind switch { FaultKind.BatteryLow => 6, FaultKind.Stall or FaultKind.Obstacle => 1, _ => 0.5 };

    public bool IsOfSensor =>
        Kind is FaultKind.EncoderStuck or FaultKind.EncoderJump or FaultKind.RangeStuck or FaultKind.RangeJump or FaultKind.RangeSilent or FaultKind.AimStuck;

    public bool NeedsTrack => Kind is FaultKind.LineLost or FaultKind.AimStuck or FaultKind.SteeringStuck;

    public bool NeedsScaleCar => IsOfSensor || NeedsTrack || Kind is FaultKind.BatteryLow;

    public bool TakesValue => Kind is FaultKind.EncoderJump or FaultKind.RangeJump or FaultKind.BatteryLow or FaultKind.Stall or FaultKind.Obstacle;
}
