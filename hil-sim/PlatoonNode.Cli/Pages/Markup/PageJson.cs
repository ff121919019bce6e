using System.Text.Json.Serialization;
using PlatoonNode.Cli.Pages.Plots;
using PlatoonNode.Cli.Pages.Runs;
using PlatoonNode.Cli.Pages.Sweeps;

namespace PlatoonNode.Cli.Pages.Markup;

/// <summary>What a page hands to its scripts. None of it is a stored format, since a page carries the scripts that read it.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    GenerationMode = JsonSourceGenerationMode.Serialization)]
[JsonSerializable(typeof(Plot[]))]
[JsonSerializable(typeof(ReportData))]
[JsonSerializable(typeof(SweepData))]
internal sealed partial class PageJson : JsonSerializerContext;
