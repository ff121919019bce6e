namespace PlatoonNode.Model.Files.Text;

/// <summary>Puts what a user wrote into a command that is to be pasted into a shell.</summary>
internal static class Shell
{
    /// <summary>One word for this system's shell: PowerShell on Windows, a POSIX shell elsewhere.</summary>
    public static string Word(string text) => Word(text, OperatingSystem.IsWindows());

    public static string Word(string text, bool powerShell)
    {
        // zsh expands a leading '='. PowerShell also ends a quotation at a typographic quote.
        bool plain = text is [not '=', ..] && text.All(c => char.IsAsciiLetterOrDigit(c) || "/._-:=".Contains(c) || (powerShell && c == '\\'));
        return plain ? text
            : powerShell ? $"'{string.Concat(text.Select(c => "'‘’‚‛".Contains(c) ? $"{c}{c}" : $"{c}"))}'"
            : $"'{text.Replace("'", @"'\''")}'";
    }

    /// <summary>A path that cannot be taken for a flag.</summary>
    public static string Path(string path) => Word(path.StartsWith('-') ? "./" + path : path);
}
