using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using OwnLaw = PlatoonNode.Core.OwnLaws.OwnLaw;

namespace PlatoonNode.Board.Tests;

[TestClass]
public sealed class BootTests
{
    private static readonly byte[] GoodFile = new Provisioned(3).File(1);

    [TestMethod]
    [DataRow("ESP32_REV3")]
    [DataRow("ESP32_S3_OCTAL")]
    public void A_motor_left_running_is_stopped_before_the_file_is_read_and_stays_off(string target)
    {
        var board = new FakeBoard(new FakeWifi(), GoodFile, target: target);
        board.Levels[board.Pins.MotorA] = 7000;
        List<double> duties = [];
        board.OnUse = device => duties.AddRange(device == "ReadFile" || duties.Count > 0 ? [board.Duty] : []);

        Firmware firmware = Run(board, steps: 100);

        Assert.AreEqual("", firmware.HaltReason);
        Assert.AreEqual(0, duties.Max(Math.Abs));
        Assert.IsTrue(board.MotorEnabled, "The heartbeat runs while the car waits to be armed.");
        Assert.AreEqual(750, board.Levels[board.Pins.Steering], "1500 µs of 20 ms.");
    }

    [TestMethod]
    public void An_esc_gets_neutral_from_boot()
    {
        var board = new FakeBoard(new FakeWifi(), new Provisioned(2, motor: MotorDriver.Esc).File(1));
        Run(board, steps: 0);
        Assert.AreEqual(750, board.Levels[board.Pins.MotorA]);
    }

    [TestMethod]
    public void A_disarmed_car_prints_its_sensors_and_every_failed_check_each_second_at_no_cost_in_overruns()
    {
        var board = new FakeBoard(new FakeWifi(), GoodFile) { BatteryMv = 5000 };
        board.OnUse = device => board.Time.TrueUs += device == "Say" ? 45_000 : 0;
        Firmware firmware = Run(board, steps: 0);
        board.RangeSensor.See(612);
        board.EncoderCount = 40;

        Step(firmware, 101);

        Assert.HasCount(3, board.Console);
        Assert.StartsWith("car 1 disarmed | button released, encoder 40, range 612 mm, battery 4999 mV", board.Console[^1]);
        Assert.Contains("overruns 0,", board.Console[^1]);
        Assert.EndsWith("cannot arm: no-clock neighbour-silent no-range battery-low", board.Console[^1]);
    }

    [TestMethod]
    public void A_missing_file_locks_the_motor_off_and_says_what_to_do() => AssertRefused(null, @"I:\car.cfg is missing. Run `platoon provision`");

    [TestMethod]
    [DataRow(0, "its image has none")]
    [DataRow(8, "its image has another")]
    [DataRow(7, "")]
    public void A_car_halts_unless_its_image_holds_the_law_that_its_settings_name(int inImage, string cause)
    {
        var platoon = new Provisioned(3);
        platoon.Configs[1].LawFingerprint = 7;
        var board = new FakeBoard(new FakeWifi(), platoon.File(1));

        Firmware firmware = Step(new Firmware(board, inImage == 0 ? null : new LinkedLaw(inImage)), steps: 10);

        Assert.Contains(cause, firmware.HaltReason);
        Assert.AreEqual((cause == "", cause == ""), (firmware.HaltReason == "", board.MotorEnabled));
    }

    [TestMethod]
    public void A_shorter_file_that_was_deployed_over_a_longer_one_is_the_one_that_runs()
    {
        var board = new FakeBoard(new FakeWifi(), new Provisioned(8, "TPLF", logsMotor: true).File(7));
        board.WriteFile(SettingsStore.CablePath, GoodFile);
        Assert.IsGreaterThan(GoodFile.Length, board.Config!.Length);

        Run(board, steps: 2);

        Assert.StartsWith("car 1 disarmed", board.Console[^1]);
    }

    [TestMethod]
    public void Any_damaged_byte_or_cut_locks_the_motor_off()
    {
        for (int at = 0; at < GoodFile.Length; at++)
        {
            byte[] damaged = [.. GoodFile];
            damaged[at] ^= (byte)(1 << (at % 8));
            AssertRefused(damaged, at < 4 ? "not a PlatoonNode configuration" : "it is damaged");
            AssertRefused(GoodFile[..at], "the configuration is refused");
        }
    }

