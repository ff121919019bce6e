using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Tests;

/// <summary>Small scenarios for the reader's tests to add to.</summary>
internal static class ScenarioText
{
    /// <summary>Seven lines. What is appended begins on line 8, inside the table of three followers.</summary>
    public const string Linear = """
        duration_s = 10
        [leader]
        speed = 5
        [[follower]]
        count = 3
        tau_s = 0.4
        gains = [1, 2, 3]

        """;

    public const string ScaleCars = """
        duration_s = 10
        [platoon]
        model = "scale-car"
        [leader]
        speed = 1.5
        [[follower]]
        count = 3

        """;

    public static Scenario Read(string text, params string[] overrides) => ScenarioLoader.Parse(text, "convoy.toml", overrides);

    public static RunSummary Run(Scenario scenario)
    {
        var recorder = new SummaryRecorder(scenario);
        new Simulation(scenario).Run([recorder]);
        return recorder.Finish(null);
    }

    public static string Refusal(string text, params string[] overrides) => Assert.ThrowsExactly<InputException>(() => Read(text, overrides)).Message;
}
