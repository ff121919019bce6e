using System.CommandLine;
using System.CommandLine.Parsing;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Cli;

/// <summary>Says what is wrong with a command line.</summary>
internal static class Usage
{
    /// <summary>Null where nothing is.</summary>
    public static string? Complaint(ParseResult parsed)
    {
        string? flag = FlagTakenForName(parsed);
        if (flag is null && parsed.Errors.Count == 0)
        {
            return null;
        }

        // What follows an unknown flag is out of place only because of it.
        Command command = parsed.CommandResult.Command;
        IEnumerable<string> problems = flag is null ? parsed.Errors.Select(Describe) : [$"{command.Name} has no flag {UserText.Quote(flag)}."];
        IEnumerable<string> known = command.Subcommands.Select(one => one.Name).Concat(command.Options.Select(option => option.Name));
        string? unknown = flag ?? (parsed.UnmatchedTokens is [string first, ..] ? first : null);
        string suggestion = unknown is null ? "" : UserText.Suggestion(unknown, known);
        return string.Concat(problems.Select(problem => $"platoon: {UserText.Printable(problem)}\n")) + $"{suggestion} Add --help for the usage.".TrimStart();
    }

    /// <summary>The parser gives a misspelt flag to a free argument, as a file's name. Only after "--" is it one.</summary>
    private static string? FlagTakenForName(ParseResult parsed)
    {
        Token[] names = [.. parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)];
        return parsed.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => token.Value is ['-', _, ..] && names.Any(name => ReferenceEquals(name, token)))?.Value;
    }

    /// <summary>The parser's own words for a bad whole number name a .NET type.</summary>
    private static string Describe(ParseError error) =>
        error.SymbolResult is OptionResult { Tokens: [Token value] } result && error.Message.Contains("System.Int", StringComparison.Ordinal)
            ? $"{result.Option.Name} must be a whole number within its range, not {UserText.Quote(value.Value)}."
            : error.Message;
}
