#nullable disable
using System;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Radio
{
    /// <summary>Sorts received bytes. The cheap tests come first, and nothing is believed before its tag is checked.</summary>
    internal sealed class Receiver
    {
        private readonly Neighbour[] _bySender;
        private readonly int _places;
        private readonly PacketSeal _seal;
        private readonly PacketCounters _counters;
        private readonly PlatoonClock _clock;
        private readonly CommandReader _commands;
        private readonly Orders _orders;
        private readonly LawPackets _lawPackets;
        private readonly int _beaconHeader;
        private readonly int _commandHeader;
        private readonly int _lawHeader;
        private readonly int _id;
        private readonly long _timeoutUs;

        /// <param name="lawPackets">Null in a car that has no use for them.</param>
        public Receiver(NodeConfig config, NeighbourTable neighbours, PlatoonClock clock, PacketSeal seal, PacketCounters counters, Orders orders, LawPackets lawPackets)
        {
            _bySender = neighbours.BySender;
            _places = _bySender.Length;
            _seal = seal;
            _counters = counters;
            _clock = clock;
            _commands = new CommandReader(config, seal, counters, orders);
            _orders = orders;
            _lawPackets = lawPackets;
            _beaconHeader = Packet.Header(Packet.BeaconKind, config.PlatoonId);
            _commandHeader = Packet.Header(Packet.CommandKind, config.PlatoonId);
            _lawHeader = Packet.Header(Packet.LawKind, config.PlatoonId);
            _id = config.Id;
            _timeoutUs = config.TimeoutUs;
        }

        /// <summary>The platoon's time has jumped.</summary>
        public void Restart()
        {
            _commands.Restart(_clock.NowUs);
        }

        public void Receive(byte[] packet, int length)
        {
            if (length != Packet.Size)
            {
                _counters.Malformed++;
                return;
            }

            long opening = BitConverter.ToInt64(packet, Packet.HeaderAt) << 16;
            Neighbour neighbour = _bySender[((int)(opening >> 48) & 0xFFFF) % _places];
            if (opening != neighbour.Opening)
            {
                ReceiveOther(packet);
                return;
            }

            long sampleUs = BitConverter.ToInt64(packet, Packet.TimeAt);
            if (!_clock.IsRecent(sampleUs))
            {
                ReceiveOutOfTime(packet, neighbour);
            }
            else if (sampleUs - neighbour.SampleUs <= 0)
            {
                // Sample time decides what is newer. The sequence number cannot: it starts again when a car reboots.
                CountOld(sampleUs == neighbour.SampleUs);
            }
            else if (_seal.IsAuthentic(packet))
            {
                _counters.Accepted++;
                if ((packet[Packet.CauseAt] & Packet.EpochMask) == _orders.EpochBits)
                {
                    neighbour.Take(packet, sampleUs);
                }
                else
                {
                    neighbour.TakeFromOtherFormation(packet, sampleUs, _timeoutUs);
                }

                // The two fields lie side by side, and nearly always both say Nobody.
                if (BitConverter.ToInt32(packet, Packet.AttentionAt) != ((Packet.Nobody << 16) | Packet.Nobody))
                {
                    Attend(packet);
                    TakeAnswer(packet, neighbour);
                }
            }
            else
            {
                _counters.Forged++;
            }
        }

        private void CountOld(bool same)
        {
            if (same)
            {
                _counters.Duplicate++;
            }
            else
            {
                _counters.Late++;
            }
        }

        private void Attend(byte[] beacon)
        {
            int attention = BitConverter.ToUInt16(beacon, Packet.AttentionAt);
            if (attention == Packet.Everyone)
            {
                _orders.TakeAlarm();
            }
            else if (attention == _id)
            {
                _clock.TakeQuestion(beacon);
            }
        }

        private void TakeAnswer(byte[] beacon, Neighbour neighbour)
        {
            if (BitConverter.ToUInt16(beacon, Packet.EchoCarAt) == _id)
            {
                _clock.TakeAnswer(beacon, neighbour);
            }
        }

        /// <summary>A car that is no neighbour may still ask the time, or raise the alarm.</summary>
        private void ReceiveFromStranger(byte[] beacon)
        {
            int attention = BitConverter.ToUInt16(beacon, Packet.AttentionAt);
            bool question = attention == _id;
            bool newAlarm = attention == Packet.Everyone && (_orders.Pending & Order.Alarm) == 0;
            if (!(question || newAlarm) || BitConverter.ToUInt16(beacon, Packet.CarAt) == _id)
            {
                _counters.Foreign++;
            }
            else if (!question && !_clock.IsRecent(BitConverter.ToInt64(beacon, Packet.TimeAt)))
            {
                // A question is answered whatever its time, since the asker may have none yet. An alarm must be recent.
                _counters.Late++;
            }
            else if (_seal.IsAuthentic(beacon))
            {
                _counters.Accepted++;
                Attend(beacon);
            }
            else
            {
                _counters.Forged++;
            }
        }

        /// <summary>Either this is a replay, or one of the two clocks is wrong. Its state is never used; asking the time settles it.</summary>
        private void ReceiveOutOfTime(byte[] beacon, Neighbour neighbour)
        {
            if (!_seal.IsAuthentic(beacon))
            {
                _counters.Forged++;
                return;
            }

            _counters.Late++;
            if (BitConverter.ToUInt16(beacon, Packet.AttentionAt) == _id)
            {
                _clock.TakeQuestion(beacon);
            }

            if ((beacon[Packet.FlagsAt] & Packet.SyncedFlag) != 0)
            {
                _clock.Doubt(neighbour);
                TakeAnswer(beacon, neighbour);
            }
        }

        private void ReceiveOther(byte[] packet)
        {
            int header = BitConverter.ToInt32(packet, Packet.HeaderAt);
            if (header == _beaconHeader)
            {
                ReceiveFromStranger(packet);
            }
            else if (header == _commandHeader)
            {
                _commands.Read(packet, _clock.NowUs);
            }
            else if (header == _lawHeader && _lawPackets != null)
            {
                _lawPackets.Take(packet);
            }
            else if ((short)header == (short)_beaconHeader || (short)header == (short)_commandHeader || (short)header == (short)_lawHeader)
            {
                _counters.Foreign++;
            }
            else
            {
                _counters.Malformed++;
            }
        }
    }
}
