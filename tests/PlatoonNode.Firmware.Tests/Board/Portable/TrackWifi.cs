using System;
using System.Collections;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Tests.Fakes;

namespace PlatoonNode.Board.Tests.Portable
{
    /// <summary>One host's Wi-Fi. A socket queues six datagrams, and while the link is down each call fails at the cost of an exception.</summary>
    internal sealed class TrackWifi : IUdpNetwork
    {
        private const int QueueLength = 6;

        private readonly ArrayList _air;
        private readonly string _address;
        private readonly FakeClock _clock;

        /// <param name="air">The open sockets of every host.</param>
        public TrackWifi(ArrayList air, string address, FakeClock clock)
        {
            _air = air;
            _address = address;
            _clock = clock;
        }

        public bool IsUp { get; set; } = true;

        public int FailedCalls { get; private set; }

        public IUdpReceiver Listen(int port)
        {
            var socket = new Socket(this, _address, port);
            _air.Add(socket);
            return socket;
        }

        public IUdpSender SenderTo(string address, int port) => new Socket(this, address, port);

        private bool Works()
        {
            if (!IsUp)
            {
                FailedCalls++;
                _clock.TrueUs += ChipCosts.ExceptionUs;
            }

            return IsUp;
        }

        private sealed class Socket : IUdpReceiver, IUdpSender
        {
            private readonly ArrayList _queue = new ArrayList();
            private readonly TrackWifi _host;
            private readonly string _address;
            private readonly int _port;

            public Socket(TrackWifi host, string address, int port)
            {
                _host = host;
                _address = address;
                _port = port;
            }

            public bool Send(byte[] datagram)
            {
                if (!_host.Works())
                {
                    return false;
                }

                foreach (Socket socket in _host._air)
                {
                    if (socket._port == _port && socket._address == _address && socket._host.IsUp && socket._queue.Count < QueueLength)
                    {
                        socket._queue.Add(datagram.Clone());
                    }
                }

                return true;
            }

            public int Receive(byte[] buffer)
            {
                if (!_host.Works() || _queue.Count == 0)
                {
                    return -1;
                }

                var datagram = (byte[])_queue[0];
                int length = datagram.Length < buffer.Length ? datagram.Length : buffer.Length;
                _queue.RemoveAt(0);
                Array.Copy(datagram, buffer, length);
                return length;
            }
        }
    }
}
