using System;

namespace PlatoonNode.Core.Signals
{
    /// <summary>The reasons to refuse an order to arm. All that apply are reported together.</summary>
    [Flags]
    internal enum ArmingChecks
    {
        None = 0,

        /// <summary>The gains fail Theorem 2.</summary>
        UnstableGains = 1,

        /// <summary>The car has not got platoon time yet.</summary>
        NoClock = 2,

        NeighbourSilent = 4,

        /// <summary>The range sensor is silent or stuck.</summary>
        NoRange = 8,

        BatteryLow = 16,

        /// <summary>An emergency stop is latched, or was released less than a second ago.</summary>
        EmergencyStop = 32,

        /// <summary>The leader has no recent order for its speed.</summary>
        NoSpeedOrder = 64,

        /// <summary>The estimates have not had time to settle since boot.</summary>
        Settling = 128,

        /// <summary>No node gives this. In a log or a recording of release 0.2.0, it tells of a neighbour whose beacons lacked a command.</summary>
        NoCommand = 256,

        /// <summary>On a track, the line sensor sees no line.</summary>
        NoLine = 512,

        /// <summary>On a track, the ground station has not said where the car stands.</summary>
        NotPlaced = 1024,
    }
}
