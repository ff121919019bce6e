using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Control
{
    /// <summary>What decides a car's acceleration while it drives: the <see cref="Leader"/> or a <see cref="Follower"/>.</summary>
    internal abstract class Controller
    {
        /// <summary>Takes in what the radio has brought, in every tick. Returns the <see cref="Conditions"/> of what the car has to follow.</summary>
        public abstract int Update();

        /// <summary>The acceleration to ask for, in a mode that drives.</summary>
        public abstract long CommandQ16();

        /// <summary>Why this controller could not drive now.</summary>
        public abstract ArmingChecks FailedChecks();

        /// <summary>The track has a new speed limit. Returns the one that the guard is to enforce.</summary>
        public virtual long MeetSpeedLimit(long limitQ16)
        {
            return limitQ16;
        }

        /// <summary>The mode has changed.</summary>
        public virtual void Restart()
        {
        }

        public virtual void TakeFormation(FormationOrder order, bool disarmed)
        {
        }

        /// <summary>The ground station has said where on its track the car stands.</summary>
        public virtual void TakePlace(int positionQ16)
        {
        }
    }
}
