using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Nodes;

/// <summary>A TCP connection in place of a serial line.</summary>
internal sealed class TcpWire : IWire
{
    /// <summary>A script may start a node and its bench together.</summary>
    private static readonly TimeSpan s_longestStart = TimeSpan.FromSeconds(5);

    private readonly Socket _socket;

    public TcpWire(Socket connected)
    {
        _socket = connected;
        _socket.NoDelay = true;
    }

    public int? BaudRate => null;

    /// <summary>Reads tcp:PORT, tcp:HOST:PORT, tcp://HOST:PORT and HOST:PORT. Null for any other name, which is a serial port's.</summary>
    public static DnsEndPoint? AddressOf(string port)
    {
        bool marked = port.StartsWith("tcp:", StringComparison.OrdinalIgnoreCase);
        string rest = marked ? port["tcp:".Length..].TrimStart('/') : port;
        int colon = rest.LastIndexOf(':');
        if (!marked && (colon < 0 || rest.Contains('/') || Path.Exists(port)))
        {
            return null;
        }

        string host = colon <= 0 ? "localhost" : rest[..colon].Trim('[', ']');
        return ushort.TryParse(rest[(colon + 1)..], out ushort number) && Uri.CheckHostName(host) != UriHostNameType.Unknown
            ? new DnsEndPoint(host == "localhost" ? $"{IPAddress.Loopback}" : host, number)
            : throw new InputException($"platoon: {UserText.Quote(port)} is no TCP port. Write tcp:5000, or tcp:HOST:5000.");
    }

    public static TcpWire Connect(string name, DnsEndPoint address, TimeSpan patience, CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
            try
            {
                // Connecting asynchronously would make every later call on the socket go through the thread pool.
                Task.Run(() => socket.Connect(address), cancel).WaitAsync(patience, cancel).GetAwaiter().GetResult();
                return new TcpWire(socket);
            }
            catch (Exception failure) when (failure is SocketException or TimeoutException or ArgumentException)
            {
                socket.Dispose();
                bool refused = failure is SocketException { SocketErrorCode: SocketError.ConnectionRefused };
                if (!refused || waited.Elapsed > patience || waited.Elapsed > s_longestStart)
                {
                    string cause = refused ? $"nothing listens there. Start `platoon node --port {name}` first." : $"cannot connect. {failure.Message}";
                    throw new InputException(UserText.Printable($"{name}: {cause}"));
                }
            }

            cancel.WaitHandle.WaitOne(100);
        }
    }

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        if (!_socket.Poll(wait, SelectMode.SelectRead))
        {
            return 0;
        }

        int count = _socket.Receive(buffer, SocketFlags.None, out _);
        return count > 0 ? count : throw new IOException("The other end closed the connection.");
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        if (_socket.Poll(0, SelectMode.SelectWrite) && _socket.Send(buffer, offset, count, SocketFlags.None, out _) == 0)
        {
            throw new IOException("The other end closed the connection.");
        }
    }

    public void Dispose() => _socket.Dispose();
}
