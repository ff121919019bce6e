namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>
/// The files on I:\. As in nanoFramework's driver, a write does not truncate. A power cut keeps the
/// bytes written so far, which is harsher than littlefs, so that nothing rests on when littlefs commits.
/// </summary>
internal sealed class FakeFlash(FakeClock clock)
{
    // Typical times of a 25-series flash: 45 ms to erase a 4 kB sector, and 0.7 ms to program a 256-byte page.
    private const int EraseUs = 45_000;
    private const int ByteUs = 3;
    private const int EntryUs = 5_000;

    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>The power fails after this many more steps. A step is one byte, or the creation or deletion of a file.</summary>
    public int? StepsUntilPowerCut { get; set; }

    /// <summary>Once the power has failed, every change throws <see cref="PowerCutException"/> until it is restored.</summary>
    public bool PowerIsCut { get; private set; }

    /// <summary>A write then leaves a new file empty, and throws.</summary>
    public bool Full { get; set; }

    public void RestorePower() => (PowerIsCut, StepsUntilPowerCut) = (false, null);

    public void Write(string path, byte[] bytes)
    {
        Step(EntryUs + EraseUs);
        Files.TryAdd(path, []);
        if (Full)
        {
            clock.TrueUs += ChipCosts.ExceptionUs;
            throw new IOException("CLR_E_FILE_IO");
        }

        for (int i = 0; i < bytes.Length; i++)
        {
            Step(ByteUs);
            Files[path] = [.. bytes[..(i + 1)], .. Files[path].Skip(i + 1)];
        }
    }

    public void Delete(string path)
    {
        if (Files.ContainsKey(path))
        {
            Step(EntryUs);
            Files.Remove(path);
        }
    }

    private void Step(int durationUs)
    {
        PowerIsCut |= StepsUntilPowerCut-- == 0;
        if (PowerIsCut)
        {
            throw new PowerCutException();
        }

        clock.TrueUs += durationUs;
    }
}

internal sealed class PowerCutException : Exception;
