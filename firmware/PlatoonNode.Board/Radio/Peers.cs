using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Board.Radio
{
    /// <summary>
    /// The hosts that a car sends to, and when it may. lwIP keeps three datagrams for a host that does not answer ARP, for five seconds,
    /// and refuses the next, which costs an exception. So a host rests after a failure, for longer each time. A car that hears nobody
    /// does not try again at all: it sends each such host a datagram so seldom that none is refused, until somebody answers.
    /// </summary>
    internal sealed class Peers
    {
        // A driver that is short of buffers fails too, and that must not silence a driving car.
        // So a rest grows only if sends have failed for a while, and twice in a row.
        private const int FirstRestUs = 30000;
        private const int GraceUs = Time.SecondUs;
        private const int LongestRestUs = 64 * FirstRestUs;

        /// <summary>The station asks a car for the time every two seconds.</summary>
        private const int AloneUs = 3 * Time.SecondUs;

        private const int ArpPatienceUs = 5 * Time.SecondUs;
        private const int ProbePeriodUs = 2 * Time.SecondUs;

        /// <summary>After a failure nothing is sent to anyone for the rest of the tick, so a tick pays for one at most.</summary>
        private const int PauseUs = 5000;

        /// <summary>An absent host can take six in a row: three before ARP gives up, and three after.</summary>
        private const int ProofSends = 7;

        /// <summary>When the radio last read a datagram.</summary>
        public long HeardUs;

        public int Failures;

        private readonly IUdpNetwork _network;
        private readonly IClock _clock;

        // By car, and then the station and the broadcast address.
        private readonly Peer[] _peers;
        private readonly AddressPlan _plan;
        private int _doubted;
        private long _pausedUntilUs;

        public Peers(IUdpNetwork network, AddressPlan plan, IClock clock)
        {
            _network = network;
            _plan = plan;
            _clock = clock;
            _peers = new Peer[plan.Cars + 2];
            HeardUs = _pausedUntilUs = clock.NowUs - AloneUs;
        }

        public Route ToCar(int car, int port) => To(car, _plan.AddressOf(car), port);

        public Route ToStation(int port) => To(_plan.Cars, _plan.StationAddress, port);

        public Route ToAll(int port) => To(_plan.Cars + 1, _plan.BroadcastAddress, port);

        private Route To(int host, string address, int port) => new Route(this, _peers[host] ??= new Peer(), _network.SenderTo(address, port));

        private bool MaySend(Peer peer)
        {
            long nowUs = _clock.NowUs;
            bool alone = nowUs - HeardUs >= AloneUs;
            if (nowUs < _pausedUntilUs || (peer.RestUs != 0 && nowUs < (alone ? peer.ProbeUs : peer.RetryUs)))
            {
                return false;
            }

            peer.ProbeUs = nowUs + ProbePeriodUs;
            if (!alone && ++peer.Sends > ProofSends)
            {
                Trust(peer);
            }

            return true;
        }

        private void Doubt(Peer peer)
        {
            long nowUs = _clock.NowUs;
            Failures++;
            _pausedUntilUs = nowUs + PauseUs;
            if (peer.RestUs == 0)
            {
                _doubted++;
                peer.RestUs = FirstRestUs;
                peer.DoubtedUs = nowUs;
            }
            else if (nowUs - peer.DoubtedUs > GraceUs && peer.Sends <= 1 && peer.RestUs < LongestRestUs)
            {
                peer.RestUs *= 4;
            }

            peer.RetryUs = nowUs + peer.RestUs;
            peer.ProbeUs = nowUs + ArpPatienceUs;
            peer.Sends = 0;
        }

        private void Trust(Peer peer)
        {
            _doubted -= peer.RestUs == 0 ? 0 : 1;
            peer.RestUs = 0;
        }

        /// <summary>The way to one port of a peer.</summary>
        internal sealed class Route
        {
            private readonly Peers _peers;
            private readonly Peer _peer;
            private readonly IUdpSender _sender;

            public Route(Peers peers, Peer peer, IUdpSender sender)
            {
                _peers = peers;
                _peer = peer;
                _sender = sender;
            }

            /// <summary>The datagram is dropped if the peer rests.</summary>
            public void Send(byte[] datagram)
            {
                if ((_peers._doubted == 0 || _peers.MaySend(_peer)) && !_sender.Send(datagram))
                {
                    _peers.Doubt(_peer);
                }
            }

            /// <summary>For a peer that has just been heard, and so is there.</summary>
            public void Answer(byte[] datagram)
            {
                _peers.Trust(_peer);
                Send(datagram);
            }
        }

        internal sealed class Peer
        {
            /// <summary>Zero while the host is trusted.</summary>
            public int RestUs;

            public long DoubtedUs;
            public long RetryUs;
            public long ProbeUs;

            /// <summary>Since the last failure.</summary>
            public int Sends;
        }
    }
}
