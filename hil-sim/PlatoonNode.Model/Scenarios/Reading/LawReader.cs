using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Design;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>What the choice of a law means for the other keys. Those that it has no use for may stay, so that a sweep can change the law alone.</summary>
internal static class LawReader
{
    private const double PaperGapM = 20;

    /// <summary>Whom the cars hear, or null for the paper's law, which takes any graph.</summary>
    public static TopologyKind? Topology(SettingTable platoon) => Chosen(platoon) switch
    {
        LawKind.Dag => null,
        LawKind.Path => TopologyKind.PLF,
        _ => TopologyKind.PF,
    };

    /// <summary>For a scenario whose other keys have been read.</summary>
    public static Scenario Read(Scenario scenario, SettingTable platoon, Problems problems)
    {
        LawSpec law = Key.FillAll(new LawSpec(), Keys.Laws, platoon, Basis.Linear);
        LawKind kind = Chosen(platoon);
        if (kind == LawKind.Dag)
        {
            bool commands = Keys.Feedforward.Value(platoon) > 1 && scenario.Measured.Accel;
            return scenario with { Law = law with { Kind = commands ? LawKind.DagWithCommands : kind }, GapM = platoon.Number("gap_m") ?? PaperGapM };
        }

        var (gapM, headwayS) = kind switch { LawKind.Path => (5, 0.0), LawKind.Ploeg => (2, 0.5), _ => (2, 1.2) };
        headwayS = platoon.Number("headway_s") ?? headwayS;
        law = law with { Kind = kind };
        if (scenario.OwnLaw is not null)
        {
            problems.Add(platoon["law"]!, $"law = \"{law.Name()}\" and --law each choose the followers' law. Leave one out.");
        }

        if (kind != LawKind.Path && headwayS < scenario.TickS)
        {
            problems.Add(platoon["headway_s"] ?? platoon["law"]!, TooShort(headwayS));
        }

        if (kind != LawKind.Path && scenario.Cars.FirstOrDefault(car => car.OwnHeadwayS < scenario.TickS) is { } hasty)
        {
            problems.Add(hasty.Line, $"follower {hasty.Id}: {TooShort(hasty.OwnHeadwayS!.Value)}");
        }

        return scenario with
        {
            Law = law,
            GapM = platoon.Number("gap_m") ?? gapM,
            HeadwayS = headwayS,
            Feedforward = false,
            Measured = (true, true, true),
        };

        string TooShort(double givenS) =>
            $"law = \"{law.Name()}\" divides by the headway, so headway_s = {givenS} must be at least one tick, {scenario.TickS} s. Raise it, or leave it out.";
    }

    private static LawKind Chosen(SettingTable platoon) => (LawKind)Keys.Law.Value(platoon)!.Value;
}
