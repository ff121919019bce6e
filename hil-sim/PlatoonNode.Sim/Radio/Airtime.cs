namespace PlatoonNode.Sim.Radio;

/// <summary>How long a datagram of a packet's size holds the Wi-Fi channel, without retries. Each goes up to the access point, and down again.</summary>
internal static class Airtime
{
    /// <summary>Two hops of 0.2 ms, each with its wait for the channel and its acknowledgement.</summary>
    public const int UnicastUs = 400;

    /// <summary>One such hop, and then the access point repeats it at its basic rate, which is usually 1 Mb/s.</summary>
    public const int BroadcastUs = 1700;

    public static int UsTo(string address) => address.EndsWith(".255", StringComparison.Ordinal) ? BroadcastUs : UnicastUs;
}
