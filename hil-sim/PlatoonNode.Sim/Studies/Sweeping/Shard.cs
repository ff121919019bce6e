using System.Globalization;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Sim.Studies.Sweeping;

/// <summary>Every <paramref name="Of"/>th run from run <paramref name="Number"/> on, so that each shard gets its part of the slow runs.</summary>
internal readonly record struct Shard(int Number, int Of)
{
    public const int Most = 10_000;

    public static Shard Whole => new(1, 1);

    public static Shard Parse(string text) =>
        text.Split('/').Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int value) ? value : 0).ToArray()
            is [>= 1 and int number, <= Most and int of]
        && number <= of
            ? new Shard(number, of)
            : throw new InputException($"platoon: --shard {UserText.Quote(text)} must be I/N, as in 3/8: I counts from 1 to N, and N is at most {Most}.");

    public bool Holds(int run) => (run - 1) % Of == Number - 1;

    public override string ToString() => $"{Number}/{Of}";
}
