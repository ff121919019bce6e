using System.Runtime.CompilerServices;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>A chip wired as boards/README.md says, with the ESP32's habit that PWM outlives everything.</summary>
internal sealed class FakeBoard : IBoard
{
    private readonly FakeWifi _wifi;
    private readonly Dictionary<int, int> _timerHz = [];
    private bool _pwmStarted;

    public FakeBoard(FakeWifi wifi, byte[]? config, long bootUs = 0, string target = "ESP32_REV0")
    {
        _wifi = wifi;
        TargetName = target;
        Time = new FakeClock(bootUs);
        Flash = new FakeFlash(Time);
        Heap = new FakeHeap(Time, psram: target.Contains("PSRAM", StringComparison.Ordinal) || target.Contains("S3", StringComparison.Ordinal));
        Config = config;
        Serial = new FakeSerialPort(Time, () => Use("Serial"));
        RangeSensor.Transfer = () => Transfer("Range");
    }

    public FakeClock Time { get; }

    public IClock Clock => Time;

    public string TargetName { get; }

    public PinMap Pins => PinMap.ForTarget(TargetName);

    public FakeFlash Flash { get; }

    public FakeHeap Heap { get; }

    public byte[]? Config
    {
        get => Flash.Files.GetValueOrDefault(SettingsStore.CablePath);
        set
        {
            Flash.Files.Remove(SettingsStore.CablePath);
            if (value is not null)
            {
                Flash.Files[SettingsStore.CablePath] = value;
            }
        }
    }

    public ResetCause ResetCause { get; set; }

    /// <summary>The firmware has asked for a reboot. Call <see cref="Restart"/>, and give the board to a new <see cref="Firmware"/>.</summary>
    public bool Rebooting { get; private set; }

    /// <summary>Hears of each call to a device before it takes effect, and may throw or spend time.</summary>
    public Action<string> OnUse { get; set; } = _ => { };

    /// <summary>Each output pin's mean level, in ten-thousandths.</summary>
    public Dictionary<int, int> Levels { get; } = [];

    public List<string> Console { get; } = [];

    public FakeVl53L1X RangeSensor { get; } = new();

    public LineBarModel LineSensor { get; } = new();

    public bool LineSensorAnswers { get; set; } = true;

    /// <summary>A wire of the I2C bus is held low, so that each transfer waits out the driver's timeout.</summary>
    public bool BusIsStuck { get; set; }

    public FakeSerialPort Serial { get; }

    public bool BenchJumper { get; set; }

    public bool StopButton { get; set; }

    public int EncoderCount { get; set; }

    /// <summary>How many of the encoder's lines the firmware has given the counter.</summary>
    public int CounterPins { get; private set; }

    public CutOffTimer Timer { get; } = new();

    /// <summary>The longest that a write has spun for the one before it to take effect.</summary>
    public long LongestPwmWaitUs { get; private set; }

    public int BatteryMv { get; set; } = 7800;

    public long? LastHeartbeatUs { get; private set; }

    /// <summary>What the firmware asks of an H-bridge, from −1 to 1.</summary>
    public double Duty => (Levels.GetValueOrDefault(Pins.MotorA) - Levels.GetValueOrDefault(Pins.MotorB)) / 1e4;

    /// <summary>Whether the hardware cut-off lets that through, with its parts at their shortest time.</summary>
    public bool MotorEnabled => !StopButton && Timer.Holds(Time.TrueUs);

    public IAuthenticator OpenAuthenticator(byte[] key) => Opened(new HmacAuthenticator(key));

    public IChecksum OpenChecksum() => Opened(new Crc32Checksum());

    public IOutputPin OpenOutput(int pin)
    {
        Use();
        Levels[pin] = 0;
        return new FakeOutput(() =>
        {
            Use(pin == Pins.Heartbeat ? "Heartbeat" : "Led");
            Levels[pin] = 10000 - Levels[pin];
            if (pin == Pins.Heartbeat && Levels[pin] != 0)
            {
                LastHeartbeatUs = Time.TrueUs;
                Timer.Trigger(Time.TrueUs);
            }
        });
    }

    public IInputPin OpenInput(int pin, bool pullUp) => Opened(
        pin == Pins.BenchJumper ? Input("Jumper", () => pullUp && !BenchJumper ? 1 : 0)
        : pin == Pins.StopSense ? Input("Button", () => StopButton && !pullUp ? 0 : 1)
        : throw new AssertFailedException($"Nothing is wired to GPIO {pin}."));

