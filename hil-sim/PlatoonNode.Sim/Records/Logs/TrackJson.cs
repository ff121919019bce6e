using System.Text.Json;
using System.Text.Json.Serialization;
using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>A log stores what a track is made from, and not the geometry that follows from that.</summary>
internal sealed class TrackJson : JsonConverter<Track>
{
    public override Track Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<Stored>(ref reader, options) is { Segments: [_, ..], CrossbarsM: not null } stored
        && stored.Segments.All(segment => segment.LengthM > 0 && Math.Abs(segment.LengthM * segment.Curvature) < 2 * Math.Tau)
            ? new Track(stored.Segments, stored.WallM, stored.CrossbarsM)
            : throw new JsonException("its track is no line of straights and arcs");

    public override void Write(Utf8JsonWriter writer, Track value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, new Stored([.. value.Segments], value.WallM, [.. value.CrossbarsM]), options);

    private sealed record Stored(Segment[] Segments, double? WallM, double[] CrossbarsM);
}
