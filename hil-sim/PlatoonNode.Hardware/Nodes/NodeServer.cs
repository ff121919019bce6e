using System.Net;
using System.Net.Sockets;
using PlatoonNode.Core.Laws;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Nodes;

/// <summary>Puts a <see cref="DesktopBoard"/> on a serial port or a TCP port, until it is cancelled.</summary>
internal static class NodeServer
{
    public static void Serve(string name, int baudRate, LogWriter? log, ILawSource? ownLaw, TextWriter output, CancellationToken cancel)
    {
        if (TcpWire.AddressOf(name) is { } address)
        {
            using TcpListener listener = Listen(name, address);
            output.WriteLine($"{NodeProcess.Ready}tcp:{listener.LocalEndpoint}");
            ServeEachCaller(listener, log, ownLaw, cancel);
            return;
        }

        using var wire = new SerialWire(name, baudRate);
        output.WriteLine(NodeProcess.Ready + UserText.Printable(name));
        try
        {
            new DesktopBoard(wire, log, ownLaw).Serve(cancel);
        }
        catch (IOException)
        {
            throw new InputException($"{UserText.Printable(name)}: {SerialWire.Gone}");
        }
    }

    private static TcpListener Listen(string name, DnsEndPoint address)
    {
        try
        {
            var listener = new TcpListener(IPAddress.TryParse(address.Host, out IPAddress? ip) ? ip : Dns.GetHostAddresses(address.Host)[0], address.Port);
            listener.Start();
            return listener;
        }
        catch (SocketException failure)
        {
            throw new InputException(UserText.Printable($"{name}: cannot listen there. {failure.Message.TrimEnd('.')}."));
        }
    }

    private static void ServeEachCaller(TcpListener listener, LogWriter? log, ILawSource? ownLaw, CancellationToken cancel)
    {
        while (!cancel.IsCancellationRequested)
        {
            if (listener.Server.Poll(TimeSpan.FromMilliseconds(100), SelectMode.SelectRead))
            {
                try
                {
                    using var wire = new TcpWire(listener.AcceptSocket());
                    new DesktopBoard(wire, log, ownLaw).Serve(cancel);
                }
                catch (Exception failure) when (failure is IOException or SocketException)
                {
                    // That bench is over. Like a board, the node waits for the next.
                    log?.Flush();
                }
            }
        }
    }
}
