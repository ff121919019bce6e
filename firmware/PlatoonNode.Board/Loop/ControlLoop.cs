using System;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Core;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Loop
{
    /// <summary>The node's tick, on time, between a car and a radio. It allocates nothing and prints nothing.</summary>
    internal sealed class ControlLoop
    {
        // A tick so long that the radio would doze wakes this long before its deadline, to send.
        private const int KeepAwakeLeadMs = 20;

        public readonly Pacer Pacer;
        public readonly Readings Readings = new Readings();
        public readonly Node Node;
        public readonly long BootNonce;
        public readonly Outputs Outputs;

        /// <summary>The last tick's packets are the first <see cref="Received"/> of these.</summary>
        public readonly byte[][] Packets;

        public int Received;

        /// <summary>Whether each tick sends a <see cref="MotorSample"/>.</summary>
        public bool LogsMotor;

        private readonly byte[] _report = new byte[LoopHealth.ReportSize];
        private readonly byte[] _motorSample = new byte[MotorSample.Size];
        private readonly IChip _chip;
        private readonly ICar _car;
        private readonly UdpRadio _radio;
        private readonly int _id;
        private readonly Scheduler _scheduler;
        private readonly bool _wakesBetweenTicks;

        /// <summary>Boots the node. Throws <see cref="SetupException"/> if the configuration names another user's law than this one.</summary>
        public ControlLoop(IChip chip, NodeConfig config, ILawSource ownLaw, ICar car, UdpRadio radio)
        {
            // Only now, with the radio on, is the generator truly random.
            var nonce = new byte[8];
            chip.FillRandom(nonce);
            BootNonce = BitConverter.ToInt64(nonce, 0);
            Node = new NodeFactory(chip.OpenAuthenticator, ownLaw).Build(config, BootNonce) ?? throw SetupException.OtherLaw(ownLaw != null);
            Outputs = Node.Outputs;
            Packets = radio.Packets;
            _chip = chip;
            _car = car;
            _radio = radio;
            _id = config.Id;
            _scheduler = new Scheduler(chip.Clock.NowUs);
            _wakesBetweenTicks = config.TickUs > UdpRadio.KeepAwakeUs;
            radio.Report = _report;
            Pacer = new Pacer(chip.Clock, config.TickUs / 1000);
            FreeHeapBytes = chip.CollectGarbage();
            WriteReport();
        }

        /// <summary>As of the last collection.</summary>
        public int FreeHeapBytes { get; private set; }

        /// <summary>Sleeps until the next deadline, runs one tick, and gives its background task. Sending the status is left to the caller.</summary>
        public BackgroundTask Tick()
        {
            if (_wakesBetweenTicks)
            {
                Pacer.SleepUntilBefore(KeepAwakeLeadMs);
                _radio.SendReport(_report);
            }

            Node node = Node;
            UdpRadio radio = _radio;
            Outputs outputs = Outputs;
            Readings readings = Readings;
            long nowUs = readings.ClockUs = Pacer.BeginTick();
            _car.Sample(readings);
            node.Sense(readings);
            _car.Steer(outputs);

            radio.Send(outputs);
            BackgroundTask task = nowUs < _scheduler.DueUs ? BackgroundTask.None : _scheduler.Take(nowUs, ref radio.Room);
            int received = Received = radio.Receive(nowUs);
            for (int i = 0; i < received; i++)
            {
                node.Receive(Packets[i], Packet.Size);
            }

            node.Act();
            _car.Actuate(outputs);
            if (LogsMotor)
            {
                MotorSample.Write(_motorSample, _id, readings, outputs);
                radio.SendReport(_motorSample);
            }

            if (task != BackgroundTask.None)
            {
                RunInBackground(task);
            }

            Pacer.EndTick();
            return task;
        }

        private void RunInBackground(BackgroundTask task)
        {
            switch (task)
            {
                case BackgroundTask.CollectGarbage:
                    FreeHeapBytes = _chip.CollectGarbage();
                    break;
                case BackgroundTask.WriteReport:
                    WriteReport();
                    break;
                case BackgroundTask.SendReport:
                    _radio.SendReport(_report);
                    break;
                case BackgroundTask.TidyRadio:
                    _radio.Tidy();
                    break;
            }
        }

        private void WriteReport()
        {
            LoopHealth health = Pacer.Health;
            health.SendFailures = _radio.SendFailures;
            health.WriteReport(_report, _id);
        }
    }
}
