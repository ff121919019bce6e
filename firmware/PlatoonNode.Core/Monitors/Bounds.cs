using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>What the guard may count on. An estimate is a best guess, and these err only on the safe side.</summary>
    internal abstract class Bounds
    {
        /// <summary>The guard's arithmetic holds up to this speed.</summary>
        protected const long FastestQ16 = 1023L * Q16.One;

        /// <summary>To where the car ahead was when it was last known. It does not reverse, so this stays true however old it is.</summary>
        public long GapQ16;

        /// <summary>What the range sensor made of its speed then. The guard's table allows for how late that is.</summary>
        public long AheadSpeedQ16;

        /// <summary>This car will be no faster when a command that is given now takes effect.</summary>
        public long SpeedQ16;

        /// <summary>The last sample was farther than the car ahead is known to be, and did not count.</summary>
        public bool Doubted;

        /// <summary>The readings may be too far by this much more than the guard's margin allows for, so it is taken off them.</summary>
        public long ExcessQ16;

        /// <summary>Brings the three bounds to this tick.</summary>
        public abstract void Update();

        /// <summary>Takes the sample that the gap tracker has just been given. Returns the conditions that the sensor is in.</summary>
        public virtual int Take(bool armed)
        {
            return 0;
        }

        /// <summary>The radio says that the car ahead is at least that far. It bears a reading out, and never stands in for one.</summary>
        public virtual void Witness(long gapQ16)
        {
        }

        /// <summary>A witness from a source that the range sensor has had no say in. It can also show that the readings are sound after all.</summary>
        public virtual void Vouch(long gapQ16)
        {
        }

        /// <summary>A witness has shown that the readings are too far by no more than this.</summary>
        public virtual void Acquit(long errorQ16)
        {
        }

        /// <summary>Goes by the last sample from now on, unless that would take more than <paramref name="mostQ16"/> off the readings.</summary>
        public virtual bool Accept(long mostQ16)
        {
            return true;
        }

        /// <summary>How far the car may still drive if it neither sees nor hears the car ahead again.</summary>
        public virtual long FreeRoadQ16()
        {
            return 0;
        }
    }
}
