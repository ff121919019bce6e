namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>The files of hil-sim/scenarios, which the assembly carries.</summary>
internal static class BuiltInScenarios
{
    public const string Paper = "paper";
    public const string Starter = "starter";

    private const string Prefix = "scenarios/";

    public static IReadOnlyList<string> Names =>
    [
        .. typeof(BuiltInScenarios).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The comment on its first line.</summary>
    public static string Summary(string name) => Text(name)!.Split('\n')[0].Trim('#', ' ', '\r');

    /// <summary>Null where there is none of that name.</summary>
    public static string? Text(string name)
    {
        using Stream? resource = typeof(BuiltInScenarios).Assembly.GetManifestResourceStream(Prefix + name);
        return resource is null ? null : new StreamReader(resource).ReadToEnd();
    }
}
