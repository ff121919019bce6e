using System.Text.Json;
using System.Text.Json.Serialization;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Sim.Studies.Sweeping;

/// <summary>A line of JSON for the sweep's definition, then one for each run. A line that was cut off does not parse, so its run counts as not done.</summary>
internal static class JournalFormat
{
    public const string FileName = "journal.jsonl";

    private const string Opening = "{\"scenario\":";
    private const long LimitBytes = 1L << 30;

    private static readonly JsonSerializerOptions s_options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter<RunStatus>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false) },
    };

    /// <summary>An editor may have changed how it begins.</summary>
    public static OutputKind Kind { get; } = new("a sweep's journal", start => BeginsLikeOne(start) || start.Contains("\"scenario_digest\"", StringComparison.Ordinal))
    {
        NeedsFile = true,
    };

    public static byte[] Line<T>(T item) => [.. JsonSerializer.SerializeToUtf8Bytes(item, s_options), (byte)'\n'];

    /// <summary>Null where the journal ends before its definition does.</summary>
    public static (SweepDefinition Definition, List<RunRow> Rows)? Read(Stream stream, string path)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        string first = stream.Length > LimitBytes ? throw Refusal(path, $"is larger than the limit of {LimitBytes >> 30} GB") : reader.ReadLine() ?? "";
        if (Parse<Versioned>(first) is { Format: > SweepDefinition.CurrentFormat } newer)
        {
            throw Refusal(path, $"has format {newer.Format}, and this platoon reads format {SweepDefinition.CurrentFormat}. Update platoon");
        }

        if (Parse<SweepDefinition>(first) is not { Shard: { Number: >= 1, Of: <= Shard.Most } shard } definition || shard.Number > shard.Of)
        {
            // Anything else is somebody's file, and is not written over.
            return BeginsLikeOne(first) && reader.EndOfStream ? null : throw Refusal(path, "does not begin with the definition of a sweep");
        }

        List<RunRow> rows = [];
        while (reader.ReadLine() is { } line)
        {
            if (Parse<RunRow>(line) is { Run: >= 1 } row && shard.Holds(row.Run))
            {
                rows.Add(row);
            }
        }

        return (definition, rows);
    }

    /// <summary>However early it was cut off. After a power cut a file may hold only zeros.</summary>
    private static bool BeginsLikeOne(string text) => text.TrimEnd('\0').Zip(Opening).All(pair => pair.First == pair.Second);

    private static T? Parse<T>(string line)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line, s_options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static InputException Refusal(string path, string cause) => new($"{UserText.Printable(path)}: {cause}.");

    private sealed record Versioned(int Format);
}
