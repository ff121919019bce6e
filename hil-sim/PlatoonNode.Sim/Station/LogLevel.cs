namespace PlatoonNode.Sim.Station;

/// <summary>How a line of the log is to be taken. The names are the classes of page.css.</summary>
internal enum LogLevel
{
    Muted,
    Good,
    Warn,
    Bad,
}
