using System.Text.Json;
using System.Text.Json.Serialization;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Manoeuvres;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Sim.Records.Drives;

/// <summary>A recording's first line. docs/drive.md describes the format.</summary>
internal sealed record DriveHeader(string Kind, int Format, string Version, string Started, string Place, RecordedScenario Scenario)
{
    public const string ThisKind = "platoon-drive";
    public const int ThisFormat = 1;

    public static DriveHeader Of(Scenario scenario, ScenarioFile file, IReadOnlyList<string> overrides, string place) => new(
        ThisKind, ThisFormat, Product.Version, $"{DateTimeOffset.Now:yyyy-MM-ddTHH:mm:sszzz}", place,
        new RecordedScenario(Figures.Name(scenario), file.Text, overrides, scenario.DurationS, scenario.Profile.TopSpeedMps) { OwnLaw = file.OwnLaw });
}

internal sealed record RecordedScenario(string Name, string Text, IReadOnlyList<string> Set, double DurationS, double TopSpeedMps)
{
    public OwnLawSpec? OwnLaw { get; init; }

    /// <summary>The profile gives way to its top speed: a speed file may be gone by now, and the recording has what was really asked for.</summary>
    public Scenario Build()
    {
        string[] level = [$"leader.speed=[[0, {TopSpeedMps}]]", "leader.speed_scale=1", "leader.repeat=false", $"duration_s={DurationS}"];
        Scenario scenario = new ScenarioFile(Text, Name, OwnLaw).BuildForRecord([.. Set, .. level]);
        return scenario with { Overrides = Set, KeyValues = scenario.KeyValues.Where(key => key.Key is not (KeyValues.Speed or "seed")).ToDictionary() };
    }
}

/// <summary>Each later line: the station's time, and one of the other fields.</summary>
internal sealed record DriveLine(double TimeS)
{
    public static JsonSerializerOptions Json { get; } = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    public RecordedBeacon? Beacon { get; init; }

    public CarHealth? Health { get; init; }

    public BoardStatus? Board { get; init; }

    public MotorTick? Motor { get; init; }

    public double? WantedSpeedMps { get; init; }

    public EventReport? Event { get; init; }

    public Places? Places { get; init; }

    public string? Note { get; init; }

    public DriveEnd? End { get; init; }
}

/// <summary>How a board has kept its tick since it booted.</summary>
internal sealed record LoopTiming(int WorkUs, int WorstWorkUs, int WorstLateUs, int Overruns, int SendFailures);

internal sealed record CarHealth(int Car, LoopTiming Loop);

/// <summary>The clock and the count are the board's own, and wrap.</summary>
internal sealed record MotorTick(int Car, int ClockUs, int EncoderCount, double Duty);

internal sealed record DriveEnd(string? Interruption = null);
