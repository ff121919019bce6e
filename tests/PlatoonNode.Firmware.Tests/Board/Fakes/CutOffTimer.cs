namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>The 74AHC123A holds for R × C, taken to within 10 %, with a 1 % resistor and a 1 µF capacitor of 5 %.</summary>
    internal static class CutOffTimer
    {
        public static double ShortestUs(int kilohms) => kilohms * 1000 * 0.90 * 0.99 * 0.95;

        public static double LongestUs(int kilohms) => kilohms * 1000 * 1.10 * 1.01 * 1.05;
    }
}
