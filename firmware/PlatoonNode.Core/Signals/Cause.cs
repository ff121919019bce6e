namespace PlatoonNode.Core.Signals
{
    /// <summary>Why a car is in its mode, by its code in a beacon. <see cref="Conditions"/> gives the precedence, and the table of modes gives each one's mode and what clears it.</summary>
    internal enum Cause
    {
        None = 0,
        NeighbourSilent = 1,
        FormationSplit = 2,
        AheadSilent = 3,
        NothingToFollow = 4,
        StationLost = 5,
        BatteryLow = 6,
        RangeFault = 7,
        RangeJumped = 8,
        EncoderFault = 9,
        NotArmed = 10,
        StopRelayed = 11,
        StopCommand = 12,
        StopButton = 13,
        LawFault = 14,
        LineLost = 15,

        // No node gives these two. They are how the desktop names causes 3 and 4 in a car whose Role calls for them.
        SplitOff = 16,
        Left = 17,
    }
}
