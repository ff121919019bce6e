using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Sim.Radio;

/// <summary>A board's sockets, each with its short queue, read by the board's own <see cref="UdpIntake"/>.</summary>
internal sealed class BoardSockets
{
    private readonly int _car;
    private readonly int[] _senders;
    private readonly Socket[] _ofSenders;
    private readonly Socket _inbox;
    private readonly Socket _commands;
    private readonly UdpIntake _intake;

    public BoardSockets(NodeConfig config, int queueLimit)
    {
        _car = config.Id;
        _senders = AddressPlan.SendersTo(config);
        _ofSenders = Array.ConvertAll(_senders, _ => new Socket(queueLimit));
        _inbox = new Socket(queueLimit);
        _commands = new Socket(queueLimit);
        _intake = new UdpIntake(new InPort(_commands), new InPort(_inbox), Array.ConvertAll(_ofSenders, socket => new InPort(socket)), config);
    }

    /// <summary>Arrived at a full queue.</summary>
    public long Overflowed => _ofSenders.Append(_inbox).Sum(socket => socket.Overflowed);

    /// <summary>A stranger's beacon that is not for this car is a broadcast to a port that it has not opened.</summary>
    public void QueueBeacon(byte[] packet)
    {
        var beacon = new Beacon(packet);
        int sender = Array.IndexOf(_senders, beacon.Car);
        (sender >= 0 ? _ofSenders[sender] : beacon.Attention == _car || beacon.Attention == Packet.Everyone ? _inbox : null)?.Queue(packet);
    }

    public void QueueCommand(byte[] command) => _commands.Queue(command);

    /// <summary>One tick's packets. With no node they are dropped.</summary>
    public void Drain(INodePort? node)
    {
        Sent sent = node?.Outputs is not { BeaconDue: true } outputs ? Sent.Nothing : outputs.AlsoTo == Packet.Nobody ? Sent.Beacon : Sent.WiderBeacon;
        int count = _intake.Receive(sent);
        for (int i = 0; i < count; i++)
        {
            node?.Receive(_intake.Packets[i], Packet.Size);
        }
    }

    private sealed class Socket(int limit) : IUdpQueue
    {
        private readonly Queue<byte[]> _queued = new();
        private readonly Stack<byte[]> _spare = new();

        public long Overflowed { get; private set; }

        public int WaitingBytes => _queued.Count * Packet.Size;

        public bool HasDatagram => _queued.Count > 0;

        public void Queue(byte[] packet)
        {
            if (_queued.Count == limit)
            {
                Overflowed++;
                return;
            }

            byte[] copy = _spare.TryPop(out byte[]? spare) ? spare : new byte[Packet.Size];
            packet.CopyTo(copy.AsSpan());
            _queued.Enqueue(copy);
        }

        public int Take(byte[] buffer)
        {
            byte[] packet = _queued.Dequeue();
            packet.CopyTo(buffer.AsSpan());
            _spare.Push(packet);
            return packet.Length;
        }
    }
}
