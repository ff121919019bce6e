using System;
using System.Collections;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Board.Tests.Portable
{
    /// <summary>The fake devices on an S3, in a car with the configuration's default motor and wheel. It needs only nanoFramework's mscorlib.</summary>
    internal sealed class TrackCar : IBoard
    {
        private const double TopSpeedMps = 4;
        private const double MotorLagS = 0.5;
        private const double MetresPerQuarter = 0.0035 / PulseCounterModel.QuartersPerCount;
        private const int RangePeriodUs = 37000;

        private readonly int[] _levels = new int[49];
        private readonly FakeVl53L1X _range = new FakeVl53L1X();
        private readonly CutOffTimer _timer = new CutOffTimer();
        private readonly PinMap _pins;
        private readonly ArrayList _air;
        private byte[] _file;
        private PulseCounterModel _counter;
        private long _movedUs;
        private long _rangedUs;

        public TrackCar(ArrayList air, byte[] file, long bootUs)
        {
            _air = air;
            _file = file;
            _pins = PinMap.ForTarget(TargetName);
            _range.Transfer = () => Use("Range", 1) == 1;
            Time = new FakeClock(bootUs);
            Firmware = new Firmware(this);
        }

        public FakeClock Time { get; }

        public Firmware Firmware { get; }

        public TrackWifi Wifi { get; private set; }

        /// <summary>The device whose driver throws.</summary>
        public string Broken { get; set; }

        public string LastLine { get; private set; }

        public double TravelledM { get; private set; }

        public double SpeedMps { get; private set; }

        public double Duty => (_levels[_pins.MotorA] - _levels[_pins.MotorB]) / 1e4;

        public bool MotorEnabled => _timer.Holds(Time.TrueUs);

        public IClock Clock => Time;

        public string TargetName => "ESP32_S3_QUAD";

        /// <summary>One step of the firmware, with this gap ahead of the car.</summary>
        public void Step(double gapM)
        {
            if (Time.TrueUs - _rangedUs >= RangePeriodUs)
            {
                _rangedUs = Time.TrueUs - (Time.TrueUs % RangePeriodUs);
                _range.See(gapM < 2 ? (int)(gapM * 1000) : Readings.RangeClear);
            }

            Firmware.Step();
            Move();
        }

        public IAuthenticator OpenAuthenticator(byte[] key) => new ToyHash();

        public IChecksum OpenChecksum() => new ToyHash();

        public IOutputPin OpenOutput(int pin) => new FakeOutput(() =>
        {
            _levels[pin] = 10000 - _levels[pin];
            if (pin == _pins.Heartbeat && _levels[pin] != 0)
            {
                _timer.Trigger(Time.TrueUs);
            }
        });

        public IInputPin OpenInput(int pin, bool pullUp) => new FakeInput(() => Use("Button", 1));

        public IPwmOutput OpenPwm(int pin, int channel, int frequencyHz) => new FakePwm(duty => _levels[pin] = duty == _levels[pin] ? duty : Use("Duty", duty));

        public void StartPwm() => Use("StartPwm", 0);

        public IPulseCounter OpenPulseCounter(int pinA, int pinB)
        {
            _counter = new PulseCounterModel(pinB < 0 ? 1 : 2, 0);
            return new FakeInput(() =>
            {
                Move();
                _counter.TurnTo((long)(TravelledM / MetresPerQuarter));
                return Use("Encoder", (int)_counter.Count);
            });
        }

        public IAnalogInput OpenAnalog(int channel) => new FakeInput(() => Use("Battery", 7800 * 4095 / BoardSettings.DefaultFullScaleMv));

        public IRangeSensorBus OpenRangeSensor(int dataPin, int clockPin) => _range;

        public IRegisterBus OpenI2c(int address) => throw Unexpected();

        public IUdpNetwork OpenNetwork(string address) => Wifi = new TrackWifi(_air, address, Time);

        public bool FileExists(string path) => path == SettingsStore.CablePath && _file != null;

        public byte[] ReadFile(string path) => FileExists(path) ? _file : throw SetupException.Missing(path);

        public void DeleteFile(string path) => _file = FileExists(path) ? null : _file;

        public int CollectGarbage() => 72000;

        public ResetCause TakeResetCause() => ResetCause.PowerOn;

        public void FillRandom(byte[] bytes) => bytes[0] = (byte)Time.TrueUs;

        public void Say(string line)
        {
            Time.TrueUs += line.Length * ChipCosts.CharacterUs;
            LastLine = line;
        }

        public ISerialPort OpenSerial(int transmitPin, int receivePin, int baudRate) => throw Unexpected();

        public void WriteFile(string path, byte[] bytes) => throw Unexpected();

        public void Reboot() => throw Unexpected();

        private static InvalidOperationException Unexpected() => new InvalidOperationException("No test on the track asks for this.");

        private int Use(string device, int result)
        {
            Time.TrueUs += device == Broken ? ChipCosts.ExceptionUs : ChipCosts.Us(device, TargetName);
            return device == Broken ? throw new InvalidOperationException("broken") : result;
        }

        private void Move()
        {
            double stepS = (Time.TrueUs - _movedUs) / 1e6;
            _movedUs = Time.TrueUs;
            SpeedMps += (((MotorEnabled ? Duty : 0) * TopSpeedMps) - SpeedMps) * stepS / MotorLagS;
            SpeedMps = SpeedMps < 0 ? 0 : SpeedMps;
            TravelledM += SpeedMps * stepS;
        }
    }
}
