using System.Text;

namespace PlatoonNode.Hardware.Tests.Bench;

/// <summary>Joins two pseudo-terminals. In each direction it loses, damages and adds bytes, splits frames, and once pauses for half a second.</summary>
internal sealed class NoisyCable : IDisposable
{
    private const int PauseAtChunk = 40;

    private readonly Pty _harness = new();
    private readonly Pty _node = new();
    private readonly Thread[] _relays;
    private volatile bool _cut;
    private int _pauses;

    public NoisyCable(int seed)
    {
        _relays = [new(() => Relay(_harness, _node, new Random(seed))), new(() => Relay(_node, _harness, new Random(~seed)))];
        Array.ForEach(_relays, relay => relay.Start());
    }

    public string HarnessPort => _harness.Name;

    public string NodePort => _node.Name;

    public int Pauses => _pauses;

    public void Dispose()
    {
        _cut = true;
        Array.ForEach(_relays, relay => relay.Join());
        _harness.Dispose();
        _node.Dispose();
    }

    private void Relay(Pty from, Pty to, Random random)
    {
        byte[] buffer = new byte[4096];
        for (int chunks = 0; !_cut;)
        {
            if (from.Read(buffer, TimeSpan.FromMilliseconds(50)) is > 0 and int count)
            {
                byte[] chunk = Damage(buffer[..count], random);
                int split = random.Next(chunk.Length + 1);
                to.Write(chunk, 0, split);
                if (++chunks == PauseAtChunk)
                {
                    Interlocked.Increment(ref _pauses);
                    Thread.Sleep(500);
                }

                to.Write(chunk, split, chunk.Length - split);
            }
        }
    }

    private static byte[] Damage(byte[] chunk, Random random)
    {
        int at = random.Next(chunk.Length);
        return random.Next(160) switch
        {
            0 => [],
            1 => [.. chunk[..at], .. chunk[(at + 1)..]],
            2 => [.. chunk[..at], (byte)(chunk[at] ^ (1 << random.Next(8))), .. chunk[(at + 1)..]],
            3 => [.. chunk[..at], .. Encoding.ASCII.GetBytes(FakeBoard.BootText), .. chunk[at..]],
            4 => [.. chunk, .. chunk],
            _ => chunk,
        };
    }
}
