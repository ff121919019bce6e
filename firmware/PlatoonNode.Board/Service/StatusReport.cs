using System;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Service
{
    /// <summary>What a board tells the station of itself, unasked. It commands nothing, and is not authenticated.</summary>
    internal sealed class StatusReport
    {
        public const byte Magic = (byte)'B';
        public const byte Version = 2;

        public const int CarAt = 2;            // u8, after the magic and the version
        public const int PushedAt = 3;         // u8: 1 if its settings came by radio
        public const int ResetAt = 4;          // u16 ResetCause
        public const int WifiLossesAt = 6;     // u16, since boot
        public const int FreeHeapAt = 8;       // i32 bytes; 0 if unknown
        public const int FingerprintAt = 12;   // i64, of the settings that it runs
        public const int HaltReasonAt = 20;    // ASCII, to the end; none while it runs

        private readonly IChip _chip;
        private readonly IUdpNetwork _network;
        private readonly Peers.Route _station;
        private byte[] _datagram = new byte[HaltReasonAt];

        public StatusReport(IChip chip, IUdpNetwork network, Peers.Route station, SettingsStore store, long fingerprint)
        {
            _chip = chip;
            _network = network;
            _station = station;
            Reset = chip.TakeResetCause();
            _datagram[0] = Magic;
            _datagram[1] = Version;
            _datagram[CarAt] = (byte)store.Config.Id;
            _datagram[PushedAt] = (byte)(store.WasPushed ? 1 : 0);
            Packet.WriteInt16(_datagram, ResetAt, (int)Reset);
            Packet.WriteInt64(_datagram, FingerprintAt, fingerprint);
        }

        public ResetCause Reset { get; }

        public long Fingerprint => BitConverter.ToInt64(_datagram, FingerprintAt);

        /// <summary>This and the next two are as of the last report.</summary>
        public bool WifiIsUp { get; private set; }

        public int WifiLosses { get; private set; }

        public int FreeHeapBytes { get; private set; }

        /// <summary>The first reason goes with every later report.</summary>
        public void NoteHalt(string reason)
        {
            if (_datagram.Length == HaltReasonAt)
            {
                _datagram = ServicePacket.WithText(_datagram, reason);
            }
        }

        /// <summary>It collects the garbage to learn the free heap. A car that drives passes what its loop last learnt.</summary>
        public void Send() => Send(_chip.CollectGarbage());

        public void Send(int freeHeapBytes)
        {
            FreeHeapBytes = freeHeapBytes;
            bool wasUp = WifiIsUp;
            WifiIsUp = _network.IsUp;
            if (WifiIsUp)
            {
                Packet.WriteInt32(_datagram, FreeHeapAt, FreeHeapBytes);
                _station.Send(_datagram);
            }
            else if (wasUp)
            {
                Packet.WriteInt16(_datagram, WifiLossesAt, ++WifiLosses);
            }
        }
    }
}
