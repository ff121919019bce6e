using System;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Radio
{
    /// <summary>Builds the ground station's packets. It stands beside the reader so that the two cannot drift apart.</summary>
    internal sealed class CommandWriter
    {
        private readonly byte[] _packet = new byte[Packet.Size];
        private readonly PacketSeal _seal;

        public CommandWriter(int platoonId, PacketSeal seal)
        {
            _seal = seal;
            Packet.WriteInt32(_packet, Packet.HeaderAt, Packet.Header(Packet.CommandKind, platoonId));
        }

        /// <summary>
        /// The stamp is the addressee's clock now, as known from its beacons, and must rise from one command to the next.
        /// The result is overwritten by the next call.
        /// </summary>
        public byte[] Write(int car, long stampUs, Order order, int speedQ16, int accelQ16, int tail = 0, long tailUs = 0)
        {
            Begin(car, stampUs, order);
            Packet.WriteInt32(_packet, Packet.SpeedAt, speedQ16);
            Packet.WriteInt32(_packet, Packet.AccelAt, accelQ16);
            Packet.WriteInt32(_packet, Packet.LastTailAt, tail);
            Packet.WriteInt32(_packet, Packet.LastTailTimeAt, (int)tailUs);
            _seal.Sign(_packet);
            return _packet;
        }

        public byte[] Write(int car, long stampUs, FormationOrder order)
        {
            Begin(car, stampUs, Order.Formation);
            order.Write(_packet);
            _seal.Sign(_packet);
            return _packet;
        }

        private void Begin(int car, long stampUs, Order order)
        {
            Array.Clear(_packet, Packet.OrderAt, Packet.TagAt - Packet.OrderAt);
            Packet.WriteInt16(_packet, Packet.CarAt, car);
            Packet.WriteInt64(_packet, Packet.TimeAt, stampUs);
            _packet[Packet.OrderAt] = (byte)order;
        }
    }
}
