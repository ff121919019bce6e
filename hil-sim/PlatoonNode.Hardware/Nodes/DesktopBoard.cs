using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Core;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Laws;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Nodes;

/// <summary>A board on the bench, in this process: the firmware's own loop and link, with a wire for its serial port.</summary>
internal sealed class DesktopBoard(IWire wire, LogWriter? log, ILawSource? ownLaw = null) : ISerialPort
{
    /// <summary>A board polls without pause. Here a read may wait, which spares the processor and costs no time.</summary>
    private static readonly TimeSpan s_idle = TimeSpan.FromMilliseconds(100);

    /// <summary>Until cancelled, or until the wire throws <see cref="IOException"/>.</summary>
    public void Serve(CancellationToken cancel)
    {
        var link = new BenchResponder(new Crc32Checksum(), new NodeFactory(key => new HmacAuthenticator(key), ownLaw));
        var loop = new BenchLoop(link, this, new DesktopClock());
        ExchangeRecorder? recorder = log is null ? null : new ExchangeRecorder(log.Write);
        while (!cancel.IsCancellationRequested)
        {
            if (loop.Step() is Due.Reply or Due.Tick && (FrameKind)link.Reply[Frame.KindAt] == FrameKind.State)
            {
                ReadOnlySpan<byte> request = link.Requests.Buffer.AsSpan(0, link.Requests.Size);
                recorder?.Take((FrameKind)request[Frame.KindAt], request[Frame.BodyAt..^Frame.ChecksumSize], link.Reply.AsSpan(Frame.BodyAt, NodeState.Size));
            }
        }
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        int taken = wire.Read(buffer.AsSpan(offset, count), s_idle);
        if (taken == 0)
        {
            log?.Flush();
        }

        return taken;
    }

    public void Write(byte[] buffer, int offset, int count) => wire.Write(buffer, offset, count);
}
