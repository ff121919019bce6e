using System.Text;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Hardware.Tests.Bench;

/// <summary>The real node on a pseudo-terminal, with a script that sees each reply and sends what it likes in its place.</summary>
internal sealed class FakeBoard : IWire
{
    public const string BootText = "rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\r\n";

    private readonly Pty _pty = new();
    private readonly Func<FakeBoard, byte[], byte[]> _script;
    private readonly Thread _thread;
    private volatile bool _off;
    private bool _resets;
    private int _lastSequence = -1;

    public FakeBoard(Func<FakeBoard, byte[], byte[]> script)
    {
        _script = script;
        _thread = new Thread(Live);
        _thread.Start();
    }

    public string Port => _pty.Name;

    public int? BaudRate => null;

    /// <summary>Requests answered since power-up, the present one included and repeats left out.</summary>
    public int Requests { get; private set; }

    /// <summary>Those of them that came after the node was armed, and so after time zero.</summary>
    public int ArmedRequests { get; private set; }

    public Mode Mode { get; private set; } = Mode.Disarmed;

    public int Resets { get; private set; }

    public static byte[] Resealed(byte[] frame)
    {
        int end = frame.Length - Frame.ChecksumSize;
        BitConverter.TryWriteBytes(frame.AsSpan(end), new Crc32Checksum().Compute(frame, 0, end));
        return frame;
    }

    /// <summary>For the script: forgets everything, and gives the boot text to send.</summary>
    public byte[] Reset()
    {
        _resets = true;
        Resets++;
        return [0xFF, 0x00, Frame.Sync, .. Encoding.ASCII.GetBytes(BootText)];
    }

    public byte[] Unplug()
    {
        _off = true;
        return [];
    }

    public int Read(Span<byte> buffer, TimeSpan wait) => _off || _resets ? throw new IOException() : _pty.Read(buffer, wait);

    public void Write(byte[] buffer, int offset, int count)
    {
        int sequence = BitConverter.ToUInt16(buffer, Frame.SequenceAt);
        Mode = count == Frame.StateSize ? (Mode)buffer[Frame.BodyAt + NodeState.ModeAt] : Mode.Disarmed;
        Requests += sequence == _lastSequence ? 0 : 1;
        ArmedRequests += sequence == _lastSequence || Mode == Mode.Disarmed ? 0 : 1;
        _lastSequence = sequence;
        byte[] sent = _script(this, buffer[offset..(offset + count)]);
        _pty.Write(sent, 0, sent.Length);
    }

    public void Dispose()
    {
        _off = true;
        _thread.Join();
    }

    private void Live()
    {
        while (!_off)
        {
            try
            {
                new DesktopBoard(this, log: null).Serve(CancellationToken.None);
            }
            catch (IOException)
            {
                _resets = false;
            }
        }

        _pty.Dispose();
    }
}
