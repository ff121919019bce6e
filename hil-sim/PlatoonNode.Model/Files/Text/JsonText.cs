using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace PlatoonNode.Model.Files.Text;

/// <summary>Indented JSON from a record and its generated <see cref="JsonTypeInfo{T}"/>, which spares a command the start-up of reflection.</summary>
internal static class JsonText
{
    /// <summary>For a file, which has the same bytes on every system.</summary>
    public static void Write<T>(Stream file, T value, JsonTypeInfo<T> type)
    {
        file.Write(Bytes(value, type, new() { Indented = true, NewLine = "\n" }));
        file.WriteByte((byte)'\n');
    }

    /// <summary>For --json. People read it too, so only what JSON demands is escaped.</summary>
    public static void Print<T>(TextWriter output, T value, JsonTypeInfo<T> type) =>
        output.WriteLine(Encoding.UTF8.GetString(Bytes(value, type, new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping })));

    /// <summary>Every digit, or null for what JSON cannot hold. Adding 0 turns -0 into 0.</summary>
    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number + 0.0 : null;

    /// <summary>In memory, since the serialiser flushes after each <see cref="Rounded"/>.</summary>
    private static ReadOnlySpan<byte> Bytes<T>(T value, JsonTypeInfo<T> type, JsonWriterOptions options)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes, options);
        JsonSerializer.Serialize(json, value, type);
        return bytes.WrittenSpan;
    }
}
