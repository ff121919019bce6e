namespace PlatoonNode.Sim.Vehicles;

/// <summary>The stop button as a board reads it: in every tick that does not ask the range sensor, and at least every <see cref="PeriodUs"/>.</summary>
internal sealed class StopButtonInput(int tickUs)
{
    public const int PeriodUs = 60_000;

    private int _ticksToRead;
    private bool _wasPressed;
    private bool _reading;

    /// <summary>No finger is quicker than the period, so a press that a scenario makes shorter lasts until it is read.</summary>
    public bool Read(bool pressed, bool asksRange)
    {
        _wasPressed |= pressed;
        if (--_ticksToRead <= 0 || !asksRange)
        {
            (_reading, _wasPressed, _ticksToRead) = (_wasPressed, false, PeriodUs / tickUs);
        }

        return _reading;
    }
}
