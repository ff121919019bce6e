using PlatoonNode.Board.Devices;

namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>
/// One host's network stack. With a clock it is a board's, as nanoFramework's source has it: 16 sockets of six datagrams,
/// failures that print for 8 ms, and a radio that dozes. Only its own sends keep it awake, since it cannot count on others'.
/// </summary>
internal sealed class FakeWifiHost(FakeWifi wifi, string storedAddress, FakeClock? clock, int queueLength) : IUdpNetwork, IWifiAdapter
{
    public const int AwakeUs = 50_000;

    private const int MaxSockets = 16;
    private const int DtimUs = 102_400;

    private readonly Dictionary<int, Socket> _sockets = [];
    private readonly Queue<(int Port, byte[] Bytes)> _atAccessPoint = new();
    private long? _sentUs;
    private long _lookedUs;

    public string StoredAddress => storedAddress;

    public string? Address { get; private set; }

    public bool UsesDhcp { get; set; }

    public bool SwitchedOff { get; set; }

    /// <summary>Reads of these ports fail although the link is up.</summary>
    public HashSet<int> BrokenPorts { get; } = [];

    /// <summary>Null for a computer, whose table is large.</summary>
    public FakeArpTable? Arp { get; } = clock is null ? null : new(address => wifi.Resolve(storedAddress, address));

    /// <summary>Every host that it has sent to by unicast.</summary>
    public HashSet<string> Addressees { get; } = [];

    public int Exceptions { get; private set; }

    public long LongestSilenceUs { get; set; }

    public bool IsUp => Call("Link");

    public void ApplyStoredAddress() => Address = SwitchedOff ? throw new IOException("CLR_E_FAIL") : storedAddress;

    // One more socket sends.
    public IUdpReceiver Listen(int port) =>
        _sockets.Count + 1 == MaxSockets || _sockets.ContainsKey(port) ? throw new IOException("SocketException") : _sockets[port] = new Socket(this, port);

    public IUdpSender SenderTo(string address, int port) => new Sender(datagram => Send(address, port, datagram));

    public void Deliver(int port, byte[] datagram)
    {
        _atAccessPoint.Enqueue((port, datagram));
        if (clock is null)
        {
            Wake();
        }
    }

    private bool Send(string to, int port, byte[] datagram)
    {
        if (!Call("Send") || wifi.Unreachable.Contains(to))
        {
            return Fail();
        }

        byte[] copy = [.. datagram];
        if (Arp is null || to.EndsWith(".255", StringComparison.Ordinal))
        {
            Transmit();
            return true;
        }

        Addressees.Add(to);
        return Arp.Send(to, Transmit) || Fail();

        void Transmit()
        {
            LongestSilenceUs = Math.Max(LongestSilenceUs, clock?.TrueUs - _sentUs ?? 0);
            _sentUs = clock?.TrueUs;
            wifi.Send(storedAddress, to, port, copy);
        }
    }

    /// <summary>Returns whether the link is up.</summary>
    private bool Call(string name)
    {
        if (clock is not null)
        {
            wifi.OnCall(name);
            Arp!.AdvanceTo(clock.TrueUs);
            if (clock.TrueUs - _sentUs < AwakeUs || clock.TrueUs / DtimUs != _lookedUs / DtimUs)
            {
                Wake();
            }

            _lookedUs = clock.TrueUs;
        }

        return !wifi.Down.Contains(storedAddress);
    }

    private void Wake()
    {
        while (_atAccessPoint.TryDequeue(out var datagram))
        {
            Queue<byte[]>? queue = _sockets.GetValueOrDefault(datagram.Port)?.Queue;
            if (queue?.Count == queueLength)
            {
                wifi.Overflows++;
            }
            else
            {
                queue?.Enqueue(datagram.Bytes);
            }
        }
    }

    private bool Fail(bool timesOut = false)
    {
        Exceptions++;
        if (timesOut)
        {
            clock?.Sleep(1);
        }

        clock?.TrueUs += ChipCosts.ExceptionUs;
        return false;
    }

    private sealed class Sender(Func<byte[], bool> send) : IUdpSender
    {
        public bool Send(byte[] datagram) => send(datagram);
    }

    private sealed class Socket(FakeWifiHost host, int port) : IUdpReceiver, IUdpQueue
    {
        public Queue<byte[]> Queue { get; } = new();

        public int WaitingBytes
        {
            get
            {
                host.Call("Available");
                return Queue.Sum(datagram => datagram.Length);
            }
        }

        public bool HasDatagram => host.Call("Poll") ? Queue.Count > 0 : host.Fail();

        public int Receive(byte[] buffer) => HasDatagram ? Take(buffer) : -1;

        public int Take(byte[] buffer)
        {
            bool works = host.Call("Receive") && !host.BrokenPorts.Contains(port);
            if (!works || !Queue.TryDequeue(out byte[]? datagram))
            {
                host.Fail(timesOut: works);
                return -1;
            }

            int length = Math.Min(datagram.Length, buffer.Length);
            Array.Copy(datagram, buffer, length);
            return length;
        }
    }
}