    [TestMethod]
    public void A_sound_file_that_a_board_cannot_run_is_refused_with_the_cause()
    {
        (Action<NodeConfig> Change, string Cause)[] cases =
        [
            (config => config.Actuator = Actuator.Acceleration, "for a simulated car"),
            (config => config.SharedClock = true, "for a simulated car"),
            (config => config.TickUs = 10_000, "tick is not 20, 30, 40 or 50 ms"),
            (config => config.Key = [], "no platoon key"),
            (config => config.Id = 3, "outside its address plan"),
            (config => config.Neighbours = [0, 2, 3, 4, 5, 6, 7, 8, 9], "hears too many"),
            (config => config.BoardSettings = [], "no board settings"),
            (config => config.BoardSettings = [1, 3, 0, 0, 21700], "it ends before Broadcast"),
            (config => config.BoardSettings[0] = 3, "in its board settings it has version 3"),
            (config => config.BoardSettings = [2, 1, 3, 4, 65535], "ports are out of range"),
            (config => config.BoardSettings = [.. config.BoardSettings, 7, 2], "Motor is 2"),
            (config => config.BoardSettings = [.. config.BoardSettings, 8, 2001], "SteeringUs is 2001, outside 1000 to 2000"),
            (config => config.BoardSettings = [.. config.BoardSettings, 9, 0], "BatteryFullScaleMv is 0"),
            (config => config.BoardSettings = [.. config.BoardSettings, 10, -1], "RangeSetbackMm is -1"),
            (config => config.BoardSettings = [.. config.BoardSettings, 900, 1], "field 900, which this firmware does not know"),
        ];
        foreach ((Action<NodeConfig> change, string cause) in cases)
        {
            var platoon = new Provisioned(3);
            change(platoon.Configs[1]);
            AssertRefused(platoon.File(1), cause);
        }
    }

    [TestMethod]
    public void An_unknown_chip_has_no_pin_driven()
    {
        var board = new FakeBoard(new FakeWifi(), GoodFile, target: "ESP32_C3");
        Run(board, steps: 1);
        Assert.IsEmpty(board.Levels);
        Assert.Contains("no pin map for the image ESP32_C3", board.Console.Single());
    }

    [TestMethod]
    public void An_exception_from_any_call_during_boot_halts_with_no_heartbeat()
    {
        List<string> calls = [];
        Run(new FakeBoard(new FakeWifi(), GoodFile) { OnUse = calls.Add }, steps: 0);
        Assert.Contains("OpenRangeSensor", calls);
        for (int failing = 0; failing < calls.Count; failing++)
        {
            int left = failing;
            var board = new FakeBoard(new FakeWifi(), GoodFile) { OnUse = _ => ThrowIf(left-- == 0) };

            Run(board, steps: 5);

            Assert.Contains("broken", board.Console.Single());
            Assert.IsNull(board.LastHeartbeatUs);
            Assert.AreEqual(0, board.Duty);
        }
    }

    internal static void ThrowIf(bool fails)
    {
        if (fails)
        {
            throw new IOException("broken");
        }
    }

    private static void AssertRefused(byte[]? file, string cause)
    {
        var board = new FakeBoard(new FakeWifi(), file);
        board.Levels[board.Pins.MotorA] = 7000;

        Run(board, steps: 41);

        Assert.HasCount(2, board.Console, "It keeps saying why.");
        Assert.Contains(cause, board.Console[1]);
        Assert.IsNull(board.LastHeartbeatUs);
        Assert.AreEqual(0, board.Duty);
    }

    private static Firmware Run(FakeBoard board, int steps) => Step(new Firmware(board), steps);

    private static Firmware Step(Firmware firmware, int steps)
    {
        for (int i = 0; i < steps; i++)
        {
            firmware.Step();
        }

        return firmware;
    }

    private sealed record LinkedLaw(int Fingerprint) : ILawSource
    {
        public OwnLaw Create() => throw new NotSupportedException("A law that cannot start does not halt the board.");
    }
}
