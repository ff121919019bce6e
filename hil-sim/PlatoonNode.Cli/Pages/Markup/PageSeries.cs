using System.Buffers.Binary;
using System.Text.Json;

namespace PlatoonNode.Cli.Pages.Markup;

/// <summary>A long row of numbers in a page's data, as base64 of little-endian 32-bit floats. <c>Page.floats</c> reads it.</summary>
internal static class PageSeries
{
    public static void Floats(this Utf8JsonWriter json, string name, int count, Func<int, float> value)
    {
        byte[] bytes = new byte[count * sizeof(float)];
        for (int i = 0; i < count; i++)
        {
            BinaryPrimitives.WriteSingleLittleEndian(bytes.AsSpan(i * sizeof(float)), value(i));
        }

        json.WriteBase64String(name, bytes);
    }
}
