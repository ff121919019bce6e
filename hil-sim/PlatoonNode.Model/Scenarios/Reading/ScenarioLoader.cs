namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>Reads a scenario, or throws an <see cref="InputException"/> that lists all that is wrong with it.</summary>
internal static class ScenarioLoader
{
    /// <param name="overrides">Such as "network.loss=0.2", "follower.2.tau_s=0.5" or, for every follower, "follower.epsilon=3".</param>
    public static Scenario Load(string nameOrPath, params IEnumerable<string> overrides) => ScenarioFile.Open(nameOrPath).Build(overrides);

    /// <param name="source">What messages call the text. A speed file is looked for beside it.</param>
    public static Scenario Parse(string text, string source, params IEnumerable<string> overrides) => new ScenarioFile(text, source).Build(overrides);
}
