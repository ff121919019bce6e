using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Board.Tests;

/// <summary>A board with its jumper fitted and no configuration file, booted over the link as a leader.</summary>
[TestClass]
public sealed class BenchTests
{
    private const long Nonce = 0x1234_5678_9ABC;

    private readonly Provisioned _platoon = new(2);
    private readonly FakeBoard _board = new(new FakeWifi(), config: null) { BenchJumper = true };
    private readonly List<string> _used = [];
    private readonly Firmware _firmware;
    private int _sequence;

    public BenchTests()
    {
        _board.Levels[_board.Pins.MotorA] = 7000;
        _board.OnUse = _used.Add;
        _firmware = new Firmware(_board);
        Ask(FrameKind.Boot, [.. BitConverter.GetBytes(Nonce), .. _platoon.File(0)]);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void The_node_drives_bit_for_bit_on_injected_inputs_while_the_motor_stays_off_and_no_sensor_is_read(bool realTime)
    {
        var twin = new Node(_platoon.Configs[0], new HmacAuthenticator(_platoon.Key), Nonce);
        var station = new CommandSigner(_platoon.Configs[0].PlatoonId, _platoon.Key, 1);
        byte[] expected = new byte[NodeState.Size];
        long mostDriveQ16 = 0;

        // Neither the real button nor a jumper that falls off may change anything.
        (_board.StopButton, _board.BenchJumper) = (true, false);
        for (int tick = 0; tick < 50; tick++)
        {
            var readings = new Readings { ClockUs = tick * 20_000, RangeMm = Readings.RangeClear, BatteryMv = 7800 };
            twin.Sense(readings);
            NodeState.WriteSensed(twin.Outputs, expected, 0);
            station.Heard(0, new(twin.Outputs.Beacon), readings.ClockUs);
            byte[] command = station.Sign(0, readings.ClockUs, new(tick == 30 ? Order.Arm : Order.Speed, Value: 1));
            twin.Receive(command, Packet.Size);
            twin.Act();
            NodeState.WriteActed(twin.Outputs, twin.Counters, expected, 0);
            mostDriveQ16 = Math.Max(mostDriveQ16, twin.Outputs.DriveQ16);

            if (!realTime)
            {
                Ask(FrameKind.Sense, Bytes(readings));
            }

            byte[] reply = realTime ? Ask(FrameKind.Tick, [.. Bytes(readings), .. command]) : Ask(FrameKind.Act, command);
            CollectionAssert.AreEqual(expected, reply[Frame.BodyAt..Frame.StartAt]);
        }

        Assert.IsGreaterThan(0, mostDriveQ16);
        Assert.AreEqual((0, null), (_board.Duty, _board.LastHeartbeatUs));
        Assert.AreEqual(
            "OpenOutput OpenInput Jumper OpenSerial OpenChecksum Say Serial Led OpenAuthenticator", string.Join(' ', _used.Distinct()));
        Assert.AreEqual(realTime ? 1_000_000 : 100_000, _board.Time.TrueUs, 50_000, "Only real time waits for more than its replies to leave.");
    }

    [TestMethod]
    public void In_real_time_ticks_start_on_the_boards_own_deadlines_and_a_late_request_skips_one()
    {
        int[] pausesUs = [0, 3_000, 12_000, 27_000, 1_000];
        int[] startsUs =
        [
            .. pausesUs.Select(pauseUs =>
            {
                _board.Time.TrueUs += pauseUs;
                return BitConverter.ToInt32(Ask(FrameKind.Tick, Bytes(new Readings())), Frame.StartAt);
            }),
        ];

        CollectionAssert.AreEqual(new[] { 0, 20_000, 40_000, 80_000, 100_000 }, startsUs.Select(startUs => startUs - startsUs[0]).ToArray());
    }

    [TestMethod]
    public void Noise_on_the_line_is_passed_over()
    {
        byte[] noise = new byte[3000];
        new Random(1).NextBytes(noise);
        Array.ForEach(noise, _board.Serial.ToBoard.Enqueue);

        // The noise overflows the receive buffer, and a request that came with it would be lost too.
        _firmware.Step();

        Assert.AreEqual((byte)Mode.Disarmed, Ask(FrameKind.Sense, Bytes(new Readings()))[Frame.BodyAt + NodeState.ModeAt]);
    }

    [TestMethod]
    public void A_failing_port_halts_the_board_and_it_says_why()
    {
        _board.OnUse = device => BootTests.ThrowIf(device == "Serial");
        _firmware.Step();
        _firmware.Step();

        Assert.AreEqual("motor locked off: an exception, IOException: broken", _board.Console[^1]);
    }

    private static byte[] Bytes(Readings readings)
    {
        byte[] bytes = new byte[NodeInputs.Size];
        NodeInputs.Write(readings, bytes, 0);
        return bytes;
    }

    private byte[] Ask(FrameKind kind, byte[] body)
    {
        byte[] request = [.. new byte[Frame.BodyAt], .. body, .. new byte[Frame.ChecksumSize]];
        request[Frame.KindAt] = (byte)kind;
        Packet.WriteInt16(request, Frame.SequenceAt, _sequence++);
        Frame.Seal(request, request.Length, new Crc32Checksum());
        Array.ForEach(request, _board.Serial.ToBoard.Enqueue);
        for (int step = 0; step < 20 && _board.Serial.FromBoard.Count == 0; step++)
        {
            _firmware.Step();
        }

        byte[] reply = [.. _board.Serial.FromBoard];
        _board.Serial.FromBoard.Clear();
        Assert.HasCount(Frame.StateSize, reply, _firmware.HaltReason);
        return reply;
    }
}
