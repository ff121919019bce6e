using PlatoonNode.Core.Signals;

namespace PlatoonNode.Firmware.Tests.TickBudget;

internal enum CallKind
{
    Sense,
    Beacon,

    /// <summary>A neighbour's beacon that answers this car's question for the time.</summary>
    ClockAnswer,

    /// <summary>A beacon from a car that is no neighbour.</summary>
    Stranger,
    Command,
    Act,
}

/// <summary>One call into the node, and the IL instructions that it took.</summary>
internal readonly record struct Call(CallKind Kind, int Instructions, int Sender = -1)
{
    public override string ToString() => $"{Kind}{(Sender < 0 ? "" : $" from {Sender}")} {Instructions}";
}

internal sealed record Tick(int Seed, int Car, int Number, int RangeMm, Mode Mode, Cause Cause, bool Guarded, Call[] Calls)
{
    public int Instructions { get; } = Calls.Sum(call => call.Instructions);

    public int Packets => Calls.Length - 2;

    private string Range => RangeMm switch { Readings.NoRange => "not sampled", Readings.RangeClear => "clear", _ => $"{RangeMm} mm" };

    public override string ToString() =>
        $"{Instructions:N0} in seed {Seed}, car {Car}, tick {Number}: {Mode} ({Cause}), "
        + $"guard {(Guarded ? "cutting" : "idle")}, range {Range}; {string.Join(", ", Calls)}";
}
