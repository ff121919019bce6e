using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Radio
{
    /// <summary>
    /// All that the loop knows of the radio. No call waits or throws. It touches no socket while the link is down: each call would
    /// cost an exception, just when the fallback has to drive.
    /// </summary>
    internal sealed class UdpRadio
    {
        private readonly IUdpNetwork _network;
        private readonly UdpIntake _intake;
        private readonly UdpOutlet _outlet;
        private bool _sentMore;
        private Sent _sent;

        /// <param name="listeners">From <see cref="AddressPlan.ListenersOf"/>.</param>
        public UdpRadio(IUdpNetwork network, AddressPlan plan, NodeConfig config, int listeners)
        {
            _network = network;
            _intake = new UdpIntake(network, plan, config);
            _outlet = new UdpOutlet(network, plan, config, listeners);
        }

        /// <summary>Filled by <see cref="Receive"/>: one whole packet at the start of each. Its length bounds the core's work in a tick.</summary>
        public byte[][] Packets => _intake.Packets;

        public int SendFailures => _outlet.Failures;

        /// <summary>Whether this tick has sent or read more than every tick does.</summary>
        public bool Busy => _sentMore || _intake.ReadMore;

        /// <summary>Finds out whether the link is up. If it is not, the calls below do nothing in this tick.</summary>
        public void BeginTick()
        {
            _outlet.Closed = !_network.IsUp;
            _sentMore = _intake.ReadMore = false;
            _sent = Sent.Nothing;
        }

        /// <summary>To this car's listeners, the ground station, and <paramref name="alsoTo"/>: a car, Nobody or Everyone.</summary>
        public void SendBeacon(byte[] beacon, int alsoTo)
        {
            _sentMore = _outlet.SendBeacon(beacon, alsoTo);
            _sent = alsoTo == Packet.Nobody ? Sent.Beacon : Sent.WiderBeacon;
        }

        /// <summary>To the ground station: a health report or a motor sample.</summary>
        public void SendHealth(byte[] report) => _outlet.SendHealth(report);

        /// <summary>Takes this tick's packets, and counts them. A send can fail with the link up, and a stop command must then still be read.</summary>
        public int Receive() => !_outlet.Closed || _network.IsUp ? _intake.Receive(_sent) : 0;

        public void Tidy()
        {
            if (!_outlet.Closed)
            {
                _intake.Tidy();
            }
        }
    }
}
