using System.Text;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Hardware.Flashing;
using PlatoonNode.Hardware.Nodes;

namespace PlatoonNode.Board.Tests;

/// <summary>`platoon flash` must understand what the firmware really prints.</summary>
[TestClass]
public sealed class BootWatchTests
{
    private static readonly Provisioned s_platoon = new(3);

    [TestMethod]
    public void A_lone_car_shows_which_settings_it_has_started_with()
    {
        Assert.IsNull(Objection(s_platoon.File(1)));
        Assert.Contains("runs as car 2", Objection(s_platoon.File(2)));
        Assert.Contains("runs as car 1 with the settings", Objection(new Provisioned(3, logsMotor: true).File(1)));
        Assert.Contains(@"halts: I:\car.cfg is missing", Objection(null));
    }

    private static string? Objection(byte[]? file)
    {
        var board = new FakeBoard(new FakeWifi(), file);
        var firmware = new Firmware(board);
        for (int step = 0; step < 100; step++)
        {
            firmware.Step();
        }

        using var console = new Trickle(new(Encoding.ASCII.GetBytes(string.Concat(board.Console.Select(line => $"{line}\r\n")))));
        return BootWatch.Objection(console, s_platoon.Configs[1], TimeSpan.MaxValue, CancellationToken.None);
    }

    /// <summary>One byte at a time, so that no part of a line can pass for the whole.</summary>
    private sealed class Trickle(Queue<byte> bytes) : IWire
    {
        public int? BaudRate => null;

        public int Read(Span<byte> buffer, TimeSpan wait) => bytes.TryDequeue(out buffer[0]) ? 1 : throw new IOException();

        public void Write(byte[] buffer, int offset, int count) => Assert.Fail("A byte to the board could silence its console.");

        public void Dispose() => bytes.Clear();
    }
}
