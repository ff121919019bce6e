namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>The managed heap, which is collected when it is full or on request. Sizes and pauses are estimates.</summary>
internal sealed class FakeHeap(FakeClock clock, bool psram)
{
    private const int MarkUs = 300;

    private int _garbageBytes;

    public int FreeBytes { get; } = psram ? 4_000_000 : 72_000;

    public int Collections { get; private set; }

    public int LongestPauseUs { get; private set; }

    public void Allocate(int bytes)
    {
        if (_garbageBytes + bytes > FreeBytes)
        {
            Collect();
        }

        _garbageBytes += bytes;
    }

    /// <summary>A full heap takes 0.6 ms in the chip's own memory, and a quarter of a second in PSRAM.</summary>
    public int Collect()
    {
        int pauseUs = MarkUs + (_garbageBytes / 1000 * (psram ? 60 : 4));
        clock.TrueUs += pauseUs;
        LongestPauseUs = Math.Max(LongestPauseUs, pauseUs);
        Collections++;
        _garbageBytes = 0;
        return FreeBytes;
    }
}
