using System;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Radio
{
    /// <summary>Why a car that is heard has no part in ε.</summary>
    [Flags]
    internal enum Exclusion
    {
        None = 0,

        /// <summary>It is the car ahead, and is heard only to correct odometry.</summary>
        NotInLaw = 1,

        /// <summary>It is not in formation with the leader, or has been in another formation than this car's for a timeout.</summary>
        Split = Packet.SplitFlag,
    }
}
