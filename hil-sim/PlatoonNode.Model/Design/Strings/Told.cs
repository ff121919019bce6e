using System.Numerics;

namespace PlatoonNode.Model.Design.Strings;

/// <summary>The sinusoids in a car's beacons. The command is that of the tick before.</summary>
internal readonly record struct Told(Complex Position, Complex Speed, Complex Accel, Complex Command)
{
    /// <summary>A leader whose speed swings smoothly by 1 m/s, and whose acceleration follows its command with this lag.</summary>
    public static Told BySmoothLeader(Tone tone, double lagS)
    {
        var s = new Complex(0, tone.Radps);
        return new(1 / s, 1, s, s * (1 + (lagS * s)) * tone.Z(-1));
    }

    /// <summary>A leader whose speed is a straight line in each tick, and which tells a + τ·da/dt from the change since its last beacon.</summary>
    public static Told ByExactLeader(Tone tone, double tauS, int ticksPerBeacon)
    {
        Complex accel = tone.Y / tone.TickS;
        Complex rate = (1 - tone.Z(-ticksPerBeacon)) / (ticksPerBeacon * tone.TickS);
        return new((1 + tone.Z()) / (2 * accel), 1, accel, accel * (1 + (tauS * rate)) * tone.Z(-1));
    }

    public Told Times(Complex factor) => new(Position * factor, Speed * factor, Accel * factor, Command * factor);

    /// <summary>p + v·age + a·age²/2.</summary>
    public Complex PositionNow(in Ageing age) => (age.Held * Position) + (age.Linear * Speed) + (age.Quadratic * Accel);

    /// <summary>v + a·age.</summary>
    public Complex SpeedNow(in Ageing age) => (age.Held * Speed) + (age.Linear * Accel);
}
