using System.Runtime.InteropServices;

namespace PlatoonNode.Cli.Pages.Plots;

/// <summary>A long row of numbers in a page, where its bytes become base64. page.js reads it as a Float32Array.</summary>
internal sealed record Floats(byte[] Float32)
{
    public static Floats Of(IEnumerable<double> values) => Of(Array.ConvertAll([.. values], value => (float)value));

    public static Floats Of(float[] values) => new(MemoryMarshal.AsBytes(values.AsSpan()).ToArray());
}
