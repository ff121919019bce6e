using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace PlatoonNode.Model.Files.Text;

/// <summary>The JSON that `check`, `design` and `identify` print.</summary>
internal static class JsonOutput
{
    /// <summary>The format's version comes first.</summary>
    public static void Print(TextWriter output, int format, JsonObject fields)
    {
        fields.Insert(0, "format", format);
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            fields.WriteTo(json);
        }

        output.WriteLine(Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length));
    }

    /// <summary>Null for what JSON cannot hold. Adding 0 turns -0 into 0.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number + 0.0 : null;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => [.. items.Select(node)];
}
