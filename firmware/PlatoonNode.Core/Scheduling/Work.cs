using System;

namespace PlatoonNode.Core.Scheduling
{
    /// <summary>Costly work that comes in some ticks only, and cannot wait.</summary>
    [Flags]
    internal enum Work
    {
        None = 0,

        /// <summary>On a track, a range has to be turned into a gap along the line.</summary>
        RangeSample = 1,

        /// <summary>The gap tracker has believed a sample.</summary>
        GapCorrection = 2,

        /// <summary>The platoon's clock has asked the time, been answered, or been corrected.</summary>
        ClockExchange = 4,

        /// <summary>A car on a track has looked up its next leg.</summary>
        MapLookup = 8,
    }
}
