#nullable disable

using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Control;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Powertrains;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;

namespace PlatoonNode.Core
{
    /// <summary>
    /// One car, leader or follower. A tick is <see cref="Sense"/>, then <see cref="Receive"/> for each datagram, then
    /// <see cref="Act"/>. It does no I/O and reads no clock, so the same inputs give the same outputs on any host.
    /// </summary>
    internal sealed class Node
    {
        public readonly Outputs Outputs;

        public readonly PacketCounters Counters = new PacketCounters();

        // The parts, in the order in which a tick meets them. Those that are marked are null in a car that has no use for them.
        private readonly Schedule _schedule;
        private readonly PlatoonClock _clock;
        private readonly Motion _own;
        private readonly GapTracker _gap;
        private readonly Bounds _bounds;
        private readonly LapPosition _lap;                 // only on a track
        private readonly LineFollower _track;              // only on a track
        private readonly BatteryMonitor _battery;
        private readonly CommandFeedforward _feedforward;  // only where a law needs the others' commands
        private readonly BeaconWriter _beacon;
        private readonly Receiver _receiver;
        private readonly ObservationWriter _observation;   // only in an external scale car
        private readonly Orders _orders;
        private readonly Neighbourhood _others;
        private readonly Controller _controller;
        private readonly Supervisor _supervisor;
        private readonly Commander _commander;
        private readonly SlidingMode _sliding;             // only with a sliding-mode gain
        private readonly Limiter _limiter;
        private readonly Powertrain _powertrain;

        private bool _started;
        private int _sensorConditions;
        private int _sampleConditions;

        /// <summary>
        /// The configuration must pass <see cref="ConfigFile.Validate"/>. The nonce must be random and new at each boot:
        /// it is what makes a recording of an earlier run useless. A user's law runs only if the configuration names it.
        /// </summary>
        public Node(NodeConfig config, IAuthenticator authenticator, long bootNonce, ILawSource ownLaw = null)
        {
            config = FormerGuard.Migrated(config);
            bool observes = config.External && config.Id != 0 && config.Actuator == Actuator.Duty;
            Outputs = new Outputs(config.LawSharesNumbers, observes);
            var seal = new PacketSeal(authenticator, config.Key.Length != 0);
            var neighbours = new NeighbourTable(config);
            var spacing = new SpacingReference(config, neighbours);
            _schedule = new Schedule(config);
            _clock = new PlatoonClock(config, _schedule, neighbours, Outputs.Beacon, bootNonce);
            _orders = new Orders(_schedule);
            LawPackets lawPackets = config.LawSharesNumbers ? new LawPackets(config, _clock, seal, Counters, Outputs) : null;
            _receiver = new Receiver(config, neighbours, _clock, seal, Counters, _orders, lawPackets);

            var estimates = new Estimates(config, _schedule, _clock, neighbours, spacing);
            _own = estimates.Own;
            _gap = estimates.Range;
            _others = estimates.Others;
            _lap = estimates.Lap;
            _track = _lap == null ? null : new LineFollower(config, _schedule, estimates, Outputs);
            _battery = new BatteryMonitor(config, _schedule, _own);
            _bounds = estimates.Wheel == null ? new ExactBounds(config, estimates, Outputs) : new SensedBounds(config, estimates);
            var monitor = new RangeMonitor(config, _schedule, estimates, spacing, _bounds);
            _feedforward = config.SharesCommands() ? new CommandFeedforward(config, _own, Outputs) : null;
            _beacon = new BeaconWriter(config, _schedule, _clock, seal, _orders, neighbours.Ahead, Outputs);

            _supervisor = new Supervisor(config, _schedule, Outputs);
            ControlLaw law = config.Id == 0 ? null
                : config.LawFingerprint == 0 ? BuiltInLaw(config, neighbours)
                : new OwnLawHost(config, ownLaw, _supervisor, new LawEquipment(config, _schedule, estimates, spacing, _beacon, lawPackets, Outputs));
            _controller = law == null
                ? new Leader(config, _schedule, estimates, spacing, _orders, _bounds, Outputs)
                : new Follower(config, _schedule, estimates, spacing, monitor, config.External ? new ExternalLaw(law, _orders, _schedule) : law, Outputs);
            _observation = observes ? new ObservationWriter(config, (Follower)_controller, seal, Outputs) : null;
            _commander = new Commander(_schedule, estimates, _battery, _controller, _supervisor, _orders, Outputs);
            _sliding = config.SlidingGainQ16 == 0 ? null : new SlidingMode(config, _schedule, _own, Outputs);
            _limiter = new Limiter(config, _own, _bounds, spacing);
            _powertrain = estimates.Wheel == null ? new RoadPowertrain(config, _schedule, _own) : new MotorLaw(config, _schedule, estimates.Wheel);
        }

