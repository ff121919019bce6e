using System.CommandLine;
using System.Text;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.OwnLaws;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon init`: a built-in scenario, or a law, as a file of the user's own.</summary>
internal static class InitCommand
{
    private const string Description = """
        Write a commented scenario or control law to start from, or list the built-in scenarios. No file is ever overwritten.

        Example: platoon init convoy.toml --from scale-cars
                 platoon init --law mine.cs
        """;

    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "The file to write.", DefaultValueFactory = _ => "scenario.toml" };
        var from = new Option<string>("--from") { Description = "The built-in scenario to copy.", HelpName = "NAME", DefaultValueFactory = _ => BuiltInScenarios.Starter };
        var list = new Option<bool>("--list") { Description = "List the built-in scenarios, and write nothing." };
        var law = new Option<string>("--law") { Description = "Write a control law to edit: the paper's, in C#. With FILE, write the scenario too.", HelpName = "FILE.cs" };
        var command = new Command("init", Description) { file, from, list, law };
        command.SetAction(parsed =>
        {
            TextWriter output = parsed.InvocationConfiguration.Output;
            if (parsed.GetValue(list))
            {
                List(output);
            }
            else
            {
                string? lawPath = parsed.GetValue(law);
                bool onlyLaw = lawPath is not null && parsed.GetResult(file) is not { Tokens.Count: > 0 } && parsed.GetResult(from) is not { Implicit: false };
                Write(onlyLaw ? null : parsed.GetRequiredValue(file), parsed.GetRequiredValue(from), lawPath, output);
            }
        });
        return command;
    }

    private static void List(TextWriter output)
    {
        TextTable.Print(output, [.. BuiltInScenarios.Names.Select(string[] (name) => [name, BuiltInScenarios.Summary(name)])], left: [0, 1]);
        output.WriteLine();
        output.WriteLine("Run one with `platoon run NAME`, or copy it with `platoon init FILE --from NAME`.");
    }

    private static void Write(string? path, string name, string? lawPath, TextWriter output)
    {
        string text = BuiltInScenarios.Text(name) ?? throw new InputException(
            $"platoon: --from {UserText.Quote(name)} is not a built-in scenario.{UserText.Suggestion(name, BuiltInScenarios.Names)} "
            + $"They are {UserText.List(BuiltInScenarios.Names, "and")}.");
        if (path is not null && path == lawPath)
        {
            throw new InputException($"{UserText.Printable(path)}: the scenario and the law need a file each.");
        }

        (string Path, OutputKind, byte[])[] files = [.. NewFile(path, text), .. NewFile(lawPath, StarterLaw.Text)];
        PendingFile.WriteAll(files);
        string arguments = UserText.Printable(Shell.Path(path ?? "paper") + OwnLawSpec.Flag(lawPath));
        output.WriteLine($"{Written.Files(files.Select(file => file.Path))}. Edit {(files.Length == 1 ? "it" : "them")}, then:");
        output.WriteLine($"  platoon check {arguments}");
        output.WriteLine($"  platoon run {arguments}");
    }

    private static (string, OutputKind, byte[])[] NewFile(string? path, string text)
    {
        if (path is null)
        {
            return [];
        }

        string shown = UserText.Printable(path);
        string? fault = string.IsNullOrWhiteSpace(path) ? "platoon: the file's name is empty."
            : Directory.Exists(path) || Path.EndsInDirectorySeparator(path) ? $"{shown}: is a folder. Name a file in it."
            : Path.Exists(path) ? $"{shown}: is already there, and is left as it is. Name another file."
            : BuiltInScenarios.Names.Contains(path) ? $"{shown}: a file of this name would hide the built-in scenario. To copy that one: platoon init {path}.toml --from {path}"
            : null;
        return fault is null ? [(path, OutputKind.New, Encoding.UTF8.GetBytes(text))] : throw new InputException(fault);
    }
}
