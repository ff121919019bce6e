namespace PlatoonNode.Core.Signals
{
    /// <summary>Why a car is in its mode, by its code in a beacon. A later cause takes precedence. The table of modes gives each one's mode and what clears it.</summary>
    internal enum Cause
    {
        None = 0,
        NeighbourSilent = 1,
        FormationSplit = 2,
        AheadSilent = 3,
        SplitOff = 4,
        NothingToFollow = 5,
        Left = 6,
        StationLost = 7,
        BatteryLow = 8,
        RangeFault = 9,
        RangeJumped = 10,
        EncoderFault = 11,
        LawFault = 12,
        PlaceLost = 13,
        LineLost = 14,
        NotArmed = 15,
        StopRelayed = 16,
        StopCommand = 17,
        StopButton = 18,
    }
}
