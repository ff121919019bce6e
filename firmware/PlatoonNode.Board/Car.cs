using PlatoonNode.Board.Actuators;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Sensors;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board
{
    /// <summary>The real sensors and actuators, on their pins.</summary>
    internal sealed class Car : IStandCar
    {
        /// <summary>The button cuts this car's motor in hardware at once. The firmware, which tells the other cars, reads it at least this often.</summary>
        public const int ButtonPeriodUs = 60000;

        private const int ButtonReadsPerBatteryRead = 3;
        private const int NoPin = -1;
        private const int MotorChannel = 0;

        // These two share a timer, which the motor's channels do not.
        private const int SteeringChannel = 2;
        private const int AimChannel = 3;

        /// <summary>The last sample that the range sensor gave.</summary>
        public int LastRangeMm = Readings.NoRange;

        private readonly IMotor _motor;
        private readonly Servos _servos;
        private readonly Heartbeat _heartbeat;
        private readonly IInputPin _stopSense;
        private readonly Encoder _encoder;
        private readonly Battery _battery;
        private readonly BusWatch _bus;
        private readonly RangeSensor _range;

        // Null without a track.
        private readonly LineBar _line;

        private readonly long _buttonTimerUs;
        private long _buttonDueUs;
        private int _readsToBattery;
        private bool _pressed;
        private int _batteryMv;

        /// <summary>The motor is off from its first pulse, and stays cut off in hardware until the heartbeat starts.</summary>
        public Car(IBoard board, PinMap pins, NodeConfig config, BoardSettings settings, IOutputPin heartbeat)
        {
            _heartbeat = new Heartbeat(heartbeat);
            _buttonTimerUs = Pacer.TimerUs(ButtonPeriodUs, config.TickUs);
            _stopSense = board.OpenInput(pins.StopSense, pullUp: false);
            _encoder = new Encoder(board.OpenPulseCounter(pins.EncoderA, config.EncoderChannels == 2 ? pins.EncoderB : NoPin));
            _battery = new Battery(board.OpenAnalog(pins.BatteryChannel), settings.BatteryFullScaleMv);
            _bus = new BusWatch(board.Clock);
            _range = new RangeSensor(board.OpenRangeSensor(pins.RangeData, pins.RangeClock), _bus, config, settings);
            _line = config.LapQ16 == 0 ? null : new LineBar(board.OpenI2c(LineBar.Address), _bus);
            _line?.Start();
            _motor = settings.Motor == MotorDriver.Esc
                ? new Esc(board.OpenPwm(pins.MotorA, MotorChannel, Pwm.ServoHz), board.Clock)
                : new HBridge(
                    board.OpenPwm(pins.MotorA, MotorChannel, HBridge.FrequencyHz),
                    board.OpenPwm(pins.MotorB, MotorChannel + 1, HBridge.FrequencyHz));
            IPwmOutput wheels = board.OpenPwm(pins.Steering, SteeringChannel, Pwm.ServoHz);

            // Also without a track: a range sensor that can turn must then look straight ahead.
            IPwmOutput aim = board.OpenPwm(pins.Aim, AimChannel, Pwm.ServoHz);
            board.StartPwm();
            _motor.Off();
            _servos = new Servos(wheels, aim, board.Clock, settings);
        }

        public bool BusIsStuck => _bus.Stuck;

        public bool FollowsLine => _line != null;

        public void Sample(Readings readings)
        {
            // The encoder comes first, nearest to the clock reading that dates it.
            readings.EncoderCount = _encoder.Read();
            long nowUs = readings.ClockUs;
            bool asksRange = nowUs >= _range.DueUs;
            int rangeMm = readings.RangeMm = asksRange ? _range.ReadMm(nowUs) : Readings.NoRange;
            if (rangeMm != Readings.NoRange)
            {
                LastRangeMm = rangeMm;
            }

            // A range sample costs two transfers, so the slow inputs wait for a tick without one if they can.
            if (!asksRange || nowUs >= _buttonDueUs)
            {
                ReadSlowInputs(nowUs);
            }

            readings.StopButton = _pressed;
            readings.BatteryMv = _batteryMv;

            // The line comes last, nearest to the steering that answers it.
            if (_line != null)
            {
                readings.LineBits = _line.Read();
            }
        }

        public void Steer(Outputs outputs)
        {
            if (_line != null)
            {
                _servos.Turn(outputs);
            }
        }

        public void Actuate(Outputs outputs)
        {
            if (outputs.Mode == Mode.Disarmed && outputs.DriveQ16 == 0)
            {
                _motor.Off();
            }
            else
            {
                _motor.Drive((int)outputs.DriveQ16);
            }

            _heartbeat.Beat();
        }

        public void HoldServos(int steeringUs, int aimUs) => _servos.Hold(steeringUs, aimUs);

        public void SwitchOff() => _motor.Off();

        private void ReadSlowInputs(long nowUs)
        {
            _buttonDueUs = nowUs + _buttonTimerUs;
            _pressed = !_stopSense.IsHigh;
            if (--_readsToBattery <= 0)
            {
                _readsToBattery = ButtonReadsPerBatteryRead;
                _batteryMv = _battery.ReadMv();
            }
        }
    }
}
