using System.CommandLine;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.OwnLaws;

namespace PlatoonNode.Cli.Flags;

/// <summary>The SCENARIO argument, the repeatable --set KEY=VALUE and --law FILE.cs, the same on every command that takes a scenario.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A TOML file, or the name of a built-in scenario." };

    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Change a key of the scenario: network.loss=0.2, follower.2.tau_s=0.5, or follower.epsilon=3 for every follower. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    private readonly LawOption? _law;

    /// <summary>Adds them to <paramref name="command"/>. With a <paramref name="defaultName"/> the argument may be left out.</summary>
    public ScenarioOptions(Command command, string? defaultName = null, bool takesLaw = true)
    {
        if (defaultName is not null)
        {
            _scenario.DefaultValueFactory = _ => defaultName;
        }

        command.Arguments.Add(_scenario);
        command.Options.Add(_set);
        _law = takesLaw ? new LawOption(command) : null;
    }

    public string NameOrPath(ParseResult parsed) => parsed.GetRequiredValue(_scenario);

    public IReadOnlyList<string> Overrides(ParseResult parsed) => parsed.GetValue(_set) ?? [];

    public LawFile? Law(ParseResult parsed) => _law?.Read(parsed);

    /// <param name="printsData">Standard output is JSON or TOML, so what was read from a speed file is said on standard error.</param>
    public ScenarioFile Open(ParseResult parsed, bool printsData = false) => ScenarioFile.Open(NameOrPath(parsed), Law(parsed)?.Spec)
        .Telling(printsData ? parsed.InvocationConfiguration.Error : parsed.InvocationConfiguration.Output);

    public Scenario Load(ParseResult parsed, bool printsData = false) => Open(parsed, printsData).BuildForRecord(Overrides(parsed));
}
