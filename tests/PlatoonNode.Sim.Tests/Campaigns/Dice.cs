using System.IO.Hashing;
using System.Runtime.InteropServices;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>One choice in a draw: whether the scenario has something at all, or else how much of it.</summary>
/// <param name="Table">The part of the scenario, such as "follower.2".</param>
internal readonly record struct Die(string Table, string Name, bool IsSwitch);

/// <summary>
/// All the choices of one draw. Each is a number from 0 to 1 that depends only on the seed and its own name. So a new key leaves
/// the other choices alone, and the search can turn one die by hand and get a scenario that differs only in that.
/// </summary>
internal sealed record Dice(int Seed)
{
    private Dictionary<Die, double> Turned { get; init; } = [];

    public double this[Die die] => Turned.TryGetValue(die, out double face)
        ? face
        : new SeededRandom(Seed, RandomUse.Sweep, Hash(die.Name, Hash(die.Table, die.IsSwitch ? 1 : 0))).NextUnit();

    /// <param name="face">Below 0 or above 1, an amount lies beyond the range that is drawn.</param>
    public Dice With(Die die, double face) => this with { Turned = new(Turned) { [die] = face } };

    public Dice With(Die die, bool on) => With(die, on ? 0 : 1);

    private static long Hash(string text, long seed) => (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()), seed);
}

/// <summary>A die that a draw has used. <paramref name="IsOn"/> is for a switch, and off is always the plainer scenario.</summary>
internal readonly record struct Roll(Die Die, bool IsOn);

/// <summary>Rolls the dice of one table, and notes in <paramref name="rolls"/> which it used.</summary>
internal sealed class Cup(Dice dice, string table, List<Roll> rolls)
{
    public bool Chance(string name, double probability)
    {
        if (probability is <= 0 or >= 1)
        {
            return probability >= 1;
        }

        var die = new Die(table, name, IsSwitch: true);
        rolls.Add(new(die, dice[die] < probability));
        return rolls[^1].IsOn;
    }

    /// <summary>To three digits. A positive range is even in the logarithm, and one that starts at 0 never goes below it.</summary>
    public double Between(string name, double low, double high)
    {
        double face = Face(name);
        double value = low > 0 ? low * Math.Pow(high / low, face) : low + ((high - low) * (low == 0 ? Math.Max(0, face) : face));
        return value == 0 ? 0 : Math.Round(value, Math.Clamp(2 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 6));
    }

    public double Share(string name) => Math.Clamp(Face(name), 0, 1);

    /// <summary>A choice has nothing beyond its ends, so a face out there wraps round.</summary>
    public int Below(string name, int count) => (int)((Face(name) + 1) % 1 * count);

    public T Pick<T>(string name, IReadOnlyList<T> choices) => choices[Below(name, choices.Count)];

    private double Face(string name)
    {
        var die = new Die(table, name, IsSwitch: false);
        rolls.Add(new(die, IsOn: false));
        return dice[die];
    }
}
