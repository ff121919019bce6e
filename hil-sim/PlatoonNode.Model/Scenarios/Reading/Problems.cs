using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>Gathers everything that is wrong with a scenario, to be told at once and in the order of the file.</summary>
internal sealed class Problems(string source)
{
    private const int MostShown = 50;

    private readonly List<(int Line, string Message)> _found = [];
    private readonly HashSet<string> _seen = [];

    public bool Any => _found.Count > 0;

    /// <summary>No more would be shown, so a search for them may stop.</summary>
    public bool Full => _found.Count > MostShown;

    public void Add(int line, string cause) => Record(line, $"{UserText.Printable(source)}{(line > 0 ? $":{line}" : "")}: {cause}");

    public void Add(Setting setting, string cause)
    {
        setting.Refused = true;
        Add(setting.Line, setting.Override is null ? cause : $"--set {UserText.Printable(setting.Override)}: {cause}");
    }

    /// <summary>Takes in the refusal of another file, which names its own place.</summary>
    public void Add(int line, InputException refusal) => Record(line, refusal.Message);

    public void ThrowIfAny()
    {
        if (Any)
        {
            throw Refusal();
        }
    }

    public InputException Refusal()
    {
        var lines = _found.OrderBy(problem => problem.Line).Take(MostShown).Select(problem => problem.Message);
        return new InputException(string.Join('\n', Full ? lines.Append($"Only the first {MostShown} problems are shown.") : lines));
    }

    private void Record(int line, string message)
    {
        if (!Full && _seen.Add(message))
        {
            _found.Add((line, message));
        }
    }
}
