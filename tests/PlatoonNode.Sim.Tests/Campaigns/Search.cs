using System.Collections.Concurrent;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>The closest call that one descent reached, and the runs that it made on the way.</summary>
internal sealed record Descent(Trial Closest, int Runs);

/// <summary>
/// Looks for contact where it is likeliest. From a close call it turns a few dice at a time, and keeps the changes after which
/// the platoon is still called safe and comes at least as close.
/// </summary>
/// <param name="spare">What a run had left, which the search makes small. It is the gap, unless another is given.</param>
internal sealed class Search(Func<Scenario, bool> isSafe, Func<Trial, double>? spare = null)
{
    /// <summary>A die may be turned this far past either end of what is drawn, as a share of that range.</summary>
    private const double Beyond = 0.5;

    private readonly Func<Trial, double> _spare = spare ?? (trial => trial.GapLeft);

    /// <summary>The closest calls that did not touch: the closest of each family first, so that one weakness does not take every start.</summary>
    public IEnumerable<Trial> Starts(IEnumerable<Trial> trials) => trials.Where(trial => !trial.Failed && double.IsFinite(_spare(trial)))
        .GroupBy(trial => trial.Family)
        .SelectMany(family => family.OrderBy(_spare).Select((trial, rank) => (Trial: trial, Turn: (rank + 1) / Math.Sqrt(family.Count()))))
        .OrderBy(start => start.Turn).ThenBy(start => _spare(start.Trial)).Select(start => start.Trial);

    /// <summary>One descent from each start, side by side. The result does not depend on the number of cores.</summary>
    public Descent[] From(IEnumerable<Trial> starts, int steps) =>
        [.. Partitioner.Create(starts, EnumerablePartitionerOptions.NoBuffering).AsParallel().AsOrdered().Select(start => Descend(start, steps))];

    public Descent Descend(Trial start, int steps)
    {
        var random = new SeededRandom(start.Dice.Seed, RandomUse.Sweep);
        (Draw Draw, Trial Trial) closest = (RandomPlatoon.Of(start.Dice), start);

        // A car that has lost sight of the one ahead is not closer, but may be one fault from contact. So the closest call
        // of each behaviour is kept, and half of the steps begin at one of those.
        var kept = new OrderedDictionary<long, (Draw Draw, Trial Trial)> { [start.Behaviour] = closest };
        int runs = 0;
        for (int step = 0; step < steps && !closest.Trial.Failed; step++)
        {
            Draw from = random.NextUnit() < 0.5 ? closest.Draw : Pick([.. kept.Values], ref random).Draw;
            if (SafeDraw(Vary(from, ref random), from.Scenario.Track) is not { } draw || draw.Toml == from.Toml)
            {
                continue;
            }

            runs++;
            var trial = Trial.Of(draw);
            closest = trial.Failed || _spare(trial) <= _spare(closest.Trial) ? (draw, trial) : closest;
            if (!kept.TryGetValue(trial.Behaviour, out var rival) || _spare(trial) <= _spare(rival.Trial))
            {
                kept[trial.Behaviour] = (draw, trial);
            }
        }

        return new(closest.Trial, runs);
    }

    /// <summary>Takes out every fault, car and key that a failure does not need, so that what is left shows its cause.</summary>
    public Trial Simplify(Trial failure)
    {
        for (Trial? before = null; !ReferenceEquals(before, failure);)
        {
            before = failure;
            foreach (Roll roll in RandomPlatoon.Of(before.Dice).Rolls.Where(roll => roll.IsOn))
            {
                failure = SafeDraw(failure.Dice.With(roll.Die, on: false)) is { } draw && Trial.Of(draw) is { Failed: true } plainer ? plainer : failure;
            }
        }

        return failure;
    }

    private static Dice Vary(Draw draw, ref SeededRandom random)
    {
        // Each table is as likely as the next, so a fault's few dice are turned more often than a car's many.
        Roll[][] tables = [.. draw.Rolls.GroupBy(roll => roll.Die.Table, (_, rolls) => rolls.ToArray())];
        Dice dice = random.NextUnit() < 0.3 ? WithAnotherFault(draw.Dice, ref random) : Turn(draw.Dice, Pick(Pick(tables, ref random), ref random), ref random);
        while (random.NextUnit() < 0.7)
        {
            dice = Turn(dice, Pick(Pick(tables, ref random), ref random), ref random);
        }

        return dice;
    }

    /// <summary>Flips a switch, nudges an amount, or throws it anew.</summary>
    private static Dice Turn(Dice dice, Roll roll, ref SeededRandom random)
    {
        Die amount = roll.Die with { IsSwitch = false };
        double face = roll.Die.IsSwitch || random.NextUnit() < 0.4 ? AnyFace(ref random) : dice[amount] + (0.15 * random.NextNormal());
        dice = dice.With(amount, Math.Clamp(face, -Beyond, 1 + Beyond));
        return roll.Die.IsSwitch ? dice.With(roll.Die, !roll.IsOn) : dice;
    }

    /// <summary>A fault often does harm only with the right kind, car, time and size together, which single turns seldom reach.</summary>
    private static Dice WithAnotherFault(Dice dice, ref SeededRandom random)
    {
        string table = Pick(RandomPlatoon.FaultTables, ref random);
        dice = RandomPlatoon.WithFault(dice, table);
        foreach (Die die in RandomPlatoon.DiceOf(dice).Where(die => die.Table == table))
        {
            dice = dice.With(die, die.IsSwitch ? random.NextUnit() : AnyFace(ref random));
        }

        return RandomPlatoon.WithFault(dice, table);
    }

    private static double AnyFace(ref SeededRandom random) => 0.5 + random.NextWithin(0.5 + Beyond);

    private static T Pick<T>(T[] choices, ref SeededRandom random) => choices[(int)(random.NextUnit() * choices.Length)];

    private static bool AreAlike(Track? one, Track? other) => one is not null && other is not null
        && (one.WallM, one.IsOval) == (other.WallM, other.IsOval) && one.Segments.SequenceEqual(other.Segments) && one.CrossbarsM.SequenceEqual(other.CrossbarsM);

    /// <param name="known">The cars' plans are kept with their track, so a draw with the same track takes this one over.</param>
    private Draw? SafeDraw(Dice dice, Track? known = null)
    {
        try
        {
            Draw draw = RandomPlatoon.Of(dice);
            draw = AreAlike(draw.Scenario.Track, known) ? draw with { Scenario = draw.Scenario with { Track = known } } : draw;
            return isSafe(draw.Scenario) ? draw : null;
        }
        catch (InputException)
        {
            // Beyond the drawn ranges, keys can contradict each other.
            return null;
        }
    }
}
