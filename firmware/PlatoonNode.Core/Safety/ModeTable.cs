using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Safety
{
    /// <summary>What ends a cause, and so lets the car go back to a better mode.</summary>
    internal enum ClearCondition
    {
        /// <summary>By itself, once the cause has been gone for a second.</summary>
        Recovery,

        /// <summary>At once, when an order to join takes effect.</summary>
        Join,

        /// <summary>The cause latches until an order to arm passes every check.</summary>
        Arm,

        /// <summary>The cause latches until an order to disarm finds the car at rest.</summary>
        Disarm,
    }

    /// <summary>The one table of modes, by cause. Of the causes that hold, <see cref="Conditions.Worst"/> decides.</summary>
    internal sealed class ModeTable
    {
        private static readonly ModeTable[] Rows =
        {
            new ModeTable(Cause.None, Mode.Cooperative, ClearCondition.Recovery),
            new ModeTable(Cause.NeighbourSilent, Mode.Degraded, ClearCondition.Recovery),
            new ModeTable(Cause.FormationSplit, Mode.Degraded, ClearCondition.Recovery),
            new ModeTable(Cause.AheadSilent, Mode.RangeOnly, ClearCondition.Recovery),
            new ModeTable(Cause.SplitOff, Mode.RangeOnly, ClearCondition.Join),
            new ModeTable(Cause.NothingToFollow, Mode.ControlledStop, ClearCondition.Recovery),
            new ModeTable(Cause.Left, Mode.ControlledStop, ClearCondition.Join),
            new ModeTable(Cause.StationLost, Mode.ControlledStop, ClearCondition.Arm),
            new ModeTable(Cause.BatteryLow, Mode.ControlledStop, ClearCondition.Arm),
            new ModeTable(Cause.RangeFault, Mode.ControlledStop, ClearCondition.Recovery),
            new ModeTable(Cause.RangeJumped, Mode.ControlledStop, ClearCondition.Arm),
            new ModeTable(Cause.EncoderFault, Mode.ControlledStop, ClearCondition.Arm),
            new ModeTable(Cause.LawFault, Mode.ControlledStop, ClearCondition.Arm),
            new ModeTable(Cause.PlaceLost, Mode.ControlledStop, ClearCondition.Arm),
            new ModeTable(Cause.LineLost, Mode.ControlledStop, ClearCondition.Arm),
            new ModeTable(Cause.NotArmed, Mode.Disarmed, ClearCondition.Arm),
            new ModeTable(Cause.StopRelayed, Mode.EmergencyStop, ClearCondition.Disarm),
            new ModeTable(Cause.StopCommand, Mode.EmergencyStop, ClearCondition.Disarm),
            new ModeTable(Cause.StopButton, Mode.EmergencyStop, ClearCondition.Disarm),
        };

        public readonly Cause Cause;

        public readonly Mode Mode;

        public readonly ClearCondition ClearCondition;

        private ModeTable(Cause cause, Mode mode, ClearCondition clearCondition)
        {
            Cause = cause;
            Mode = mode;
            ClearCondition = clearCondition;
        }

        /// <summary>Only a person can end the cause.</summary>
        public bool Latches => ClearCondition >= ClearCondition.Arm;

        public static ModeTable Row(Cause cause)
        {
            return Rows[(int)cause];
        }

        /// <summary>The <see cref="Conditions"/> of every cause that this clears.</summary>
        public static int ConditionsWith(ClearCondition clearCondition)
        {
            int conditions = 0;
            for (int i = 0; i < Rows.Length; i++)
            {
                conditions |= Rows[i].ClearCondition == clearCondition ? 1 << i : 0;
            }

            return conditions;
        }
    }
}
