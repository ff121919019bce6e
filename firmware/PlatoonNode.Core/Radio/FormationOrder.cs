using System;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Radio
{
    /// <summary>
    /// One car's part of a formation, and when to move to it. It is a state and not a step, so it is safe to repeat,
    /// and is all that a car needs after a reboot. Changed headways do not fit into its packet. They go before it in another
    /// of the same layout, and a tag ties the two together.
    /// </summary>
    internal sealed class FormationOrder
    {
        public const int Epochs = 8;
        public const int MostShifts = 6;

        private const int RoleShift = 3;
        private const int EpochAt = 15;        // u8: epoch·32 + role·8 + the epoch before
        private const int WaitAt = 16;         // i32 µs
        private const int DurationAt = 20;     // i32 ms
        private const int GapAt = 24;          // i32 Q16 m
        private const int ShiftsAt = 28;       // six i32 Q16 m
        private const int TagAt = 52;          // u16
        private const int PartAt = 54;         // u8: 1 if the gap and the shifts are headways, in Q16 s

        /// <summary>For each neighbour but the car ahead, in their order: how much farther ahead it is than in the provisioned formation.</summary>
        public readonly int[] ShiftsQ16 = new int[MostShifts];

        /// <summary>The same for the headways of the gaps up to each of those neighbours, and then for this car's own: how much longer they are.</summary>
        public readonly int[] HeadwaysQ16 = new int[MostShifts + 1];

        /// <summary>Names those headways. It is 0 where they are the provisioned ones, which need no packet.</summary>
        public int Tag;

        /// <summary>For the station: the packet to write is that of the headways.</summary>
        public bool WritesHeadways;

        /// <summary>Names the formation. The provisioned one is 0.</summary>
        public int Epoch;

        /// <summary>The formation that the move starts from.</summary>
        public int EpochBefore;

        public Role Role;

        /// <summary>From the order's stamp to the start of the move, or from the tick that read it. It is negative if that has passed.</summary>
        public long WaitUs;

        public int DurationMs;

        public int GapQ16;

        /// <summary>The car had the formation that the move starts from.</summary>
        public bool FollowsOn;

        private int _heardTag;

        /// <summary>Returns whether the packet completes an order with a new epoch.</summary>
        public bool Read(byte[] packet, long ageUs)
        {
            int epoch = packet[EpochAt] >> Packet.EpochShift;
            if (epoch == Epoch)
            {
                return false;
            }

            int tag = BitConverter.ToUInt16(packet, TagAt);
            if (packet[PartAt] != 0)
            {
                _heardTag = tag;
                HeadwaysQ16[MostShifts] = ReadPlaces(packet, HeadwaysQ16);
                return false;
            }

            if (tag != 0 && tag != _heardTag)
            {
                return false;
            }

            Tag = tag;
            EpochBefore = packet[EpochAt] % Epochs;
            FollowsOn = EpochBefore == Epoch;
            Epoch = epoch;
            Role = (Role)((packet[EpochAt] >> RoleShift) & Packet.RoleMask);
            WaitUs = BitConverter.ToInt32(packet, WaitAt) - ageUs;
            DurationMs = BitConverter.ToInt32(packet, DurationAt);
            GapQ16 = ReadPlaces(packet, ShiftsQ16);
            return true;
        }

        public void Write(byte[] packet)
        {
            packet[EpochAt] = (byte)((Epoch << Packet.EpochShift) | ((int)Role << RoleShift) | EpochBefore);
            Packet.WriteInt32(packet, WaitAt, (int)Q16.Saturate(WaitUs));
            Packet.WriteInt32(packet, DurationAt, DurationMs);
            Packet.WriteInt32(packet, GapAt, WritesHeadways ? HeadwaysQ16[MostShifts] : GapQ16);
            for (int i = 0; i < MostShifts; i++)
            {
                Packet.WriteInt32(packet, ShiftsAt + (4 * i), WritesHeadways ? HeadwaysQ16[i] : ShiftsQ16[i]);
            }

            Packet.WriteInt16(packet, TagAt, Tag);
            packet[PartAt] = (byte)(WritesHeadways ? 1 : 0);
        }

        /// <summary>Reads the neighbours' values, and returns the car's own.</summary>
        private static int ReadPlaces(byte[] packet, int[] valuesQ16)
        {
            for (int i = 0; i < MostShifts; i++)
            {
                valuesQ16[i] = BitConverter.ToInt32(packet, ShiftsAt + (4 * i));
            }

            return BitConverter.ToInt32(packet, GapAt);
        }
    }
}
