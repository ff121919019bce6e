using System;
using PlatoonNode.Board.Actuators;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Service;
using PlatoonNode.Board.Setup;
using PlatoonNode.Core;
using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board
{
    /// <summary>
    /// A board's whole life, on one thread: it boots with the motor off, then drives its car or serves the bench. If it cannot
    /// start, or meets any exception, it halts until the next reset, with the motor off and no heartbeat, and keeps saying why:
    /// on the console, and to the station if it has got as far as its radio.
    /// </summary>
    internal sealed class Firmware
    {
        private const int HaltedStepMs = 50;
        private const int ComplaintPeriodUs = 2000000;

        private readonly IBoard _board;

        // Each is null until the boot has got that far.
        private StatusLed _led;
        private ServiceDesk _desk;
        private Car _car;
        private ControlLoop _loop;
        private BenchLoop _bench;

        private int _id;
        private int _countAtLastReport;
        private int _haltPattern;
        private long _complaintDueUs;

        /// <summary>The law is the user's that this image was built with, if any.</summary>
        public Firmware(IBoard board, ILawSource ownLaw = null)
        {
            _board = board;
            try
            {
                Boot(ownLaw);
            }
            catch (SetupException refusal)
            {
                Halt(refusal.Message, StatusLed.TwoFlashes);
            }
            catch (Exception failure)
            {
                Halt(failure);
            }
        }

        /// <summary>Empty while the loop runs.</summary>
        public string HaltReason { get; private set; } = string.Empty;

        /// <summary>One tick, one turn of the bench link, or one short wait when halted. Call it for ever.</summary>
        public void Step()
        {
            if (_haltPattern != 0)
            {
                StayHalted();
                return;
            }

            try
            {
                if (_bench == null)
                {
                    Tick();
                }
                else if (_bench.Step() == Due.Nothing)
                {
                    _led.Show(StatusLed.ThreeFlashes, _board.Clock.NowUs);
                }
            }
            catch (Exception failure)
            {
                Halt(failure);
            }
        }

        private void Boot(ILawSource ownLaw)
        {
            // PWM outlives a restart of the CLR, so these come before anything that can fail or take time.
            PinMap pins = PinMap.ForTarget(_board.TargetName);
            IOutputPin heartbeat = _board.OpenOutput(pins.Heartbeat);
            _board.OpenOutput(pins.MotorA);
            _board.OpenOutput(pins.MotorB);
            _led = new StatusLed(_board.OpenOutput(pins.StatusLed));

            // The jumper is read once: one that falls off must not free the motor. On the bench there is no Car, and so no
            // PWM, heartbeat or sensor for any code to reach.
            if (!_board.OpenInput(pins.BenchJumper, pullUp: true).IsHigh)
            {
                ISerialPort port = _board.OpenSerial(pins.BenchTransmit, pins.BenchReceive, Frame.BaudRate);
                var link = new BenchResponder(_board.OpenChecksum(), new NodeFactory(_board.OpenAuthenticator, ownLaw));
                _bench = new BenchLoop(link, port, _board.Clock);
                _board.Say("on the bench, with the motor locked off. To drive, remove the jumper and reset.");
                return;
            }

            var store = new SettingsStore(_board);
            NodeConfig config = store.Config;
            BoardSettings settings = store.Settings;
            IUdpNetwork network = _board.OpenNetwork(settings.Plan.AddressOf(config.Id));
            _id = config.Id;

            // Before the devices, so that a car that halts on one of them can say so.
            _desk = new ServiceDesk(_board, store, network, settings.Plan);
            _car = new Car(_board, pins, config, settings, heartbeat);
            _loop = _desk.StartLoop(_car, ownLaw);
        }

        private void Tick()
        {
            BackgroundTask task = _desk.Tick();
            if (_loop.Readings.ClockUs >= _led.NextStepUs)
            {
                _led.Show(StatusLed.PatternOf(_loop.Outputs.Mode), _loop.Readings.ClockUs);
            }

            if (task == BackgroundTask.SendReport && _loop.Outputs.Mode is Mode.Disarmed or Mode.EmergencyStop)
            {
                PrintStatus(_loop.Outputs.Mode);
            }
        }

        /// <summary>Printing blocks for longer than a tick can spare, so it waits until there is nothing to control.</summary>
        private void PrintStatus(Mode mode)
        {
            bool still = _loop.Readings.EncoderCount == _countAtLastReport && _loop.Outputs.DriveQ16 == 0;
            _countAtLastReport = _loop.Readings.EncoderCount;
            if (mode == Mode.Disarmed || still)
            {
                _board.Say(StatusLine.Of(_id, _loop, _car, _desk.Status));
                _loop.Pacer.Resume();
            }
        }

        private void Halt(Exception failure)
        {
            // The motor comes before the message, which allocates: the failure may be a lack of memory.
            Halt("an exception.", StatusLed.Fast);
            HaltReason = "an exception, " + failure.GetType().Name + ": " + failure.Message;
        }

        private void Halt(string reason, int pattern)
        {
            HaltReason = reason;
            _haltPattern = pattern;
            try
            {
                _car?.SwitchOff();
            }
            catch (Exception)
            {
                // The PWM driver itself has failed. The heartbeat has stopped, so the cut-off takes over.
            }
        }

        private void StayHalted()
        {
            long nowUs = _board.Clock.NowUs;
            if (nowUs >= _complaintDueUs)
            {
                _complaintDueUs = nowUs + Pacer.TimerUs(ComplaintPeriodUs, HaltedStepMs * 1000);
                _board.Say("motor locked off: " + HaltReason);
            }

            try
            {
                _desk?.ServeHalted(HaltReason);
            }
            catch (Exception)
            {
                // The radio or the heap may be what has failed. The console and the LED still tell.
            }

            _led?.Show(_haltPattern, nowUs);
            _board.Clock.Sleep(HaltedStepMs);
        }
    }
}
