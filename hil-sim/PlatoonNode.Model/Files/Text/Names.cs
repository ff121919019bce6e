using System.Text.Json;

namespace PlatoonNode.Model.Files.Text;

/// <summary>How files and pages spell a mode, a cause, a fault or a model: in kebab case, as "range-only".</summary>
internal static class Names
{
    public static string Of<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>Indexed by value, for an enum that counts from 0.</summary>
    public static string[] All<T>()
        where T : struct, Enum => [.. Enum.GetValues<T>().Select(Of)];
}
