// The board's fake counter compiles this file for nanoCLR too, so it keeps to C# 9 and uses no other type.
#pragma warning disable IDE0161
namespace PlatoonNode.Sim.Vehicles
{
    /// <summary>
    /// An encoder on nanoFramework's GpioPulseCounter with the polarity Both. A cycle of the encoder has four quarters, and going
    /// forwards A rises, B rises, A falls and B falls. Either kind of encoder gives two counts a cycle.
    /// With two channels the counts of steady forward motion are 0, −1, 0, 1, 2, 1, 2, 3, 4, and a wheel that rocks on an edge of A
    /// counts on and on. With one channel every edge of A counts up, whichever way the wheel turns.
    /// </summary>
    internal sealed class PulseCounterModel
    {
        public const int QuartersPerCount = 2;

        private const int QuartersPerCycle = 4;

        private readonly bool _hasB;

        /// <summary>The count starts at 0, in whichever quarter the wheel stands.</summary>
        public PulseCounterModel(int channels, long quarter)
        {
            _hasB = channels == 2;
            Quarter = quarter;
        }

        public long Count { get; private set; }

        /// <summary>Where the wheel stands. Both lines are low in quarter 0.</summary>
        public long Quarter { get; private set; }

        /// <summary>Turns the wheel straight to a quarter, forwards or backwards, and counts every edge on the way.</summary>
        public void TurnTo(long quarter)
        {
            int direction = quarter > Quarter ? 1 : -1;
            long cycles = (quarter - Quarter) / QuartersPerCycle;
            Count += 2 * (_hasB ? cycles : cycles * direction);
            Quarter += cycles * QuartersPerCycle;
            while (Quarter != quarter)
            {
                Count += CountOfEdge(Quarter, Quarter + direction);
                Quarter += direction;
            }
        }

        private static bool IsAHigh(long quarter) => ((quarter + 1) & 2) != 0;

        private static bool IsBHigh(long quarter) => (quarter & 2) != 0;

        /// <summary>
        /// The native driver's table: A's edges count up, B counts up as it rises and down as it falls, and a low level on the other line inverts.
        /// </summary>
        private int CountOfEdge(long from, long to)
        {
            if (IsAHigh(from) != IsAHigh(to))
            {
                return !_hasB || IsBHigh(to) ? 1 : -1;
            }

            if (!_hasB)
            {
                return 0;
            }

            return IsBHigh(to) == IsAHigh(to) ? 1 : -1;
        }
    }
}
