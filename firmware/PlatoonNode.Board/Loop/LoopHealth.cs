using System;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Loop
{
    /// <summary>How the loop has kept time since boot. Its report commands nothing, and is not authenticated.</summary>
    internal sealed class LoopHealth
    {
        // 'H', version, car, 1; then the seven counters in the order below, 32 bits each, low byte first.
        public const int ReportSize = 32;
        private const byte Magic = (byte)'H';
        private const byte Version = 1;

        public int Ticks;

        /// <summary>Ticks whose work ran past the next deadline.</summary>
        public int Overruns;

        public int WorkUs;

        public int WorstWorkUs;

        public int LateUs;

        public int WorstLateUs;

        public int SendFailures;

        public void RecordStart(int lateUs)
        {
            Ticks++;
            LateUs = lateUs;
            if (lateUs > WorstLateUs)
            {
                WorstLateUs = lateUs;
            }
        }

        public void RecordWork(int workUs)
        {
            WorkUs = workUs;
            if (workUs > WorstWorkUs)
            {
                WorstWorkUs = workUs;
            }
        }

        public void WriteReport(byte[] report, int car)
        {
            report[0] = Magic;
            report[1] = Version;
            report[2] = (byte)car;
            report[3] = 1;
            Packet.WriteInt32(report, 4, Ticks);
            Packet.WriteInt32(report, 8, Overruns);
            Packet.WriteInt32(report, 12, WorkUs);
            Packet.WriteInt32(report, 16, WorstWorkUs);
            Packet.WriteInt32(report, 20, LateUs);
            Packet.WriteInt32(report, 24, WorstLateUs);
            Packet.WriteInt32(report, 28, SendFailures);
        }

        /// <summary>Takes over a report's counters and gives its car. Anything else, a later version too, gives -1 and changes nothing.</summary>
        public int ReadReport(byte[] report, int length)
        {
            if (length != ReportSize || report[0] != Magic || report[1] != Version)
            {
                return -1;
            }

            Ticks = BitConverter.ToInt32(report, 4);
            Overruns = BitConverter.ToInt32(report, 8);
            WorkUs = BitConverter.ToInt32(report, 12);
            WorstWorkUs = BitConverter.ToInt32(report, 16);
            LateUs = BitConverter.ToInt32(report, 20);
            WorstLateUs = BitConverter.ToInt32(report, 24);
            SendFailures = BitConverter.ToInt32(report, 28);
            return report[2];
        }
    }
}
