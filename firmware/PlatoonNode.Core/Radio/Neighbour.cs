using System;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Radio
{
    /// <summary>
    /// A row of the <see cref="NeighbourTable"/>: one car, as its newest beacon had it. Three other parts each keep a few columns of their own here,
    /// since a second table would cost every tick a look-up.
    /// </summary>
    internal sealed class Neighbour
    {
        public readonly int Id;

        /// <summary>How this car's beacons begin: see <see cref="Packet.Opening"/>.</summary>
        public readonly long Opening;

        /// <summary>False for the car ahead where it is heard only to correct odometry.</summary>
        public readonly bool InLaw;

        /// <summary>One over its lag, which turns its command into a jerk; or 0.</summary>
        public readonly int PerLagQ16;

        /// <summary>The next in the table, or <see cref="NeighbourTable.None"/>.</summary>
        public readonly Neighbour Next;

        // The beacon's state, which nothing but a newer beacon changes.

        /// <summary>The platoon time of the state.</summary>
        public long SampleUs;

        public int PositionQ16;

        public long SpeedQ16;

        public long AccelQ16;

        /// <summary>What its wheel has counted, modulo 256 m. It is read only of the car ahead of a scale car.</summary>
        public int OdometerQ8;

        /// <summary>What it is about to do. It is read only where <see cref="NodeConfig.SharesCommands"/> holds.</summary>
        public long CommandQ16;

        /// <summary>The errors of its gap and of all those ahead of it, summed. The last value stands while its beacons have no room for one.</summary>
        public long ErrorSumQ16;

        public Exclusion Excluded;

        // The neighbourhood's columns: the state brought from its time to this tick. They are kept up only while the state is fresh.

        public long SpeedNowQ16;

        /// <summary>(p_j + D_j) − (p_i + D_i), less the shift. It is zero when both cars are in place.</summary>
        public long LeadQ16;

        /// <summary>That car's term of ε_p. It is kept only where <see cref="NodeConfig.SumsGaps"/> holds.</summary>
        public long PositionErrorQ16;

        // The spacing reference's columns.

        /// <summary>How much farther ahead it should be than in the provisioned formation, and the first two derivatives of that.</summary>
        public int ShiftQ16;

        public long ShiftRateQ16;

        public long ShiftAccelQ16;

        /// <summary>The shift when the last manoeuvre began, and all that the manoeuvre adds to it.</summary>
        public int FirstShiftQ16;

        public long MoveQ16;

        /// <summary>The headways of the gaps between that car and this one, summed: the paper's (i − j)·h.</summary>
        public long HeadwayQ16;

        /// <summary>How much longer that is than in the provisioned formation: now, when the last manoeuvre began, and all that it adds.</summary>
        public long HeadwayShiftQ16;

        public long FirstHeadwayShiftQ16;

        public long HeadwayMoveQ16;

        // The platoon clock's column.

        /// <summary>When this car was last heard claiming a platoon time far from ours.</summary>
        public long DissentUs;

        private readonly Exclusion _always;
        private readonly bool _sharesCommand;
        private readonly bool _sumsGaps;
        private readonly bool _readsEcho;
        private readonly bool _witnesses;

        // Its beacon from the echo on, which is decoded only when it is needed.
        private long _echo;

        // The last beacon that named another formation than this car's, and the last before it that did not.
        private long _differedUs;
        private long _agreedUs;

        /// <summary>Stands for no car. It is never heard, since no packet opens with an odd number.</summary>
        public Neighbour()
        {
            Id = -1;
            Opening = 1;
            Next = this;
        }

        /// <summary>The car that has this index in the table. The law's neighbours come first, and then the car ahead.</summary>
        public Neighbour(NodeConfig config, int index, long headwayQ16, Neighbour next)
        {
            InLaw = index < config.Neighbours.Length;
            Id = InLaw ? config.Neighbours[index] : config.Id - 1;
            Opening = Packet.Opening(config.PlatoonId, Id);
            HeadwayQ16 = headwayQ16;
            Next = next;
            _always = InLaw ? Exclusion.None : Exclusion.NotInLaw;
            _sharesCommand = config.SharesCommands();
            _sumsGaps = config.SumsGaps && Id != 0;
            _readsEcho = _sumsGaps || (config.LapQ16 != 0 && Id == config.Id - 1);
            _witnesses = config.Actuator == Actuator.Duty && Id == config.Id - 1;
            if (index < config.NeighbourLagsQ16.Length && config.NeighbourLagsQ16[index] != 0)
            {
                PerLagQ16 = (int)Q16.DivideSaturating(Q16.One, Q16.AtLeast(config.NeighbourLagsQ16[index], Q16.One / 1024));
            }
        }

        /// <summary>Decodes a beacon that is authentic, and newer than the last.</summary>
        public void Take(byte[] beacon, long sampleUs)
        {
            SampleUs = sampleUs;
            PositionQ16 = BitConverter.ToInt32(beacon, Packet.PositionAt);
            SpeedQ16 = BitConverter.ToInt32(beacon, Packet.SpeedAt);
            AccelQ16 = BitConverter.ToInt32(beacon, Packet.AccelAt);
            if (_witnesses)
            {
                OdometerQ8 = BitConverter.ToUInt16(beacon, Packet.OdometerAt);
            }

            if (_sharesCommand)
            {
                CommandQ16 = BitConverter.ToInt16(beacon, Packet.CommandAt) << 8;
            }

            if (_readsEcho)
            {
                _echo = BitConverter.ToInt64(beacon, Packet.EchoCarAt);
                if (_sumsGaps && (beacon[Packet.FlagsAt] & Packet.ErrorSumFlag) != 0)
                {
                    ErrorSumQ16 = (_echo >> (8 * (Packet.ErrorSumAt - Packet.EchoCarAt))) * Packet.ErrorSumStepQ16;
                }
            }

            Excluded = (Exclusion)(beacon[Packet.FlagsAt] & Packet.SplitFlag) | _always;
        }

        /// <summary>
        /// Cars do not all get an order in the same tick. But one that stays in another formation for a timeout is out of this one, and is
        /// no longer heard. So this car follows by range, and cannot be armed.
        /// </summary>
        public void TakeFromOtherFormation(byte[] beacon, long sampleUs, long timeoutUs)
        {
            if (_differedUs != SampleUs)
            {
                _agreedUs = SampleUs;
            }

            if (sampleUs - _agreedUs > timeoutUs)
            {
                Excluded |= Exclusion.Split;
                return;
            }

            _differedUs = sampleUs;
            Take(beacon, sampleUs);
        }

        /// <summary>Where the car ahead on a track says that its tail is, or 0 if its beacon does not say.</summary>
        public int Tail()
        {
            return (_echo & 0xFFFF) == Packet.Nobody ? (int)(_echo >> 16) & Packet.TailMask : 0;
        }

        /// <summary>Makes it as if last heard at the given time, long ago.</summary>
        public void Forget(long longAgoUs)
        {
            SampleUs = longAgoUs;
        }
    }
}
