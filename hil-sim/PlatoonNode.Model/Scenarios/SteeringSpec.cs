namespace PlatoonNode.Model.Scenarios;

/// <summary>
/// What a scale car needs on a track. The line sensor and the range sensor are at the middle of the front bumper, and the axles are
/// equally far from the bumpers. A second servo, like the one that steers, turns the range sensor.
/// </summary>
internal sealed record SteeringSpec
{
    /// <summary>The range sensor turns this far to either side.</summary>
    public const double MaxAimRad = Math.PI / 3;

    public double WidthM { get; init; }

    public double WheelbaseM { get; init; }

    public double MaxSteerRad { get; init; }

    public double ServoLagS { get; init; }

    public double ServoDelayS { get; init; }

    public double ServoRateRadps { get; init; }

    /// <summary>Each servo's true centre is off by up to this.</summary>
    public double ServoTrimRad { get; init; }

    /// <summary>Each servo's true travel is off by up to this fraction.</summary>
    public double ServoGainError { get; init; }

    /// <summary>The fraction of the line sensor's readings that show nothing.</summary>
    public double LineDropout { get; init; }

    /// <summary>The sideways acceleration that sets the speed in a curve.</summary>
    public double MaxLateralMps2 { get; init; }

    /// <summary>From the rear axle to the sensors, on a car of that length.</summary>
    public double NoseM(double lengthM) => (lengthM + WheelbaseM) / 2;
}
