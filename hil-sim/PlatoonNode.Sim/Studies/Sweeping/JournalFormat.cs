using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Records.Stored;

namespace PlatoonNode.Sim.Studies.Sweeping;

/// <summary>A line of JSON for the sweep's definition, then one for each run. A line that was cut off does not parse, so its run counts as not done.</summary>
internal static class JournalFormat
{
    public const string FileName = "journal.jsonl";
    public const int Version = 1;

    private const string Opening = "{\"scenario\":";
    private const long LimitBytes = 1L << 30;

    /// <summary>runs.csv has the same words.</summary>
    public static Spelling<RunStatus> Statuses { get; } = new(
        (RunStatus.Crashed, "crashed"), (RunStatus.Failed, "failed"), (RunStatus.Unstable, "unstable"),
        (RunStatus.Passed, "passed"), (RunStatus.Refused, "refused"), (RunStatus.Unsafe, "unsafe"));

    /// <summary>An editor may have changed how it begins.</summary>
    public static OutputKind Kind { get; } = new(
        "a sweep's journal", start => BeginsLikeOne(start) || start.Contains("\"scenario_digest\"", StringComparison.Ordinal))
    {
        NeedsFile = true,
    };

    public static byte[] Line(SweepDefinition sweep) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(StoredSweep.Of(sweep), JournalJson.Default.StoredSweep), (byte)'\n'];

    public static byte[] Line(RunRow row) => [.. JsonSerializer.SerializeToUtf8Bytes(StoredRow.Of(row), JournalJson.Default.StoredRow), (byte)'\n'];

    /// <summary>Null where the journal ends before its definition does.</summary>
    public static (SweepDefinition Definition, List<RunRow> Rows)? Read(Stream stream, string path)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        string first = stream.Length > LimitBytes ? throw Refusal(path, $"is larger than the limit of {LimitBytes >> 30} GB") : reader.ReadLine() ?? "";
        if (Parse(first, JournalJson.Default.StoredVersion, stored => stored) is { Format: > Version } newer)
        {
            throw Refusal(path, $"has format {newer.Format}, and this platoon reads format {Version}. Update platoon");
        }

        SweepDefinition? definition = Parse(first, JournalJson.Default.StoredSweep, stored => stored.ToDefinition());
        if (definition is not { Shard: { Number: >= 1, Of: <= Shard.Most } shard } || shard.Number > shard.Of)
        {
            // Anything else is somebody's file, and is not written over.
            return BeginsLikeOne(first) && reader.EndOfStream ? null : throw Refusal(path, "does not begin with the definition of a sweep");
        }

        List<RunRow> rows = [];
        while (reader.ReadLine() is { } line)
        {
            if (Parse(line, JournalJson.Default.StoredRow, stored => stored.ToRow()) is { Run: >= 1 } row && shard.Holds(row.Run))
            {
                rows.Add(row);
            }
        }

        return (definition, rows);
    }

    /// <summary>However early it was cut off. After a power cut a file may hold only zeros.</summary>
    private static bool BeginsLikeOne(string text) => text.TrimEnd('\0').Zip(Opening).All(pair => pair.First == pair.Second);

    private static T? Parse<TStored, T>(string line, JsonTypeInfo<TStored> type, Func<TStored, T> map)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize(line, type) is { } stored ? map(stored) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static InputException Refusal(string path, string cause) => new($"{UserText.Printable(path)}: {cause}.");
}
