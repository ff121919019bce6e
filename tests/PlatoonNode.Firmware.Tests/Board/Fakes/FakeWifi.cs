using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Sim.Radio;

namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>One Wi-Fi network: the access point, and the hosts that have joined it.</summary>
internal sealed class FakeWifi
{
    private readonly List<FakeWifiHost> _hosts = [];
    private readonly Queue<(string From, string To, int Port, byte[] Bytes)> _held = new();

    /// <summary>The access point keeps what is sent until <see cref="Release"/>.</summary>
    public bool Holding { get; set; }

    /// <summary>Sends to these addresses fail at once, as when the driver has no buffer left.</summary>
    public HashSet<string> Unreachable { get; } = [];

    /// <summary>The hosts at these addresses have lost the access point.</summary>
    public HashSet<string> Down { get; } = [];

    /// <summary>Hears of each native call that a board makes.</summary>
    public Action<string> OnCall { get; set; } = _ => { };

    /// <summary>Takes a datagram from one address to another. A test may lose it, or deliver it later.</summary>
    public Action<string, string, Action> Carry { get; set; } = (_, _, deliver) => deliver();

    public int Overflows { get; set; }

    /// <summary>How long the channel has been in use. The fake only counts it, and delays nothing.</summary>
    public long AirtimeUs { get; private set; }

    /// <summary>The host that last took this address.</summary>
    public FakeWifiHost this[string address] => _hosts.Last(host => host.StoredAddress == address);

    /// <summary>A computer, which has its address and never dozes.</summary>
    public IUdpNetwork Host(string address, int queueLength = 6)
    {
        FakeWifiHost host = Join(address, null, queueLength);
        host.ApplyStoredAddress();
        return host;
    }

    /// <summary>A board, opened as the ESP32's network is.</summary>
    public FakeWifiHost Board(string address, FakeClock clock)
    {
        FakeWifiHost host = Join(address, clock);
        StaticAddress.Claim(host, address);
        return host;
    }

    /// <summary>A board as it boots, with an address that is stored and not in use.</summary>
    public FakeWifiHost Join(string storedAddress, FakeClock? clock, int queueLength = 6)
    {
        _hosts.RemoveAll(host => clock is not null && host.StoredAddress == storedAddress);
        _hosts.Add(new FakeWifiHost(this, storedAddress, clock, queueLength));
        return _hosts[^1];
    }

    public void Release()
    {
        while (_held.TryDequeue(out var datagram))
        {
            bool broadcast = datagram.To.EndsWith(".255", StringComparison.Ordinal);
            foreach (FakeWifiHost host in _hosts)
            {
                if (host.Address is { } address && (broadcast ? address != datagram.From : address == datagram.To) && !Down.Contains(address))
                {
                    Carry(datagram.From, address, () => host.Deliver(datagram.Port, datagram.Bytes));
                }
            }
        }
    }

    /// <summary>ARP's question, which is a broadcast. A host that answers it also notes who asked.</summary>
    public bool Resolve(string from, string address)
    {
        FakeWifiHost? host = Down.Contains(from) || Down.Contains(address) ? null : _hosts.FindLast(each => each.Address == address);
        AirtimeUs += Airtime.BroadcastUs + (host is null ? 0 : Airtime.UnicastUs);
        host?.Arp?.Learn(from);
        return host is not null;
    }

    public void Send(string from, string to, int port, byte[] datagram)
    {
        AirtimeUs += Airtime.UsTo(to);
        _held.Enqueue((from, to, port, [.. datagram]));
        if (!Holding)
        {
            Release();
        }
    }
}
