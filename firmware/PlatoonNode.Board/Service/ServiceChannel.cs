using System;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Core.Radio;

namespace PlatoonNode.Board.Service
{
    /// <summary>
    /// The car's end of the service channel. It lets a request through once, and only if it is signed and fresh. Its clock starts at
    /// a random number at each boot and needs no leader, so a car alone on a stand, or halted, is as safe from a replay as a platoon.
    /// </summary>
    internal sealed class ServiceChannel
    {
        private const long FreshUs = 1000000;

        // A byte to spare, so that a longer datagram is not cut down to a packet.
        private readonly byte[] _request = new byte[ServicePacket.MaxSize + 1];
        private readonly IUdpReceiver _requests;
        private readonly Peers.Route _station;
        private readonly IAuthenticator _authenticator;
        private readonly IClock _clock;
        private readonly int _car;
        private readonly long _originUs;
        private long _lastTimeUs;
        private byte[] _lastAnswer;
        private int _length;

        public ServiceChannel(IChip chip, IAuthenticator authenticator, int car, IUdpReceiver requests, Peers.Route station)
        {
            _requests = requests;
            _station = station;
            _authenticator = authenticator;
            _clock = chip.Clock;
            _car = car;
            var random = new byte[8];
            chip.FillRandom(random);
            _originUs = BitConverter.ToInt64(random, 0);
            _lastTimeUs = NowUs;
        }

        public ServiceKind Kind => (ServiceKind)_request[ServicePacket.KindAt];

        public byte[] Body => ServicePacket.BodyOf(_request, _length);

        private long NowUs => _originUs + _clock.NowUs;

        private long Nonce => BitConverter.ToInt64(_request, ServicePacket.NonceAt);

        /// <summary>Reads one datagram at most. True if it is a request to carry out and to <see cref="Answer"/>.</summary>
        public bool Receive()
        {
            _length = _requests.Receive(_request);
            if (!ServicePacket.IsAuthentic(_request, _length, _car, _authenticator) || Kind >= ServiceKind.Done)
            {
                return false;
            }

            if (_lastAnswer != null && Nonce == BitConverter.ToInt64(_lastAnswer, ServicePacket.NonceAt))
            {
                // The answer was lost. The wheels must not spin twice for that.
                _station.Answer(_lastAnswer);
                return false;
            }

            // The clock wraps, so only differences are compared.
            long timeUs = BitConverter.ToInt64(_request, ServicePacket.TimeAt);
            long ageUs = NowUs - timeUs;
            if (ageUs <= 0 || ageUs > FreshUs || timeUs - _lastTimeUs <= 0)
            {
                Send(ServiceKind.Stale, new byte[0]);
                return false;
            }

            _lastTimeUs = timeUs;
            return true;
        }

        public void Answer(ServiceKind kind, byte[] body) => _lastAnswer = Send(kind, body);

        private byte[] Send(ServiceKind kind, byte[] body)
        {
            byte[] packet = ServicePacket.Write(_car, kind, Nonce, NowUs, body, _authenticator);
            _station.Answer(packet);
            return packet;
        }
    }
}