    public IPwmOutput OpenPwm(int pin, int channel, int frequencyHz)
    {
        Assert.IsFalse(_pwmStarted, "A channel was opened after the others had started.");
        Assert.AreEqual(_timerHz.GetValueOrDefault(channel / 2, frequencyHz), _timerHz[channel / 2] = frequencyHz, "Two channels share a timer.");
        (int lastDuty, long latchedUs) = (0, 0);
        return Opened(new FakePwm(duty =>
        {
            Assert.IsTrue(_pwmStarted);
            Use("Pwm");
            if (duty != lastDuty)
            {
                // A duty takes effect with the next frame. Until then, the classic ESP32's driver spins in a further write.
                long waitUs = TargetName.Contains("S3", StringComparison.Ordinal) ? 0 : Math.Max(0, latchedUs - Time.TrueUs);
                long frameUs = 1_000_000 / frequencyHz;
                LongestPwmWaitUs = Math.Max(LongestPwmWaitUs, waitUs);
                Time.TrueUs += waitUs + ChipCosts.Us("Duty", TargetName);
                (lastDuty, latchedUs) = (duty, ((Time.TrueUs / frameUs) + 1) * frameUs);
            }

            Levels[pin] = duty;
        }));
    }

    public void StartPwm() => _pwmStarted = Use();

    public IPulseCounter OpenPulseCounter(int pinA, int pinB)
    {
        CounterPins = pinB < 0 ? 1 : 2;
        return Opened(Input("Encoder", () => EncoderCount));
    }

    public IAnalogInput OpenAnalog(int channel) => Opened(Input("Battery", () => Math.Min(4095, BatteryMv * 4095 / BoardSettings.DefaultFullScaleMv)));

    public IRangeSensorBus OpenRangeSensor(int dataPin, int clockPin) => Opened(RangeSensor);

    public IRegisterBus OpenI2c(int address) => Opened(new FakeBus(LineSensor, () => Transfer("Line") && address == 0x3E && LineSensorAnswers));

    public ISerialPort OpenSerial(int transmitPin, int receivePin, int baudRate) => Opened(Serial);

    public IUdpNetwork OpenNetwork(string address) => Opened(_wifi.Board(address, Time));

    public byte[] ReadFile(string path) => Opened(Flash).Files.GetValueOrDefault(path) ?? throw SetupException.Missing(path);

    public bool FileExists(string path) => Opened(Flash).Files.ContainsKey(path);

    public void WriteFile(string path, byte[] bytes) => Opened(Flash).Write(path, bytes);

    public void DeleteFile(string path) => Opened(Flash).Delete(path);

    public int CollectGarbage() => Opened(Heap).Collect();

    public ResetCause TakeResetCause() => Opened(ResetCause);

    public void Reboot() => Rebooting = Use();

    /// <summary>Readies the chip for its next boot, after a reboot or else a loss of power. The files stay.</summary>
    public void Restart()
    {
        ResetCause = Rebooting && !Flash.PowerIsCut ? ResetCause.Requested : ResetCause.PowerOn;
        (Rebooting, _pwmStarted) = (false, false);
        Flash.RestorePower();
        _timerHz.Clear();
        Levels.Clear();
    }

    public void FillRandom(byte[] bytes) => Opened(new Random((int)Time.TrueUs)).NextBytes(bytes);

    public void Say(string line)
    {
        Use();
        Time.TrueUs += (line.Length + 2) * ChipCosts.CharacterUs;
        Console.Add(line);
    }

    private bool Transfer(string chip)
    {
        Use(chip);
        Time.TrueUs += BusIsStuck ? 1_000_000 : 0;
        return !BusIsStuck;
    }

    private FakeInput Input(string name, Func<int> read) => new(() => Use(name) ? read() : 0);

    private T Opened<T>(T device, [CallerMemberName] string name = "")
    {
        Use(name);
        return device;
    }

    private bool Use([CallerMemberName] string name = "")
    {
        try
        {
            OnUse(name);
        }
        catch (Exception)
        {
            Time.TrueUs += ChipCosts.ExceptionUs;
            throw;
        }

        Time.TrueUs += ChipCosts.Us(name, TargetName);
        Heap.Allocate(ChipCosts.GarbageBytes(name));
        return true;
    }
}
