using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Records.Stored;

/// <summary>The presets' gains before release 0.3.0, for a recording that names none.</summary>
internal static class FormerGains
{
    private static readonly (string Key, double OneTenth, double OneEighteenth)[] s_gains = [("kp", 4, 3), ("kv", 4, 3.5), ("ka", 0.4, 0.35)];

    /// <summary>A setting for each gain that a follower took from its preset.</summary>
    public static IEnumerable<string> Settings(ScenarioFile file, IReadOnlyList<string> set, Scenario today)
    {
        string? PresetOf(CarSpec car) => today.KeyValues.GetValueOrDefault($"follower.{car.Id}.preset") ?? today.KeyValues.GetValueOrDefault("follower.preset");

        return from car in today.Cars.Skip(1)
               where car.ScaleCar is not null && !file.GivesCar(set, car.Id, "gains") && !file.GivesCar(set, car.Id, "epsilon")
               from gain in s_gains
               where !file.GivesCar(set, car.Id, gain.Key)
               let value = (car.Hears.Count == 1 ? ScaleCarSpec.LoneNeighbourGain : 1) * (PresetOf(car) == "1:18" ? gain.OneEighteenth : gain.OneTenth)
               select $"follower.{car.Id}.{gain.Key}={KeyValues.Spell(value)}";
    }
}
