namespace PlatoonNode.Core.Powertrains
{
    /// <summary>Turns an acceleration that has passed the guard into what the actuator takes: a duty, a torque, or the acceleration itself.</summary>
    internal abstract class Powertrain
    {
        /// <summary>A disarmed scale car has its motor off. A road car brakes to rest even then.</summary>
        public readonly bool SwitchesOff;

        /// <summary>The car is parked, and so does not get what is asked.</summary>
        public bool Holding;

        protected Powertrain(bool switchesOff)
        {
            SwitchesOff = switchesOff;
        }

        /// <summary>For a car that drives. Its acceleration must not exceed the ceiling.</summary>
        public abstract long DriveQ16(long commandQ16, long ceilingQ16);

        /// <summary>For a car that is to come to rest, and to stay there.</summary>
        public virtual long StopQ16(long commandQ16, long ceilingQ16)
        {
            return DriveQ16(commandQ16, ceilingQ16);
        }

        /// <summary>For a car that is switched off.</summary>
        public virtual long OffQ16()
        {
            return 0;
        }
    }
}
