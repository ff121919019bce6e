namespace PlatoonNode.Board.Tests.Fakes
{
    /// <summary>The 74HC4538 holds for 0.7 × R × C, taken to within 10 %, with a 1 % resistor and a 1 µF capacitor of 5 %.</summary>
    internal sealed class CutOffTimer
    {
        private long _triggeredUs = long.MinValue / 2;

        public int Kilohms { get; set; } = 140;

        /// <summary>
        /// After a trigger the timer ignores others for this long. The 74HC4538 only has to empty its capacitor, for which this is
        /// an allowance and not a figure from its data sheet.
        /// </summary>
        public long DeafUs { get; set; } = 2000;

        public double ShortestUs => 700 * Kilohms * 0.90 * 0.99 * 0.95;

        public double LongestUs => 700 * Kilohms * 1.10 * 1.01 * 1.05;

        public void Trigger(long nowUs) => _triggeredUs = nowUs - _triggeredUs < DeafUs ? _triggeredUs : nowUs;

        /// <summary>With its parts at their shortest time.</summary>
        public bool Holds(long nowUs) => nowUs - _triggeredUs < ShortestUs;
    }
}
