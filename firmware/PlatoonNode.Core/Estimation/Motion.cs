using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>What a car believes of its own motion in this tick, from the sensors that it has. Speed and acceleration always fit 32 bits.</summary>
    internal abstract class Motion
    {
        /// <summary>Slower than this, the laws and the tracker take the car to be parked.</summary>
        public const int RestSpeedQ16 = Q16.One / 32;

        /// <summary>A battery that has suddenly lost one part in this many has dipped, and may come back at any moment.</summary>
        public const int DipParts = 5;

        /// <summary>p_i + D_i, without headways. It wraps.</summary>
        public int PositionQ16;

        public long SpeedQ16;

        /// <summary>For a car driven by duty, what it will be one dead time from now.</summary>
        public long AccelQ16;

        /// <summary>Since the last tick.</summary>
        public long TravelledQ16;

        /// <summary>A scale car's encoder counts since its boot, times their stated size. No model, trim or other car has a say in it.</summary>
        public long CountedQ32;

        /// <summary>Takes the readings of the first tick as the origin.</summary>
        public abstract void Start(Readings readings);

        /// <summary>Returns the <see cref="Conditions"/> that the sensors are in.</summary>
        public abstract int Update(Readings readings, bool armed);

        /// <summary>The car is being armed, from a disarmed state or after a stop.</summary>
        public virtual void Engage(bool wasArmed)
        {
        }

        /// <summary>The battery has dipped. What makes up for that now is a surge when it comes back, so only the least dip is made up for.</summary>
        public virtual void ExpectFullPower()
        {
        }

        /// <summary>Corrects the position, by what the car ahead or the ground station shows of it.</summary>
        public void Shift(long distanceQ16)
        {
            PositionQ16 += (int)distanceQ16;
        }
    }
}
