using System;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Radio
{
    /// <summary>What a command asks. A packet carries one; a tick may gather several.</summary>
    [Flags]
    internal enum Order
    {
        None = 0,

        /// <summary>Arm, or resume after a latched controlled stop, if every check passes.</summary>
        Arm = 1,

        /// <summary>At rest: switch the motor off and release an emergency stop.</summary>
        Disarm = 2,

        /// <summary>Emergency stop.</summary>
        Stop = 4,

        /// <summary>The leader's speed and acceleration. It is also the station's sign of life.</summary>
        Speed = 8,

        /// <summary>Not a command: another car's beacon told of an emergency stop.</summary>
        Alarm = 16,

        /// <summary>Where on its track the car stands. The position is in the field of the speed, and its doubt in that of the acceleration.</summary>
        Place = 32,

        /// <summary>This car's part of a new formation: see <see cref="FormationOrder"/>.</summary>
        Formation = 64,

        /// <summary>An acceleration for an external car. The field of the speed has the seconds for which it is good.</summary>
        Accel = 128,
    }

    /// <summary>What the radio has asked of this car.</summary>
    internal sealed class Orders
    {
        /// <summary>The position in an order from a station that cannot tell where the car stands.</summary>
        public const int Nowhere = -Q16.Max;

        /// <summary>The station has not heard the last car since its last order.</summary>
        public const int NoNews = -1;

        /// <summary>The last car was armed without its place, so nothing is known of where it is.</summary>
        public const int Unwitnessed = -2;

        /// <summary>However long the station says, no acceleration is obeyed for longer than this after it was stamped.</summary>
        public const int LongestCommandUs = 250 * Time.MillisecondUs;

        /// <summary>The last one that had a new epoch.</summary>
        public readonly FormationOrder Formation = new FormationOrder();

        /// <summary>Received in this tick and not yet carried out.</summary>
        public Order Pending;

        /// <summary>The epoch of the formation that the car has taken up, as the bits that it has in a beacon.</summary>
        public int EpochBits;

        public long SpeedQ16;

        public long AccelQ16;

        /// <summary>On a track, the last car's tail as its beacon has it, or its odometer with a doubt of 0 if it is lost, or one of the two codes above.</summary>
        public int Tail;

        /// <summary>The low 32 bits of that beacon's platoon time.</summary>
        public int TailUs;

        /// <summary>When those came, by the <see cref="Schedule"/>.</summary>
        public long SpeedHeardUs = Schedule.LongAgoUs;

        public int PlaceQ16;

        public int PlaceDoubtQ16;

        /// <summary>The last acceleration that was ordered, and the time by the <see cref="Schedule"/> from which it is late.</summary>
        public long CommandQ16;

        public long CommandUntilUs;

        private readonly Schedule _schedule;

        public Orders(Schedule schedule)
        {
            _schedule = schedule;
        }

        /// <summary>Decodes a command that is authentic, and newer than the last. A formation that is repeated changes nothing.</summary>
        public void Take(Order order, byte[] packet, long ageUs)
        {
            if (order == Order.Speed)
            {
                SpeedQ16 = BitConverter.ToInt32(packet, Packet.SpeedAt);
                AccelQ16 = BitConverter.ToInt32(packet, Packet.AccelAt);
                Tail = BitConverter.ToInt32(packet, Packet.LastTailAt);
                TailUs = Tail > 0 ? BitConverter.ToInt32(packet, Packet.LastTailTimeAt) : 0;
                SpeedHeardUs = _schedule.NowUs;
            }
            else if (order == Order.Accel)
            {
                long goodUs = BitConverter.ToInt32(packet, Packet.SpeedAt) * (long)Time.SecondUs / Q16.One;
                CommandQ16 = BitConverter.ToInt32(packet, Packet.AccelAt);
                CommandUntilUs = _schedule.NowUs + Q16.AtMost(goodUs, LongestCommandUs) - Q16.AtLeast(ageUs, 0);
            }
            else if (order != Order.Formation)
            {
                Pending |= order;
                if (order == Order.Place)
                {
                    PlaceQ16 = BitConverter.ToInt32(packet, Packet.SpeedAt);
                    PlaceDoubtQ16 = BitConverter.ToInt32(packet, Packet.AccelAt);
                }
            }
            else if (Formation.Read(packet, ageUs))
            {
                Pending |= order;
            }
        }

        public void TakeAlarm()
        {
            Pending |= Order.Alarm;
        }

        /// <summary>What is pending is being carried out. The next beacon carries the epoch, and so confirms a new formation.</summary>
        public void Acknowledge()
        {
            Pending = Order.None;
            EpochBits = Formation.Epoch << Packet.EpochShift;
        }
    }
}
