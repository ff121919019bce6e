using System.Runtime.CompilerServices;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Model.Scenarios.Numbers;

/// <summary>Between the simulator's doubles and the firmware's integers.</summary>
internal static class Units
{
    public static long ToUs(double seconds) => (long)Math.Round(seconds * 1e6);

    public static double ToSeconds(long microseconds) => microseconds / 1e6;

    /// <summary>To nearest, saturating.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ToQ16(double value) => (int)Math.Clamp(Nearest(value * Q16.One), -Q16.Max, Q16.Max);

    /// <summary>To nearest, wrapping as positions do.</summary>
    public static int ToWrappedQ16(double value) => (int)Nearest(value * Q16.One);

    public static double FromQ16(long valueQ16) => valueQ16 * (1.0 / Q16.One);

    /// <summary>No simulated value comes near the range of a long, where the native conversion differs between processors.</summary>
    public static long Nearest(double value) => double.ConvertToIntegerNative<long>(Math.Round(value));
}
