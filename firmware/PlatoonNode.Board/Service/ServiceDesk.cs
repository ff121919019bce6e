using System;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Radio;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Board.Service
{
    /// <summary>
    /// Runs the loop, and between its ticks serves the station: status always, and push and bring-up only while the car is disarmed
    /// or halted. An armed car does not even look at the service port. Boards and the virtual floor both run this.
    /// </summary>
    internal sealed class ServiceDesk
    {
        // For a car whose loop does not run, and so does not schedule its status.
        private const int IdleStatusUs = 250000;

        // Time for the answer to leave, and to be asked for again, before new settings restart the board.
        private const int RestartMs = 400;
        private const int HoldSize = 12;

        private readonly SettingsParts _parts = new SettingsParts();
        private readonly IChip _chip;
        private readonly IUdpNetwork _network;
        private readonly Peers _peers;
        private readonly AddressPlan _plan;
        private readonly SettingsStore _store;
        private readonly IAuthenticator _authenticator;
        private readonly ServiceChannel _channel;
        private readonly long _fingerprint;

        // Null on a board that halted before it had a loop.
        private ControlLoop _loop;
        private Stand _stand;

        private string _haltReason = string.Empty;
        private bool _holding;
        private bool _restarting;
        private long _restartUs;
        private long _nextStatusUs;

        /// <param name="plan">The stored one, or on the virtual floor its stand-in on loopback.</param>
        public ServiceDesk(IChip chip, SettingsStore store, IUdpNetwork network, AddressPlan plan)
        {
            int id = store.Config.Id;
            _peers = new Peers(network, plan, chip.Clock);
            Peers.Route station = _peers.ToStation(plan.StationHealthPort);
            _chip = chip;
            _network = network;
            _plan = plan;
            _store = store;
            _authenticator = chip.OpenAuthenticator(store.Config.Key);
            _fingerprint = KeylessSettings.Fingerprint(KeylessSettings.Of(store.Config, chip.OpenChecksum()), _authenticator);
            _channel = new ServiceChannel(chip, _authenticator, id, network.Listen(plan.ServicePort(id)), station);
            Status = new StatusReport(chip, network, station, store, _fingerprint);
        }

        public StatusReport Status { get; }

        /// <summary>Whether the stand has the car, so that the next tick does not run the node.</summary>
        public bool IsHolding => _holding;

        /// <summary>Boots the node with the stored settings. Throws <see cref="SetupException"/> if they name another user's law than this one.</summary>
        public ControlLoop StartLoop(IStandCar car, ILawSource ownLaw)
        {
            var radio = new UdpRadio(_network, _peers, _plan, _store.Config, AddressPlan.CarsOf(_store.Settings.Listeners));
            _loop = new ControlLoop(_chip, _store.Config, ownLaw, car, radio) { LogsMotor = _store.Settings.LogsMotor };
            _stand = new Stand(_loop, car, _store.Settings);
            return _loop;
        }

        /// <summary>As <see cref="ControlLoop.Tick"/>.</summary>
        public BackgroundTask Tick()
        {
            BackgroundTask task = BackgroundTask.None;
            if (_holding)
            {
                _holding = _stand.Tick() || _restarting;
            }
            else
            {
                task = _loop.Tick();
            }

            if (task == BackgroundTask.SendStatus)
            {
                Status.Send(_loop.FreeHeapBytes);
            }

            if (_loop.Outputs.Mode == Mode.Disarmed)
            {
                _stand.Watch();
                Serve();
            }

            return task;
        }

        /// <summary>For a halted board, whose motor is off and stays so. It does not wait.</summary>
        public void ServeHalted(string reason)
        {
            _haltReason = reason;
            _stand = null;
            _loop = null;
            Status.NoteHalt(reason);
            Serve();
        }

        private void Serve()
        {
            long nowUs = _chip.Clock.NowUs;
            if (_restarting && nowUs >= _restartUs)
            {
                _chip.Reboot();
                return;
            }

            if ((_loop == null || _holding) && nowUs >= _nextStatusUs)
            {
                _nextStatusUs = nowUs + IdleStatusUs;
                Status.Send();
            }

            // While it restarts, the car has one set of settings and runs another. The station's request is repeated afterwards.
            if (_network.IsUp && _channel.Receive() && !_restarting)
            {
                string refusal = Obey(_channel.Kind, _channel.Body);
                _channel.Answer(refusal.Length == 0 ? ServiceKind.Done : ServiceKind.Refused, AnswerBody(refusal.Length == 0 ? _haltReason : refusal));
            }
        }

        private string Obey(ServiceKind kind, byte[] body) => kind switch
        {
            ServiceKind.Ask => string.Empty,
            ServiceKind.Store => Store(body),
            ServiceKind.StorePart => !_parts.Add(body) ? "a part of them did not arrive" : _parts.AreWhole ? Store(_parts.Settings) : string.Empty,
            ServiceKind.Hold when body.Length is HoldSize or HoldSize + 4 => Hold(body),
            _ => "this firmware does not know that request",
        };

        private string Hold(byte[] body)
        {
            int aimUs = body.Length == HoldSize ? _store.Settings.AimUs : BitConverter.ToInt32(body, HoldSize);
            string refusal = _stand == null
                ? "it has halted: " + _haltReason
                : _stand.Hold(BitConverter.ToInt32(body, 0), BitConverter.ToInt32(body, 4), BitConverter.ToInt32(body, 8), aimUs);
            _holding |= refusal.Length == 0;
            return refusal;
        }

        private string Store(byte[] settings)
        {
            if (KeylessSettings.Fingerprint(settings, _authenticator) == _fingerprint)
            {
                return string.Empty;
            }

            if (_holding)
            {
                // The flash blocks, and the motor may be running.
                return "a step of a bring-up is still running";
            }

            string refusal;
            try
            {
                refusal = _store.Store(settings);
            }
            catch (Exception failure)
            {
                refusal = "its flash failed: " + failure.Message;
            }

            // A boot is the one way into new settings, so sockets and listeners follow a new graph. Until then the stand has the car.
            _restarting = _holding = refusal.Length == 0;
            _restartUs = _chip.Clock.NowUs + (RestartMs * 1000);
            _loop?.Pacer.Resume();
            return refusal;
        }

        private byte[] AnswerBody(string text)
        {
            int gauges = _stand == null ? 0 : (int)Gauge.Count;
            var body = new byte[ServicePacket.GaugesAt + (4 * gauges)];
            Packet.WriteInt64(body, ServicePacket.FingerprintAt, _fingerprint);
            body[ServicePacket.GaugeCountAt] = (byte)gauges;
            for (int i = 0; i < gauges; i++)
            {
                Packet.WriteInt32(body, ServicePacket.GaugesAt + (4 * i), _stand.Read((Gauge)i));
            }

            return ServicePacket.WithText(body, text);
        }
    }
}
