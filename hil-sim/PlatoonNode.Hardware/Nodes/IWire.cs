namespace PlatoonNode.Hardware.Nodes;

/// <summary>What carries the link's bytes: a serial port or a TCP connection. Once it is gone, both methods throw <see cref="IOException"/>.</summary>
internal interface IWire : IDisposable
{
    /// <summary>Null where there is no such limit.</summary>
    int? BaudRate { get; }

    /// <summary>Takes what has come, and waits no longer than given for the first byte.</summary>
    int Read(Span<byte> buffer, TimeSpan wait);

    /// <summary>Bytes that the other end is too slow to take may be lost, as on any serial line.</summary>
    void Write(byte[] buffer, int offset, int count);
}
