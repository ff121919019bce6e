using System.Net;
using System.Net.Sockets;
using PlatoonNode.Board.Devices;
using PlatoonNode.Model.Files;

namespace PlatoonNode.Hardware.Radio;

/// <summary>The board layer's UDP on a desktop's sockets. Every one is bound to the address given, and none ever waits.</summary>
internal sealed class DesktopNetwork(string ownAddress) : IUdpNetwork, IDisposable
{
    private readonly List<Socket> _sockets = [];
    private Socket? _outgoing;

    public bool IsUp => true;

    public IUdpReceiver Listen(int port) => new Receiver(Open(port));

    public IUdpSender SenderTo(string address, int port) => new Sender(_outgoing ??= Open(0), new IPEndPoint(IPAddress.Parse(address), port).Serialize());

    public void Dispose() => _sockets.ForEach(socket => socket.Dispose());

    private Socket Open(int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        _sockets.Add(socket);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Parse(ownAddress), port));
            return socket;
        }
        catch (SocketException failure)
        {
            throw new InputException("platoon: " + failure.SocketErrorCode switch
            {
                SocketError.AddressAlreadyInUse => $"UDP port {port} of {ownAddress} is in use. End the other station or node that has it, "
                    + "or provision again with another --udp-port.",
                SocketError.AddressNotAvailable => $"the cars send to {ownAddress}, and this computer does not have that address. "
                    + $"Join their Wi-Fi with the fixed address {ownAddress}/24.",
                _ => $"UDP port {port} of {ownAddress} cannot be opened: {failure.Message}.",
            });
        }
    }

    private sealed class Receiver(Socket socket) : IUdpReceiver
    {
        public int Receive(byte[] buffer)
        {
            // Windows calls a datagram that is too long an error, where others cut it short.
            int length = socket.Receive(buffer, SocketFlags.None, out SocketError error);
            return error switch { SocketError.Success => length, SocketError.MessageSize => buffer.Length, _ => -1 };
        }
    }

    private sealed class Sender(Socket socket, SocketAddress to) : IUdpSender
    {
        public bool Send(byte[] datagram)
        {
            try
            {
                return socket.SendTo(datagram, SocketFlags.None, to) == datagram.Length;
            }
            catch (SocketException)
            {
                return false;
            }
        }
    }
}
