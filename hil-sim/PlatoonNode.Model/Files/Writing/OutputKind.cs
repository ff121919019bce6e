namespace PlatoonNode.Model.Files.Writing;

/// <summary>A kind of file that the program writes. An output replaces only an earlier file of its own kind.</summary>
/// <param name="Name">For a message: "a run's report".</param>
/// <param name="Recognises">Is given the start of a file that is not empty, as text.</param>
internal sealed record OutputKind(string Name, Func<string, bool> Recognises)
{
    /// <summary>A kind whose files all begin with <paramref name="opening"/>, and have <paramref name="mark"/> near their start.</summary>
    public OutputKind(string name, string opening, string mark = "")
        : this(name, start => start.TrimStart('\uFEFF').StartsWith(opening, StringComparison.Ordinal) && start.Contains(mark, StringComparison.Ordinal))
    {
    }

    /// <summary>Replaces nothing.</summary>
    public static OutputKind New { get; } = new("a new file", _ => false);

    /// <summary>It is read again later, so a pipe will not do.</summary>
    public bool NeedsFile { get; init; }

    /// <summary>Only its owner may read it, from its first byte on.</summary>
    public bool IsPrivate { get; init; }
}
