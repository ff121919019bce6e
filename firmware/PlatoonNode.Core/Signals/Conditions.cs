namespace PlatoonNode.Core.Signals
{
    /// <summary>Each <see cref="Cause"/> as a bit, since several can hold at once.</summary>
    internal static class Conditions
    {
        public const int NeighbourSilent = 1 << (int)Cause.NeighbourSilent;
        public const int FormationSplit = 1 << (int)Cause.FormationSplit;
        public const int AheadSilent = 1 << (int)Cause.AheadSilent;
        public const int SplitOff = 1 << (int)Cause.SplitOff;
        public const int NothingToFollow = 1 << (int)Cause.NothingToFollow;
        public const int Left = 1 << (int)Cause.Left;
        public const int StationLost = 1 << (int)Cause.StationLost;
        public const int BatteryLow = 1 << (int)Cause.BatteryLow;
        public const int RangeFault = 1 << (int)Cause.RangeFault;
        public const int RangeJumped = 1 << (int)Cause.RangeJumped;
        public const int EncoderFault = 1 << (int)Cause.EncoderFault;
        public const int LawFault = 1 << (int)Cause.LawFault;
        public const int PlaceLost = 1 << (int)Cause.PlaceLost;
        public const int LineLost = 1 << (int)Cause.LineLost;
        public const int NotArmed = 1 << (int)Cause.NotArmed;
        public const int StopRelayed = 1 << (int)Cause.StopRelayed;
        public const int StopCommand = 1 << (int)Cause.StopCommand;
        public const int StopButton = 1 << (int)Cause.StopButton;

        private const int HalfBits = 10;

        private static readonly byte[] HighestBit = HighestBitOfEach();

        /// <summary>The cause of highest precedence among the bits.</summary>
        public static Cause Worst(int conditions)
        {
            return (Cause)(conditions < 1 << HalfBits ? HighestBit[conditions] : HalfBits + HighestBit[conditions >> HalfBits]);
        }

        private static byte[] HighestBitOfEach()
        {
            var highest = new byte[1 << HalfBits];
            for (int bits = 2; bits < highest.Length; bits++)
            {
                highest[bits] = (byte)(highest[bits / 2] + 1);
            }

            return highest;
        }
    }
}
