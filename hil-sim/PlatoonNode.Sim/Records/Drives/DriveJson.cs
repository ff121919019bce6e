using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Records.Stored;

namespace PlatoonNode.Sim.Records.Drives;

/// <summary>The JSON of a recording's lines.</summary>
[JsonSerializable(typeof(JsonObject))]
[JsonSerializable(typeof(DriveHeader))]
[JsonSerializable(typeof(DriveLine))]
internal sealed partial class DriveJson : JsonSerializerContext
{
    public static DriveJson Types { get; } = new(new JsonSerializerOptions
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters =
        {
            Spellings.Causes.Converter(), Spellings.Events.Converter(), Spellings.Outcomes.Converter(), Spellings.Resets.Converter(), new FailedChecks(),
        },
    });

    /// <summary>As in "no-clock, settling", or "none".</summary>
    private sealed class FailedChecks : JsonConverter<ArmingChecks>
    {
        public override ArmingChecks Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            (reader.GetString() ?? "").Split(", ").Select(Spellings.Checks.Parse).Aggregate((all, check) => all | check);

        public override void Write(Utf8JsonWriter writer, ArmingChecks value, JsonSerializerOptions options) => writer.WriteStringValue(
            string.Join(", ", Enum.GetValues<ArmingChecks>().Where(check => (value & check) != 0).DefaultIfEmpty().Select(Spellings.Checks.Of)));
    }
}
