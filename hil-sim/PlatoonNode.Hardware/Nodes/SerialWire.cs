using System.IO.Ports;
using PlatoonNode.Core.Bench;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Nodes;

/// <summary>A serial port, 8N1 with no flow control.</summary>
internal sealed class SerialWire : IWire
{
    public const string Gone = "the port has gone, as when its cable is unplugged.";

    private const int WriteTimeoutMs = 2000;

    private readonly SerialPort _port;
    private readonly Stream _stream;
    private readonly byte[] _chunk = new byte[Frame.MaxRequestSize];
    private ReadOnlyMemory<byte> _unread;

    // A read that outlives its wait is kept for the next: cancelling it could lose the bytes that it has just taken.
    private Task<int>? _reading;

    public SerialWire(string name, int baudRate)
    {
        _port = new SerialPort { BaudRate = baudRate, WriteTimeout = WriteTimeoutMs };
        try
        {
            _port.PortName = name;
            _port.Open();
            _stream = _port.BaseStream;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException or InvalidOperationException)
        {
            _port.Dispose();
            throw new InputException(UserText.Printable($"{name}: {WhyNotOpen(name, baudRate, failure)}"));
        }
    }

    public int? BaudRate => _port.BaudRate;

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        if (_unread.IsEmpty)
        {
            Guard(() =>
            {
                _reading ??= _stream.ReadAsync(_chunk, 0, _chunk.Length);
                if (Completes(_reading, wait))
                {
                    _unread = _chunk.AsMemory(0, _reading.GetAwaiter().GetResult());
                    _reading.Dispose();
                    _reading = null;
                }
            });
        }

        int count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public void Write(byte[] buffer, int offset, int count) => Guard(() =>
    {
        using var timeout = new CancellationTokenSource(WriteTimeoutMs);
        using Task writing = _stream.WriteAsync(buffer, offset, count, timeout.Token);
        Completes(writing, Timeout.InfiniteTimeSpan);
        if (!timeout.IsCancellationRequested)
        {
            writing.GetAwaiter().GetResult();
        }
    });

    public void Dispose()
    {
        try
        {
            // Closing waits for what is still to be sent, which on a slow or dead line may be for ever.
            Guard(_port.DiscardOutBuffer);
        }
        catch (IOException)
        {
            // The device has gone, and its queue with it.
        }

        _port.Dispose();
    }

    /// <summary>A task's own wait first spins and yields, and on a busy machine each yield gives another process a whole time slice.</summary>
    private static bool Completes(IAsyncResult task, TimeSpan wait) => task.IsCompleted || task.AsyncWaitHandle.WaitOne(wait);

    /// <summary>Each system has its own exception for a device that has gone.</summary>
    private static void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (TimeoutException)
        {
            // The bytes are lost, and the link repeats them.
        }
        catch (Exception failure) when (failure is InvalidOperationException or UnauthorizedAccessException or OperationCanceledException)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    private static string WhyNotOpen(string name, int baudRate, Exception failure)
    {
        const int Eacces = 13;
        const int Ebusy = 16;
        if (OperatingSystem.IsWindows() ? !SerialPort.GetPortNames().Contains(name, StringComparer.OrdinalIgnoreCase) : !Path.Exists(name))
        {
            string[] ports = SerialPort.GetPortNames();
            return "there is no such port. Is the adapter plugged in? "
                + (ports.Length == 0 ? "This machine shows no serial port." : $"This machine shows {UserText.List(ports.Order(), "and")}.");
        }

        return failure.GetBaseException().HResult switch
        {
            Eacces => "permission is denied. On Linux, join the port's group (usually dialout) and log in again.",
            Ebusy => "the port is in use. Close the program that has it.",
            _ when OperatingSystem.IsWindows() && failure is UnauthorizedAccessException => "access is denied. Close the program that has the port.",
            _ => $"it cannot be opened as a serial port at {baudRate} baud. {failure.GetBaseException().Message.TrimEnd('.')}.",
        };
    }
}
