using System.Text.Json;
using System.Text.Json.Serialization;

namespace PlatoonNode.Sim.Records.Stored;

/// <summary>The word that files have for each value of an enum, whatever the code calls it.</summary>
internal sealed class Spelling<T>(params (T Value, string Word)[] words)
    where T : struct, Enum
{
    public string Of(T value) => words[CodeOf(value)].Word;

    /// <exception cref="JsonException">No value has that word.</exception>
    public T Parse(string? word) => ValueOf(Array.FindIndex(words, one => one.Word == word)) ?? throw new JsonException($"\"{word}\" is not a known word");

    /// <summary>The value's place in the list, which is what a binary file holds.</summary>
    public int CodeOf(T value)
    {
        for (int code = 0; code < words.Length; code++)
        {
            if (EqualityComparer<T>.Default.Equals(words[code].Value, value))
            {
                return code;
            }
        }

        throw new ArgumentOutOfRangeException(nameof(value), value, "Give it a word at the end of its list in Spellings.");
    }

    public T? ValueOf(int code) => (uint)code < words.Length ? words[code].Value : null;

    public JsonConverter<T> Converter() => new WordConverter(this);

    private sealed class WordConverter(Spelling<T> spelling) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => spelling.Parse(reader.GetString());

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(spelling.Of(value));
    }
}
