using System.Buffers.Text;
using System.Runtime.CompilerServices;

namespace PlatoonNode.Model.Files.Text;

/// <summary>How every table and JSON file spells a number.</summary>
internal static class Decimals
{
    /// <summary>
    /// Six decimals with no trailing zeros, and nothing for what is not a finite number. Returns the length.
    /// This goes through integers, since formatting doubles would take most of a run's time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Format(double value, Span<byte> text)
    {
        int length = 0;
        if (!(Math.Abs(value) < 1e12))
        {
            return double.IsFinite(value) && Utf8Formatter.TryFormat(value, text, out length) ? length : 0;
        }

        ulong millionths = (ulong)Math.Round(Math.Abs(value) * 1e6);
        if (value < 0 && millionths != 0)
        {
            text[length++] = (byte)'-';
        }

        var (whole, fraction) = Math.DivRem(millionths, 1_000_000);
        Utf8Formatter.TryFormat(whole, text[length..], out int digits);
        length += digits;
        if (fraction != 0)
        {
            // The leading 1 keeps the fraction's zeros, and the point takes its place.
            Utf8Formatter.TryFormat((uint)fraction + 1_000_000, text[length..], out digits);
            text[length] = (byte)'.';
            length += digits;
            while (text[length - 1] == '0')
            {
                length--;
            }
        }

        return length;
    }
}
