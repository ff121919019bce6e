using System.CommandLine;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Cli.Flags;

/// <summary>The --out of a command that writes one page with a fixed name.</summary>
internal sealed class PageOption
{
    private readonly Option<string> _folder;
    private readonly string _name;

    public PageOption(Command command, string name)
    {
        _name = name;
        _folder = new("--out") { Description = $"The folder for {name}.", HelpName = "DIR", DefaultValueFactory = _ => "out" };
        command.Options.Add(_folder);
    }

    public string PathIn(ParseResult parsed) => parsed.GetValue(_folder) is var folder && !string.IsNullOrWhiteSpace(folder)
        ? Path.Combine(folder, _name)
        : throw new InputException("platoon: --out is empty. Give it a path.");
}
