using System.CommandLine;
using PlatoonNode.Model.Files;
using PlatoonNode.OwnLaws;

namespace PlatoonNode.Cli.Flags;

/// <summary>--law FILE.cs: the only way by which `platoon` runs code of the user's.</summary>
internal sealed class LawOption
{
    private readonly Option<string?> _path = new("--law")
    {
        Description = "A control law of your own, for every follower. The file is compiled and run. `platoon init --law FILE.cs` writes one.",
        HelpName = "FILE.cs",
    };

    private LawFile? _law;

    /// <summary>Adds the flag to the command.</summary>
    public LawOption(Command command) => command.Options.Add(_path);

    /// <summary>Null without the flag. The file is compiled at the first call.</summary>
    public LawFile? Read(ParseResult parsed) => parsed.GetValue(_path) is not { } path ? null
        : string.IsNullOrWhiteSpace(path) ? throw new InputException("platoon: --law is empty. Give it a C# file.")
        : _law ??= LawFile.Open(path);
}
