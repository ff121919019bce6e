using System.Text.Json;

namespace PlatoonNode.Model.Files.Text;

/// <summary>Short forms for writing JSON by hand, which spares a run the start-up of the reflecting serialiser.</summary>
internal static class JsonWriting
{
    /// <summary>Six decimals, as in trace.csv. JSON has no NaN or infinity, so those become null.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        NumberValue(json, value ?? double.NaN);
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            NumberValue(json, value);
        }

        json.WriteEndArray();
    }

    /// <summary>An object with the given fields, or null.</summary>
    public static void Object<T>(this Utf8JsonWriter json, string name, T? item, Action<T> fields)
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        fields(item);
        json.WriteEndObject();
    }

    /// <summary>An array with an object for each item.</summary>
    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> fields)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            fields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void NumberValue(Utf8JsonWriter json, double value)
    {
        Span<byte> text = stackalloc byte[32];
        int length = Decimals.Format(value, text);
        json.WriteRawValue(length > 0 ? text[..length] : "null"u8, skipInputValidation: true);
    }
}
