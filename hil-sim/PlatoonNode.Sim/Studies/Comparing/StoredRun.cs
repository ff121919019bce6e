using System.Text.Json;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Reading;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Sim.Studies.Comparing;

/// <summary>What a folder's summary.json says of its run, whichever command or release wrote it.</summary>
internal sealed class StoredRun
{
    private const int LimitBytes = 64 << 20;

    private StoredRun(string folder, JsonElement summary)
    {
        Folder = folder;
        JsonElement[] followers = [.. summary.GetProperty("followers").EnumerateArray()];
        Cars = followers.Length + 1;
        Estimated = summary.GetProperty("states").GetString() == "estimated";
        Reasons = [.. summary.GetProperty("criteria").EnumerateArray().Where(one => !one.GetProperty("passed").GetBoolean())
            .Select(one => Text(one.GetProperty("detail")))];
        HasAllKeys = summary.TryGetProperty("keys", out JsonElement keys) && keys.ValueKind != JsonValueKind.Null;
        Keys = HasAllKeys ? keys.EnumerateObject().DistinctBy(key => key.Name).ToDictionary(key => key.Name, key => Text(key.Value)) : KeysShownBy(summary);
        Keys["follower.count"] = $"{followers.Length}";
        Keys["--law"] = summary.TryGetProperty("own_law", out JsonElement law)
            ? $"{Text(law.GetProperty("file"))} ({Text(law.GetProperty("fingerprint"))})" : "none";
        KeyValues.AddFollowers(Keys, "gains",
            [.. followers.Select(car => $"[{string.Join(", ", car.GetProperty("gains").EnumerateArray().Select(gain => $"{gain.GetDouble():G5}"))}]")]);

        double? Worst(string field) => followers.Max(car => Number(car, field));
        Figures =
        [
            ("Duration, s", Number(summary, "duration_s"), 2),
            ("Settling time, s", Number(summary, "settling_time_s"), 2),
            ("Peak position error, m", Number(summary, "peak_position_error_m"), 3),
            ("Peak gap error, m", Number(summary, "peak_gap_error_m"), 3),
            ("RMS gap error, m", Worst("rms_gap_error_m"), 3),
            ("Least gap, m", Number(summary, "min_gap_m"), 3),
            ("Peak command, m/s²", Worst("peak_command_mps2"), 2),
            ("Peak acceleration, m/s²", Worst("peak_accel_mps2"), 2),
            ("RMS command, m/s²", Worst("rms_command_mps2"), 3),
            ("Peak jerk, m/s³", Worst("peak_jerk_mps3"), 2),
            ("Amplification", Worst("amplification"), 3),
            ("Peak line error, m", Number(summary, "peak_line_error_m"), 3),
            ("Laps", Number(summary, "laps"), 1),
            ("Leader's distance, m", Number(summary.GetProperty("leader"), "distance_m"), 1),
            ("Changes of mode", Number(summary, "mode_change_count"), 0),
            ("Guard interventions", followers.Append(summary.GetProperty("leader")).Sum(car => Number(car, "guard_interventions")), 0),
            ("Latched stops", Number(summary, "latched_stops"), 0),
        ];
    }

    /// <summary>As the user named it.</summary>
    public string Folder { get; }

    public int Cars { get; }

    public bool Estimated { get; }

    /// <summary>Why its verdict is bad. A run that passed has none.</summary>
    public string[] Reasons { get; }

    /// <summary>False for a summary without `keys`. Then <see cref="Keys"/> has only the few that its other fields show.</summary>
    public bool HasAllKeys { get; }

    public Dictionary<string, string> Keys { get; }

    /// <summary>The same list for every run. Where cars differ, a figure is the worst follower's.</summary>
    public (string Name, double? Value, int Decimals)[] Figures { get; }

    public static StoredRun Read(string folder)
    {
        string path = Path.Combine(folder, SummaryFile.Name);
        if (!Directory.Exists(folder) || !File.Exists(path))
        {
            string cause = Directory.Exists(folder) ? $"this folder has no {SummaryFile.Name}"
                : File.Exists(folder) ? "this is a file" : "there is no such folder";
            throw new InputException($"{UserText.Printable(folder)}: {cause}. Name a folder that run, bench, drive or report wrote.");
        }

        try
        {
            using var summary = JsonDocument.Parse(TextFile.Read(path, LimitBytes));
            int format = summary.RootElement.GetProperty("format").GetInt32();
            return format == SummaryFile.Format
                ? new StoredRun(folder, summary.RootElement)
                : throw new InputException(
                    $"{UserText.Printable(path)}: it has format {format}, and this platoon reads format {SummaryFile.Format}. Update platoon.");
        }
        catch (JsonException failure)
        {
            throw new InputException(
                $"{UserText.Printable(path)}:{failure.LineNumber + 1}: this is not valid JSON. The file may have been cut off or edited.");
        }
        catch (Exception failure) when (failure is KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{UserText.Printable(path)}: this is not the summary of a run. A field is missing, or has the wrong type.");
        }
    }

    private static Dictionary<string, string> KeysShownBy(JsonElement summary) =>
        ((string[])["tick_s", "seed"]).Where(name => summary.TryGetProperty(name, out _))
            .ToDictionary(name => name, name => summary.GetProperty(name).GetRawText());

    private static string Text(JsonElement value) => UserText.Printable(value.GetString() ?? "");

    private static double? Number(JsonElement parent, string field) =>
        parent.TryGetProperty(field, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value.GetDouble() : null;
}
