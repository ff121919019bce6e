namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>
/// A board's ARP table, as in Espressif's lwIP (etharp.c). A datagram for an address that has not answered waits in its entry, and the
/// fourth is refused. The question is repeated each second, and the entry is dropped after five. A full table gives up a working entry first.
/// </summary>
/// <param name="ask">Broadcasts the question for an address, and says whether it was answered.</param>
internal sealed class FakeArpTable(Func<string, bool> ask)
{
    public const int Size = 10;

    private const int QueueLength = 3;
    private const int PendingS = 5;
    private const int StableS = 300;

    private readonly List<Entry> _entries = [];
    private long _seconds;

    public int Evictions { get; private set; }

    /// <summary>False if the datagram is refused.</summary>
    public bool Send(string address, Action transmit)
    {
        Entry? entry = _entries.Find(each => each.Address == address);
        if (entry is null)
        {
            entry = Add(address);
            entry.Stable = ask(address);
        }

        if (entry.Stable)
        {
            transmit();
        }
        else if (entry.Waiting.Count < QueueLength)
        {
            entry.Waiting.Add(transmit);
        }
        else
        {
            return false;
        }

        return true;
    }

    /// <summary>That host has answered, or has itself asked for this one.</summary>
    public void Learn(string address)
    {
        Entry entry = _entries.Find(each => each.Address == address) ?? Add(address);
        (entry.Stable, entry.AgeS) = (true, 0);
        entry.Waiting.ForEach(transmit => transmit());
        entry.Waiting.Clear();
    }

    public void AdvanceTo(long nowUs)
    {
        for (; _seconds < nowUs / 1_000_000; _seconds++)
        {
            _entries.RemoveAll(entry => ++entry.AgeS >= (entry.Stable ? StableS : PendingS));
            _entries.FindAll(entry => !entry.Stable && ask(entry.Address)).ForEach(entry => Learn(entry.Address));
        }
    }

    private Entry Add(string address)
    {
        if (_entries.Count == Size)
        {
            _entries.Remove(_entries.MaxBy(entry => (entry.Stable, entry.AgeS))!);
            Evictions++;
        }

        _entries.Add(new Entry(address));
        return _entries[^1];
    }

    private sealed class Entry(string address)
    {
        public string Address => address;

        public bool Stable { get; set; }

        public int AgeS { get; set; }

        public List<Action> Waiting { get; } = [];
    }
}