        /// <summary>Estimates this car's motion and the gap from the readings, and fills in the beacon.</summary>
        public void Sense(Readings readings)
        {
            if (!_started)
            {
                _started = true;
                _schedule.Start(readings.ClockUs);
                _own.Start(readings);
            }

            _schedule.BeginTick(readings.ClockUs, readings.RangeMm == Readings.NoRange ? Work.None : Work.RangeSample);
            if (_clock.Advance(readings.ClockUs))
            {
                _receiver.Restart();
            }

            _sensorConditions = _own.Update(readings, _supervisor.Armed)
                | (_track == null ? _gap.Update(readings.RangeMm) : FollowTrack(readings))
                | _battery.Update(readings.BatteryMv)
                | (readings.StopButton ? Conditions.StopButton : 0);
            if (readings.RangeMm != Readings.NoRange)
            {
                _sampleConditions = _bounds.Take(_supervisor.Armed);
            }

            if (_beacon.IsDue())
            {
                if (_feedforward != null)
                {
                    _beacon.Share(_feedforward.CommandQ16());
                }

                _beacon.Write(
                    _own.PositionQ16, (int)_own.SpeedQ16, (int)_own.AccelQ16, (int)(_own.CountedQ32 >> 24),
                    _others.Heard, _gap.GapQ16, readings.BatteryMv, _lap == null ? 0 : _lap.Tail());
                if (_observation != null)
                {
                    _observation.Write();
                }
            }
        }

        /// <summary>Takes a neighbour's beacon or the ground station's order. Any bytes at all are safe to pass. The buffer is not kept.</summary>
        public void Receive(byte[] packet, int length)
        {
            _receiver.Receive(packet, length);
        }

        /// <summary>Decides the mode, asks the law, and passes its command through the guard to the motor.</summary>
        public void Act()
        {
            int conditions = _sensorConditions | _sampleConditions | _controller.Update();
            if (_orders.Pending == Order.None && _supervisor.CarryOn(conditions))
            {
                RunLaw();
            }
            else
            {
                Supervise(conditions);
            }
        }

        /// <summary>What a follower's law would see now, for a simulator that rests before <see cref="Act"/> to ask a program. It changes no result.</summary>
        public ControlInput Look()
        {
            return ((Follower)_controller).Look();
        }

        private void RunLaw()
        {
            long wantedQ16 = _controller.CommandQ16();
            if (_sliding == null || Outputs.Mode == Mode.RangeOnly)
            {
                Drive(wantedQ16);
                return;
            }

            wantedQ16 = _sliding.Robustify(wantedQ16);
            if (Drive(wantedQ16) != wantedQ16 || _powertrain.Holding)
            {
                _sliding.Restart();
            }
        }

        /// <summary>Returns what the guard left of the command. In a mode that stops, the guard puts its own in that one's place.</summary>
        private long Drive(long wantedQ16)
        {
            Outputs outputs = Outputs;
            long commandQ16 = _limiter.Limit(wantedQ16, outputs.Mode, outputs.Cause);
            outputs.CommandQ16 = (int)commandQ16;
            outputs.Guarded = _limiter.Intervened;
            outputs.DriveQ16 = outputs.Mode < Mode.ControlledStop
                ? _powertrain.DriveQ16(commandQ16, _limiter.CeilingQ16)
                : _powertrain.StopQ16(commandQ16, _limiter.CeilingQ16);
            return commandQ16;
        }

        /// <summary>The rest of a tick that has an order, a change of conditions, or a stop.</summary>
        private void Supervise(int conditions)
        {
            Cause before = Outputs.Cause;
            long lastQ16 = Outputs.Mode < Mode.ControlledStop ? Outputs.CommandQ16 : 0;

            // A sensor that is not aimed loses sight of the car ahead without being broken.
            _commander.Update(_lap == null || _lap.Aimed ? conditions : conditions & ~Conditions.RangeJumped);
            if (Outputs.Mode < Mode.ControlledStop && !_schedule.LawGivesWay(Outputs.Cause != before))
            {
                RunLaw();
                return;
            }

            _sliding?.Restart();
            if (_supervisor.Armed || !_powertrain.SwitchesOff)
            {
                Drive(lastQ16);
                return;
            }

            Outputs.CommandQ16 = 0;
            Outputs.Guarded = false;
            Outputs.DriveQ16 = _powertrain.OffQ16();
        }

        private int FollowTrack(Readings readings)
        {
            if (_track.FollowMap())
            {
                _limiter.LimitSpeed(_controller.MeetSpeedLimit(_lap.SpeedLimitQ16));
            }

            return _track.Update(readings);
        }

        private static ControlLaw BuiltInLaw(NodeConfig config, NeighbourTable neighbours)
        {
            ControlLaw law = config.Law switch
            {
                LawKind.Path => new PathLaw(config, neighbours),
                LawKind.Ploeg => new PloegLaw(config),
                LawKind.Acc => new AccLaw(config),
                LawKind.Idm => new IdmLaw(config),
                LawKind.DagWithCommands => new CommandLaw(config, neighbours),
                _ => new FeedbackLaw(config),
            };
            return config.FromRange == FromRange.Nothing ? law : new RangeFeedback(config, law);
        }
    }
}
