using Microsoft.CodeAnalysis;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.OwnLaws.Compiling;

/// <summary>What there is to say of a law's file, in the order of its lines.</summary>
internal sealed class Remarks(string path)
{
    private const int MostShown = 20;

    private readonly SortedSet<(int Line, string Text)> _found = [];

    public string[] Messages =>
    [
        .. _found.Take(MostShown).Select(found => UserText.Printable($"{path}{(found.Line > 0 ? $":{found.Line}" : "")}: {found.Text}")),
        .. _found.Count > MostShown ? [$"Only the first {MostShown} of {_found.Count:N0} are shown."] : Array.Empty<string>(),
    ];

    /// <param name="line">From 1, or 0 if it is not known.</param>
    public void Add(int line, string text) => _found.Add((line, text));

    public void Add(Location place, string text) => Add(place.IsInSource ? place.GetMappedLineSpan().StartLinePosition.Line + 1 : 0, text);

    public void RefuseIfAny()
    {
        if (_found.Count > 0)
        {
            throw new InputException(string.Join('\n', Messages));
        }
    }
}
