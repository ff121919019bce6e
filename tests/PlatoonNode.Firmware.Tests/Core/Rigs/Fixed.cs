using nanoFramework.TestFramework;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Tests.Rigs
{
    /// <summary>Lets a test state its quantities in metres and seconds.</summary>
    internal static class Fixed
    {
        public static int Q(double value) => (int)(value * Q16.One);

        public static void AssertNear(double expected, long actualQ16, double tolerance = 0.001)
        {
            double actual = (double)actualQ16 / Q16.One;
            if (actual < expected - tolerance || actual > expected + tolerance)
            {
                Assert.AreEqual(expected, actual, "Not within " + tolerance + ".");
            }
        }
    }
}
