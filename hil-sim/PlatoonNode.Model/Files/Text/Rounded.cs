using System.Text.Json;
using System.Text.Json.Serialization;

namespace PlatoonNode.Model.Files.Text;

/// <summary>
/// A number that JSON gives to six decimals, as trace.csv does. JSON has no NaN or infinity, so those become null.
/// It is a class because the serialiser would be compiled anew for a struct, at every start.
/// </summary>
[JsonConverter(typeof(Converter))]
internal sealed record Rounded(double? Value)
{
    public static implicit operator Rounded(double? value) => new(value);

    internal sealed class Converter : JsonConverter<Rounded>
    {
        public override Rounded Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetDouble());

        public override void Write(Utf8JsonWriter writer, Rounded value, JsonSerializerOptions options)
        {
            Span<byte> text = stackalloc byte[32];
            int length = Decimals.Format(value.Value ?? double.NaN, text);
            writer.WriteRawValue(length > 0 ? text[..length] : "null"u8, skipInputValidation: true);
        }
    }
}
