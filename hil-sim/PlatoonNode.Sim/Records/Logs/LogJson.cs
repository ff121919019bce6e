using System.Text.Json;
using System.Text.Json.Serialization;
using PlatoonNode.Sim.Records.Stored;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>The JSON inside a log.</summary>
[JsonSerializable(typeof(StoredScenario))]
[JsonSerializable(typeof(StoredEnd))]
internal sealed partial class LogJson : JsonSerializerContext
{
    public static LogJson Types { get; } = new(new JsonSerializerOptions
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { Spellings.Faults.Converter(), Spellings.Events.Converter(), Spellings.Outcomes.Converter() },
    });
}
