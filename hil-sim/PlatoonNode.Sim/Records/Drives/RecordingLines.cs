using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Sim.Records.Drives;

/// <summary>Reads a recording a line at a time. A last line that is not whole is where the recording was cut off, and is no error.</summary>
internal sealed class RecordingLines(string path) : IDisposable
{
    // The first line holds the whole scenario.
    private const int LongestLine = 16 << 20;

    private readonly StringBuilder _line = new();
    private StreamReader? _reader;
    private int _number;

    /// <summary>Null at the end.</summary>
    public T? Next<T>(JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            _reader ??= new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
            return NextText() is { } text ? Parse(text, type) : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(UserText.Printable($"{path}: cannot be read. {failure.Message}"));
        }
    }

    public InputException Refusal(string why) => new($"{UserText.Printable(path)}:{_number}: {why}");

    public void Dispose() => _reader?.Dispose();

    private T? Parse<T>(string text, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize(text, type) ?? throw new JsonException();
        }
        catch (JsonException)
        {
            InputException damaged = Refusal(_number == 1 ? "this is not the first line of a recording." : "this line is damaged. Delete it to read on.");
            return NextText() is null ? null : throw damaged;
        }
    }

    /// <summary>Skips blank lines.</summary>
    private string? NextText()
    {
        while (!_reader!.EndOfStream)
        {
            _number++;
            _line.Clear();
            int c;
            while ((c = _reader.Read()) is not (-1 or '\n' or '\r'))
            {
                if (_line.Append((char)c).Length > LongestLine)
                {
                    throw Refusal($"this line is longer than {LongestLine >> 20} MB.");
                }
            }

            if (c == '\r' && _reader.Peek() == '\n')
            {
                _reader.Read();
            }

            if (_line.ToString() is var text && !string.IsNullOrWhiteSpace(text))
            {
                return text;
            }
        }

        return null;
    }
}
