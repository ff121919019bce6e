using PlatoonNode.Board.Devices;

namespace PlatoonNode.Board.Sensors
{
    /// <summary>One of ST's two sensors, which share an address and little else. Once made, it ranges by itself.</summary>
    internal abstract class RangeChip
    {
        /// <summary>What <see cref="FetchMm"/> gives if the chip does not answer.</summary>
        public const int TransferFailed = -1;

        // Either chip boots in 1.2 ms. A sleep ends on a 10 ms edge, so a shorter one could end at once.
        protected const int PauseMs = 20;

        /// <summary>By its data sheet.</summary>
        public abstract int FarthestMm { get; }

        public static SetupException Refusal(string problem) =>
            new SetupException("the range sensor " + problem + ". Check its wiring, then switch off and on.");

        /// <summary>The newest range from the chip's face, or what the core takes for a clear road or for no sample. It never waits.</summary>
        public abstract int FetchMm();
    }
}
