using System;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>Why the tracked gap may not be the gap to the car ahead. They share one word, so that an ordinary tick tests them all at once.</summary>
    [Flags]
    internal enum TrackStatus
    {
        Sound = 0,

        /// <summary>The track has started anew, and has not yet been held against the witness.</summary>
        NewTrack = 1,

        /// <summary>The track began in front of an older one.</summary>
        Hiding = 2,

        /// <summary>What is in sight is nearer than the car ahead can be.</summary>
        Obstacle = 4,
    }
}
