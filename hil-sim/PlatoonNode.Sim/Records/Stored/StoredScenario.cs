using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Records.Stored;

/// <summary>
/// A scenario as a log or a recording holds it: the user's own text and --set changes, which the scenario's reader reads again.
/// So a new key is stored with no change here. The leader's speed is stored as it came out, since a speed file may be gone by then.
/// </summary>
internal sealed record StoredScenario(string Name, string Text, IReadOnlyList<string> Set, double DurationS, double TopSpeedMps)
{
    public StoredLaw? OwnLaw { get; init; }

    /// <summary>Each key's value, given or by default. Recordings from before release 0.3.0 lack it.</summary>
    public IReadOnlyDictionary<string, string>? Keys { get; init; }

    /// <summary>Null in a recording, whose lines have the speeds that were really asked for.</summary>
    public StoredProfile? Speed { get; init; }

    /// <summary>It names no folder of the scenario's file, so that no file depends on where the run was made.</summary>
    public static StoredScenario Of(Scenario scenario) => new(
        UserText.Printable(Path.GetFileName(scenario.Source)), scenario.Text, scenario.Overrides, scenario.DurationS, scenario.Profile.TopSpeedMps)
    {
        OwnLaw = scenario.OwnLaw is { } law ? new StoredLaw(law.Name, law.Fingerprint, law.ParameterNames) : null,
        Keys = scenario.KeyValues,
    };

    public Scenario Build()
    {
        OwnLawSpec? law = OwnLaw is null ? null : new OwnLawSpec(OwnLaw.Name, OwnLaw.Fingerprint) { ParameterNames = OwnLaw.ParameterNames };
        var profile = new SpeedProfile(Speed is null ? [(0, TopSpeedMps)] : [.. Speed.TimesS.Zip(Speed.SpeedsMps)]);
        var file = new ScenarioFile(Text, Name, law) { Recorded = (profile, DurationS) };
        Scenario today = file.BuildForRecord(Set);

        // Where a default has changed since, the value that the run had is set.
        string[] defaultsThen =
        [
            .. from key in Keys ?? today.KeyValues
               where key.Key != KeyValues.Speed && today.KeyValues.GetValueOrDefault(key.Key, key.Value) != key.Value
               select $"{key.Key}={key.Value}",
        ];
        return (defaultsThen.Length == 0 ? today : file.BuildForRecord([.. Set, .. defaultsThen])) with { Overrides = Set };
    }
}

/// <summary>It holds no code and no path, so no log or recording can make a law run.</summary>
internal sealed record StoredLaw(string Name, int Fingerprint, IReadOnlyList<string> ParameterNames);

internal sealed record StoredProfile(double[] TimesS, double[] SpeedsMps)
{
    public static StoredProfile Of(SpeedProfile profile) =>
        new([.. profile.Points.Select(point => point.TimeS)], [.. profile.Points.Select(point => point.SpeedMps)]);
}
