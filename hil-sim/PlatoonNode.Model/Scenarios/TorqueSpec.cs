namespace PlatoonNode.Model.Scenarios;

/// <summary>The paper's nonlinear car: what it is, and what its node believes. The believed lag is <see cref="CarSpec.TauS"/>.</summary>
internal sealed record TorqueSpec(Powertrain True, double TrueTauS, Powertrain Estimated)
{
    public const double GravityMps2 = 9.81;

    /// <summary>Table III's estimate of the lag.</summary>
    public const double EstimatedTauS = 0.34;

    /// <summary>Table III's other estimates, which are the same for every car.</summary>
    public static Powertrain Estimates { get; } = new(1700, 0.82, 0.42, 0.26, 0.017);

    /// <summary>Table III for follower <paramref name="id"/>. Past the seventh the table starts again.</summary>
    public static TorqueSpec TableThree(int id)
    {
        int i = ((id - 1) % 7) + 1;
        return new(
            new(1500 + (100 * i), 0.80 + (0.01 * i), 0.40 + (0.01 * i), 0.250 + (0.005 * i), 0.015 + (0.001 * i)),
            0.30 + (0.02 * i),
            Estimates);
    }
}

internal sealed record Powertrain(double MassKg, double Efficiency, double DragKgPerM, double WheelRadiusM, double RollingResistance)
{
    /// <summary>m·r/η, in N·m for each m/s².</summary>
    public double TorquePerAccel() => MassKg * WheelRadiusM / Efficiency;

    /// <summary>C_A/m, in 1/m.</summary>
    public double DragPerMass() => DragKgPerM / MassKg;
}
