namespace PlatoonNode.Core.Signals
{
    /// <summary>
    /// The layout of the four radio packets, as offsets. Each is <see cref="Size"/> bytes, little-endian.
    /// A field that a kind does not name is 0. docs/protocol.md says how they are used.
    /// </summary>
    internal static class Packet
    {
        public const int Size = 64;

        public const int Magic = 0x50;
        public const int Version = 2;
        public const int BeaconKind = 1;
        public const int CommandKind = 2;
        public const int LawKind = 3;
        public const int ObservationKind = 4;

        /// <summary>A datagram is one packet, or a beacon and then a law's packet or an observation.</summary>
        public const int LongestDatagram = 2 * Size;

        // Every kind.
        public const int HeaderAt = 0;         // u8 magic; u8 version·16 + kind; u16 platoon
        public const int CarAt = 4;            // u16: a beacon's sender, a command's addressee
        public const int TimeAt = 6;           // i64 µs: the platoon time of the sample, or the addressee's time of the order
        public const int SpeedAt = 18;         // i32 Q16 m/s
        public const int AccelAt = 22;         // i32 Q16 m/s²; a scale car's is one dead time ahead
        public const int TagAt = 56;           // the first 8 bytes of the HMAC-SHA256 of all before it; zeros with no key
        public const int TagSize = 8;

        // A beacon.
        public const int PositionAt = 14;      // i32 Q16 m, wrapping: p_i + D_i, so cars in place all send the same number
        public const int SequenceAt = 26;      // u16, wrapping; from 0 at each boot
        public const int FlagsAt = 28;         // u8: the flags below, and the car's Role
        public const int HeardAt = 29;         // u8: how many neighbours were usable
        public const int AttentionAt = 30;     // u16: the car asked for the time, Everyone for an alarm, or Nobody
        public const int EchoCarAt = 32;       // u16: the car whose question this answers, or Nobody
        public const int EchoTimeAt = 34;      // i64: the time in that question
        public const int TailAt = 34;          // on a track, in place of an answer: u16 the tail's place, u8 its doubt, both in 1/64 m; 0 is lost, 255 unbounded
        public const int ErrorSumAt = 37;      // with its flag, in place of an answer: i24 in 1/4,096 m, the errors of this gap and all ahead, summed
        public const int EchoHoldAt = 42;      // u16, in HoldUnitUs: from reading the question to this sample
        public const int GapAt = 44;           // i16 mm, at most 32,767; new in even sequence numbers
        public const int CommandAt = 46;       // i16 Q8 m/s², saturating; new in odd ones, and in all where a law feeds it forward
        public const int ChecksAt = 48;        // u16: the failed ArmingChecks
        public const int BatteryAt = 50;       // u16 mV; new in odd ones
        public const int CauseAt = 52;         // u8: the epoch of the car's formation, and its Cause
        public const int LineErrorAt = 53;     // i8 mm to the left of the line
        public const int OdometerAt = 54;      // u16 Q8 m, wrapping: a scale car's counts since its boot, times their stated size

        // A command.
        public const int OrderAt = 14;         // u8 Order
        public const int LastTailAt = 26;      // i32, in a speed order: the last car's tail as its beacon has it, its odometer if it is lost, or a code of Orders
        public const int LastTailTimeAt = 30;  // i32 µs: the low bits of that beacon's time

        // A law's packet, and an observation.
        public const int NumbersAt = 14;       // ten i32 Q16; ObservationWriter gives the order of an observation's

        public const int TailMask = 0xFFFFFF;
        public const int EpochMask = 0xE0;
        public const int EpochShift = 5;
        public const int CauseMask = 0x1F;
        public const int RoleMask = 0x03;

        public const int SplitFlag = 0x10;     // the sender is not in formation with the leader
        public const int SyncedFlag = 0x20;    // the sender's clock is platoon time
        public const int GuardedFlag = 0x40;
        public const int ErrorSumFlag = 0x80;

        public const int Nobody = 0xFFFF;
        public const int Everyone = 0xFFFE;

        /// <summary>Never on the air: it tells the host to keep a beacon from the other cars.</summary>
        public const int StationOnly = 0xFFFC;

        public const int HoldUnitUs = 128;
        public const int ErrorSumStepQ16 = 16;

        /// <summary>The first four bytes, as one number to compare.</summary>
        public static int Header(int kind, int platoonId)
        {
            return Magic | (((Version << 4) | kind) << 8) | (platoonId << 16);
        }

        /// <summary>A beacon's header and sender as one number to compare: its first eight bytes, with the last two shifted out.</summary>
        public static long Opening(int platoonId, int sender)
        {
            return ((long)sender << 48) | (((long)Header(BeaconKind, platoonId) << 16) & 0xFFFFFFFF0000);
        }

        public static void WriteInt16(byte[] packet, int at, int value)
        {
            packet[at] = (byte)value;
            packet[at + 1] = (byte)(value >> 8);
        }

        public static void WriteInt32(byte[] packet, int at, int value)
        {
            packet[at] = (byte)value;
            packet[at + 1] = (byte)(value >> 8);
            packet[at + 2] = (byte)(value >> 16);
            packet[at + 3] = (byte)(value >> 24);
        }

        public static void WriteInt64(byte[] packet, int at, long value)
        {
            WriteInt32(packet, at, (int)value);
            WriteInt32(packet, at + 4, (int)(value >> 32));
        }
    }
}
