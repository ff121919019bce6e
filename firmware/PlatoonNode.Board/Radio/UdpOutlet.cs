using System;
using PlatoonNode.Board.Devices;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Radio
{
    /// <summary>
    /// Sends along the address plan. On the board a failed send costs an exception, so a tick's sends end at the first
    /// failure. That destination then rests, for longer each time, and so cannot starve those after it.
    /// </summary>
    internal sealed class UdpOutlet
    {
        private const int LongestRest = 16;

        /// <summary>Nothing more is sent while this is set. A failure sets it, and the radio decides anew in each tick.</summary>
        public bool Closed;

        private readonly Destination[] _listeners;
        private readonly Destination[] _others;
        private readonly Destination _station;
        private readonly Destination _health;
        private readonly int _cars;
        private readonly bool _thinsCopies;
        private readonly bool _skipsTicks;

        // By car. Null for this car itself and for its listeners, which have the beacon already.
        private readonly Destination[] _inboxes;

        private bool _copyOwed;

        public UdpOutlet(IUdpNetwork network, AddressPlan plan, NodeConfig config, int listeners)
        {
            int self = config.Id;
            _cars = plan.Cars;
            _thinsCopies = AddressPlan.BeaconsPerStationCopy(config) > 1;
            _skipsTicks = UdpIntake.SkipsShortTicks(config);
            _station = new Destination(network, plan.StationAddress, plan.StationBeaconPort);
            _health = new Destination(network, plan.StationAddress, plan.StationHealthPort);
            _inboxes = new Destination[_cars];
            var ports = new Destination[_cars];
            for (int car = 0; car < _cars; car++)
            {
                if (((listeners >> car) & 1) != 0)
                {
                    ports[car] = new Destination(network, plan.AddressOf(car), plan.BeaconPort(car, self));
                }
                else if (car != self)
                {
                    _inboxes[car] = new Destination(network, plan.AddressOf(car), plan.InboxPort(car));
                }
            }

            _others = plan.Broadcast ? new[] { new Destination(network, plan.BroadcastAddress, plan.InboxPort(self)) } : Present(_inboxes);
            _listeners = plan.Broadcast && listeners != 0
                ? new[] { new Destination(network, plan.BroadcastAddress, plan.BeaconPort(self, self)) }
                : Present(ports);
        }

        public int Failures { get; private set; }

        /// <summary>Returns whether it sent so much that background tasks should wait for another tick.</summary>
        public bool SendBeacon(byte[] beacon, int alsoTo)
        {
            foreach (Destination listener in _listeners)
            {
                Send(listener, beacon);
            }

            bool more = alsoTo != Packet.Nobody;
            if (more)
            {
                SendAlso(beacon, alsoTo);
            }

            if (!_thinsCopies)
            {
                Send(_station, beacon);
                return more || _skipsTicks;
            }

            // The station gets the first of each two beacons, or the second if the first has had to go elsewhere too.
            bool first = (beacon[Packet.SequenceAt] & 1) == 0;
            bool copyDue = first ? !more : _copyOwed;
            _copyOwed = first && more;
            if (copyDue || AnswersStation(beacon))
            {
                Send(_station, beacon);
                return true;
            }

            return more;
        }

        public void SendHealth(byte[] report) => Send(_health, report);

        private static Destination[] Present(Destination[] byCar)
        {
            var packed = new Destination[byCar.Length];
            int count = 0;
            foreach (Destination destination in byCar)
            {
                if (destination != null)
                {
                    packed[count++] = destination;
                }
            }

            var present = new Destination[count];
            Array.Copy(packed, present, count);
            return present;
        }

        /// <summary>The answer to a question for the time is in one beacon only, and the station is the one asker that is no car.</summary>
        private bool AnswersStation(byte[] beacon)
        {
            int asker = BitConverter.ToUInt16(beacon, Packet.EchoCarAt);
            return asker != Packet.Nobody && asker >= _cars;
        }

        private void SendAlso(byte[] beacon, int alsoTo)
        {
            if (alsoTo == Packet.Everyone)
            {
                foreach (Destination other in _others)
                {
                    Send(other, beacon);
                }
            }
            else if (alsoTo < _cars && _inboxes[alsoTo] != null)
            {
                Send(_inboxes[alsoTo], beacon);
            }
        }

        private void Send(Destination to, byte[] datagram)
        {
            if (Closed)
            {
                return;
            }

            if (to.Rest != 0)
            {
                to.Rest--;
            }
            else if (to.Sender.Send(datagram))
            {
                to.LastRest = 0;
            }
            else
            {
                to.Rest = to.LastRest = to.LastRest == 0 ? 1 : to.LastRest < LongestRest ? 2 * to.LastRest : LongestRest;
                Closed = true;
                Failures++;
            }
        }

        private sealed class Destination
        {
            public readonly IUdpSender Sender;

            // Both count datagrams that are left out.
            public int Rest;
            public int LastRest;

            public Destination(IUdpNetwork network, string address, int port) => Sender = network.SenderTo(address, port);
        }
    }
}
