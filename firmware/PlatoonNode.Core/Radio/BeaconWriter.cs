using System;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Radio
{
    /// <summary>Fills in this car's beacon. Most fields are stored byte by byte: a call for each would cost a third more.</summary>
    internal sealed class BeaconWriter
    {
        private const int FarthestGapQ16 = (int)((long)short.MaxValue * Q16.One / 1000);
        private const int LargestErrorSum = (1 << 23) - 1;

        private readonly Outputs _outputs;
        private readonly ScheduledTask _task;
        private readonly Orders _orders;
        private readonly PlatoonClock _clock;
        private readonly PacketSeal _seal;
        private readonly Alarm _alarm;
        private readonly bool _sharesCommands;
        private readonly Neighbour _ahead;
        private readonly bool _sumsGaps;
        private readonly bool _fillsEcho;
        private int _sequence;
        private bool _broadcasts;
        private bool _hushed;
        private int _attention = Packet.Nobody;
        private ArmingChecks _failedChecks;
        private long _timeHigh;

        public BeaconWriter(NodeConfig config, Schedule schedule, PlatoonClock clock, PacketSeal seal, Orders orders, Neighbour ahead, Outputs outputs)
        {
            _outputs = outputs;
            _task = schedule.Beacon;
            _alarm = new Alarm(config.Id, schedule);
            _orders = orders;
            _clock = clock;
            _seal = seal;
            _sharesCommands = config.SharesCommands();
            _ahead = ahead;
            _sumsGaps = config.SumsGaps;
            _fillsEcho = _sumsGaps || config.LapQ16 != 0;
            Packet.WriteInt32(outputs.Beacon, Packet.HeaderAt, Packet.Header(Packet.BeaconKind, config.PlatoonId));
            Packet.WriteInt16(outputs.Beacon, Packet.CarAt, config.Id);
            Packet.WriteInt16(outputs.Beacon, Packet.AttentionAt, Packet.Nobody);
        }

        /// <summary>Ask once in each tick.</summary>
        public bool IsDue()
        {
            // An alarm does not wait for its turn, and does not move the other beacons out of theirs.
            if (_outputs.Mode == Mode.EmergencyStop || _alarm.Raised)
            {
                _broadcasts = _alarm.IsDue(_outputs.Cause);
            }

            return _outputs.BeaconDue = _task.RunsEachTick || _task.IsDue() || _broadcasts;
        }

        /// <summary>Where commands are shared, this comes before every <see cref="Write"/>.</summary>
        public void Share(long commandQ16)
        {
            WriteCommand(_outputs.Beacon, (commandQ16 + 128) >> 8);
        }

        /// <summary>Whether to keep the next beacon from the other cars, unless it has a question, an answer or an alarm for them.</summary>
        public void Hush(bool hushed)
        {
            _hushed = hushed;
            if (hushed)
            {
                _attention = Packet.StationOnly;
            }
        }

        public void Write(int positionQ16, int speedQ16, int accelQ16, int odometerQ8, int heard, long gapQ16, int batteryMv, int tail)
        {
            Outputs outputs = _outputs;
            byte[] beacon = outputs.Beacon;
            long nowUs = _clock.NowUs;
            if (nowUs - _clock.DueUs >= 0 || _alarm.Raised || _attention != Packet.Nobody)
            {
                CallAttention();
            }

            WriteTime(beacon, nowUs);
            WriteMotion(beacon, positionQ16, speedQ16, accelQ16);
            beacon[Packet.OdometerAt] = (byte)odometerQ8;
            beacon[Packet.OdometerAt + 1] = (byte)(odometerQ8 >> 8);
            beacon[Packet.SequenceAt] = (byte)_sequence;
            beacon[Packet.SequenceAt + 1] = (byte)(_sequence >> 8);
            beacon[Packet.HeardAt] = (byte)heard;
            beacon[Packet.FlagsAt] = (byte)((outputs.Split ? Packet.SplitFlag : 0)
                | (_clock.Synced ? Packet.SyncedFlag : 0)
                | (outputs.Guarded ? Packet.GuardedFlag : 0)
                | (int)outputs.Role);
            beacon[Packet.CauseAt] = (byte)(_orders.EpochBits | (int)outputs.Cause);
            beacon[Packet.LineErrorAt] = (byte)outputs.LineErrorMm;
            if (outputs.FailedChecks != _failedChecks)
            {
                Packet.WriteInt16(beacon, Packet.ChecksAt, (int)(_failedChecks = outputs.FailedChecks));
            }

            if (_fillsEcho && BitConverter.ToUInt16(beacon, Packet.EchoCarAt) == Packet.Nobody)
            {
                beacon[Packet.TailAt] = (byte)tail;
                beacon[Packet.TailAt + 1] = (byte)(tail >> 8);
                beacon[Packet.TailAt + 2] = (byte)(tail >> 16);
                if (_sumsGaps)
                {
                    WriteErrorSum(beacon);
                }
            }

            WriteForStation(beacon, gapQ16, batteryMv);
            _seal.Sign(beacon);
            _sequence++;
        }

        private static void WriteMotion(byte[] beacon, int positionQ16, int speedQ16, int accelQ16)
        {
            beacon[Packet.PositionAt] = (byte)positionQ16;
            beacon[Packet.PositionAt + 1] = (byte)(positionQ16 >> 8);
            beacon[Packet.PositionAt + 2] = (byte)(positionQ16 >> 16);
            beacon[Packet.PositionAt + 3] = (byte)(positionQ16 >> 24);

            beacon[Packet.SpeedAt] = (byte)speedQ16;
            beacon[Packet.SpeedAt + 1] = (byte)(speedQ16 >> 8);
            beacon[Packet.SpeedAt + 2] = (byte)(speedQ16 >> 16);
            beacon[Packet.SpeedAt + 3] = (byte)(speedQ16 >> 24);

            beacon[Packet.AccelAt] = (byte)accelQ16;
            beacon[Packet.AccelAt + 1] = (byte)(accelQ16 >> 8);
            beacon[Packet.AccelAt + 2] = (byte)(accelQ16 >> 16);
            beacon[Packet.AccelAt + 3] = (byte)(accelQ16 >> 24);
        }

        private static void WriteCommand(byte[] beacon, long commandQ8)
        {
            if (commandQ8 > short.MaxValue || commandQ8 < -short.MaxValue)
            {
                commandQ8 = Q16.Clamp(commandQ8, -short.MaxValue, short.MaxValue);
            }

            beacon[Packet.CommandAt] = (byte)commandQ8;
            beacon[Packet.CommandAt + 1] = (byte)(commandQ8 >> 8);
        }

        /// <summary>As the tick before found it.</summary>
        private void WriteErrorSum(byte[] beacon)
        {
            long sum = Q16.Clamp((_ahead.PositionErrorQ16 + _ahead.ErrorSumQ16) / Packet.ErrorSumStepQ16, -LargestErrorSum, LargestErrorSum);
            beacon[Packet.ErrorSumAt] = (byte)sum;
            beacon[Packet.ErrorSumAt + 1] = (byte)(sum >> 8);
            beacon[Packet.ErrorSumAt + 2] = (byte)(sum >> 16);
            beacon[Packet.FlagsAt] |= Packet.ErrorSumFlag;
        }

        /// <summary>All but the lowest three bytes change only every 17 s.</summary>
        private void WriteTime(byte[] beacon, long nowUs)
        {
            if (nowUs >> 24 != _timeHigh)
            {
                _timeHigh = nowUs >> 24;
                beacon[Packet.TimeAt + 3] = (byte)_timeHigh;
                Packet.WriteInt32(beacon, Packet.TimeAt + 4, (int)(nowUs >> 32));
            }

            beacon[Packet.TimeAt] = (byte)nowUs;
            beacon[Packet.TimeAt + 1] = (byte)(nowUs >> 8);
            beacon[Packet.TimeAt + 2] = (byte)(nowUs >> 16);
        }

        /// <summary>The ground station can do with half the rate, so its numbers take turns.</summary>
        private void WriteForStation(byte[] beacon, long gapQ16, int batteryMv)
        {
            if ((_sequence & 1) == 0)
            {
                int gapMm = gapQ16 < FarthestGapQ16 ? (int)(gapQ16 * 1000 / Q16.One) : short.MaxValue;
                beacon[Packet.GapAt] = (byte)gapMm;
                beacon[Packet.GapAt + 1] = (byte)(gapMm >> 8);
            }
            else
            {
                if (!_sharesCommands)
                {
                    WriteCommand(beacon, _outputs.CommandQ16 >> 8);
                }

                beacon[Packet.BatteryAt] = (byte)batteryMv;
                beacon[Packet.BatteryAt + 1] = (byte)(batteryMv >> 8);
            }
        }

        /// <summary>
        /// A stopped car alarms its listeners in every beacon that asks no question. A broadcast comes before a question too,
        /// unless the car lacks platoon time, without which no one would believe it.
        /// </summary>
        private void CallAttention()
        {
            int asked = _clock.Exchange();
            _outputs.AlsoTo = _broadcasts && (asked == Packet.Nobody || _clock.Synced) ? Packet.Everyone : asked;
            _attention = _alarm.Raised && asked == Packet.Nobody ? Packet.Everyone : _outputs.AlsoTo;
            Packet.WriteInt16(_outputs.Beacon, Packet.AttentionAt, _attention);
            if (_hushed)
            {
                _hushed = false;
                if (_attention == Packet.Nobody && BitConverter.ToUInt16(_outputs.Beacon, Packet.EchoCarAt) == Packet.Nobody)
                {
                    _outputs.AlsoTo = _attention = Packet.StationOnly;
                }
            }
        }
    }
}
