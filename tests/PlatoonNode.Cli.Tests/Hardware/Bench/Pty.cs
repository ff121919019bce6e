using System.Runtime.InteropServices;
using System.Text;
using PlatoonNode.Hardware.Nodes;

namespace PlatoonNode.Hardware.Tests.Bench;

/// <summary>A real pseudo-terminal. The product opens <see cref="Name"/> as a serial port, and the test has the other end.</summary>
internal sealed class Pty : IWire
{
    // O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC: a child process that inherited an end would keep the cable plugged in.
    private const int Flags = 0x2 | 0x100 | 0x800 | 0x80000;

    private readonly int _slave;
    private int _master;

    /// <summary>Skips the test where there are none.</summary>
    public Pty()
    {
        _master = OperatingSystem.IsLinux() ? posix_openpt(Flags) : -1;
        byte[] name = new byte[256];
        if (_master < 0 || unlockpt(_master) != 0 || ptsname_r(_master, name, name.Length) != 0)
        {
            Assert.Inconclusive("Skipped: this test needs Linux pseudo-terminals.");
        }

        // Held open and raw, so that the line neither hangs up nor echoes while the product does not have it.
        Name = Encoding.ASCII.GetString(name).TrimEnd('\0');
        _slave = open(name, Flags);
        byte[] termios = new byte[256];
        Assert.AreEqual(0, tcgetattr(_slave, termios));
        cfmakeraw(termios);
        Assert.AreEqual(0, tcsetattr(_slave, 0, termios));
    }

    public string Name { get; }

    public int? BaudRate => null;

    public int Read(Span<byte> buffer, TimeSpan wait)
    {
        const int Readable = 1;
        return poll([_master, Readable], 1, (int)wait.TotalMilliseconds) > 0 ? (int)Math.Max(0, read(_master, ref buffer[0], buffer.Length)) : 0;
    }

    public void Write(byte[] buffer, int offset, int count) => _ = count > 0 ? write(_master, ref buffer[offset], count) : 0;

    /// <summary>To the product, the adapter is unplugged.</summary>
    public void Dispose()
    {
        if (Interlocked.Exchange(ref _master, -1) is >= 0 and int master)
        {
            Assert.AreEqual((0, 0), (close(_slave), close(master)));
        }
    }

    [DllImport("libc")]
    private static extern int posix_openpt(int flags);

    [DllImport("libc")]
    private static extern int unlockpt(int file);

    [DllImport("libc")]
    private static extern int ptsname_r(int file, byte[] name, nint size);

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int tcgetattr(int file, byte[] termios);

    [DllImport("libc")]
    private static extern void cfmakeraw(byte[] termios);

    [DllImport("libc")]
    private static extern int tcsetattr(int file, int when, byte[] termios);

    [DllImport("libc")]
    private static extern int poll(int[] fileAndEvents, nint count, int timeoutMs);

    [DllImport("libc")]
    private static extern nint read(int file, ref byte buffer, nint count);

    [DllImport("libc")]
    private static extern nint write(int file, ref byte buffer, nint count);

    [DllImport("libc")]
    private static extern int close(int file);
}
