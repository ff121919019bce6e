using System.Text;
using PlatoonNode.Core.Bench;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Bench;

/// <summary>What came over a wire in place of an answer, and what that says about the cause.</summary>
internal sealed class Overheard
{
    private const int Kept = 512;
    private const int ShortestLine = 8;

    private readonly List<byte> _last = [];

    /// <summary>The harness's own request came back.</summary>
    public bool Echo { get; set; }

    public void Clear() => _last.Clear();

    public void Add(ReadOnlySpan<byte> bytes)
    {
        _last.AddRange(bytes);
        _last.RemoveRange(0, Math.Max(0, _last.Count - Kept));
    }

    public string WhyNoAnswer(FrameKind request, TimeSpan patience, int? baudRate)
    {
        string within = $"{patience.TotalSeconds:0.###} s";
        if (request != FrameKind.Hello)
        {
            return _last.Count > 0 ? $"for {within} nothing has come intact. Check the cable and its ground."
                : baudRate is null ? $"the node has not answered for {within}. Its process may be stopped."
                : $"the node has not answered for {within}. A cable may be unplugged, or the board's power cut.";
        }

        return $"no node answered in {within}. " + (
            Echo ? "What is sent comes back: the adapter's TX may be wired to its own RX."
            : LastLine() is { } line ? $"It says {UserText.Quote(line)}. A board's bench link is on its bench pins, not its own USB port."
            : baudRate is null ? "Check that it is a `platoon node`, and not busy with another bench."
            : _last.Count > 0 ? $"Bytes came, but no frame: the other end may not be at {baudRate} baud."
            : $"Nothing came at all. Check the bench jumper, that TX is wired to RX, and that the other end is at {baudRate} baud.");
    }

    private string? LastLine() => Encoding.Latin1.GetString([.. _last]).Split('\r', '\n').SkipLast(1)
        .LastOrDefault(line => line.Length >= ShortestLine && line.All(c => c is >= ' ' and <= '~'));
}
