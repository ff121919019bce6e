using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Cli.Commands;

/// <summary>The flags of `design`. Their ranges are those of the scenario's keys.</summary>
internal sealed class DesignOptions
{
    public Option<double?> Epsilon { get; } = NumberOption.Create(
        "--epsilon", "E", 1e-6, 1e6, "The Riccati equation's weight: larger is stiffer. The default is each car's own, or 1.");

    public Option<double?> Alpha { get; } = NumberOption.Create(
        "--alpha", "A", 0.001, 1000, "The factor on the gains. The default is each car's own, or 1/(2n) + 1.");

    public Option<double?> Tau { get; } = NumberOption.Create("--tau", "S", 0.001, 100, "Design for one car with this lag, in place of a scenario.");

    public Option<double?> Neighbours { get; } = NumberOption.Create(
        "--neighbours", "N", 1, Limits.Neighbours, "With --tau: how many cars it hears. The default is 1.");

    public Option<double?> Settling { get; } = NumberOption.Create(
        "--settling-time", "S", 0, Limits.DurationS, "Find the smallest epsilon with which every error stays within settling_band_m from this time of the run on.");

    public Option<double?> MaxAccel { get; } = NumberOption.Create(
        "--max-accel", "MPS2", 0.001, 1000, "With --settling-time: no follower may be commanded more than this, forward or braking.");

    public Option<bool> Json { get; } = new("--json") { Description = "Print JSON in place of TOML." };

    public IEnumerable<Option> All => [Epsilon, Alpha, Tau, Neighbours, Settling, MaxAccel, Json];

    /// <summary>Refuses flags that contradict each other, or that would be ignored.</summary>
    public void Validate(ParseResult parsed, bool hasScenario)
    {
        bool Has(Option<double?> option) => parsed.GetValue(option) is not null;
        (bool Applies, string Message)[] faults =
        [
            (Has(Tau) && hasScenario, "give a scenario or --tau, not both. To change a scenario's lags, use --set follower.tau_s=0.3."),
            (Has(Neighbours) && !Has(Tau), "--neighbours needs --tau. A scenario's graph says how many cars each one hears."),
            (parsed.GetValue(Neighbours) % 1 > 0, "--neighbours must be a whole number."),
            (Has(Settling) && Has(Tau), "--settling-time needs a scenario in place of --tau: settling depends on the leader's speed and the graph."),
            (Has(Settling) && Has(Epsilon), "give --epsilon or --settling-time, not both: the second finds the first."),
            (Has(MaxAccel) && !Has(Settling), "--max-accel needs --settling-time."),
        ];
        if (faults.Any(fault => fault.Applies))
        {
            throw new InputException(string.Join('\n', faults.Where(fault => fault.Applies).Select(fault => $"platoon design: {fault.Message}")));
        }
    }
}
