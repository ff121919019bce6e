using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;

namespace PlatoonNode.Core.Control
{
    /// <summary>Judges whether the car still has its place in the platoon, and so whom it can follow, and then asks the law that fits.</summary>
    internal sealed class Follower : Controller
    {
        private readonly Schedule _schedule;
        private readonly Outputs _outputs;
        private readonly Motion _own;
        private readonly GapTracker _gap;
        private readonly Neighbourhood _others;
        private readonly Neighbour _ahead;
        private readonly SpacingReference _spacing;
        private readonly RangeMonitor _monitor;
        private readonly Manoeuvre _manoeuvre;
        private readonly ControlInput _input;
        private readonly ControlLaw _law;
        private readonly RangeLaw _rangeLaw;
        private readonly Approach _approach;
        private readonly int _n;
        private readonly long _parkedQ16;
        private readonly long _othersParkedQ16;
        private readonly bool _hearsAhead;
        private readonly bool _checksRange;
        private readonly bool _exact;
        private readonly bool _needsRadio;
        private readonly bool _gainsPass;

        public Follower(NodeConfig config, Schedule schedule, Estimates estimates, SpacingReference spacing, RangeMonitor monitor, ControlLaw law, Outputs outputs)
        {
            _schedule = schedule;
            _outputs = outputs;
            _own = estimates.Own;
            _gap = estimates.Range;
            _others = estimates.Others;
            _ahead = estimates.Neighbours.Ahead;
            _hearsAhead = estimates.Neighbours.HearsAhead;
            _spacing = spacing;
            _monitor = monitor;
            _manoeuvre = new Manoeuvre(config, spacing, outputs);
            _input = new ControlInput(config, estimates, spacing, outputs);
            _law = law;
            _rangeLaw = new RangeLaw(config, estimates, spacing);
            _approach = new Approach(config, estimates, spacing, _rangeLaw, outputs);
            _n = config.Neighbours.Length;
            _exact = config.Actuator != Actuator.Duty;
            _needsRadio = config.NeedsRadio() && law.NeedsRadio();

            // A real sensor is held against the radio whatever the law, since the guard rests on it.
            _checksRange = !_exact || (config.Guard && config.NeedsRadio());
            _gainsPass = config.LawFingerprint != 0 || config.Law == LawKind.Idm || config.AllowUnstable || TheoremTwo.Holds(config);

            // The paper's law never parks.
            _parkedQ16 = _exact ? long.MinValue : Motion.RestSpeedQ16;
            _othersParkedQ16 = Q16.AtLeast(_n, 1) * Motion.RestSpeedQ16;
        }

        public override int Update()
        {
            if (!_manoeuvre.UnderWay)
            {
                return JudgeFormation();
            }

            _manoeuvre.Step(_schedule.NowUs, _own.SpeedQ16);
            if (_spacing.MovesHeadways)
            {
                _others.SumHeadways();
                _law.TakeHeadway(_spacing.HeadwayQ16);
            }

            return JudgeFormation() | PlayRole();
        }

        public override long CommandQ16()
        {
            long commandQ16;
            if (_outputs.Role == Role.Closing && !_others.AheadSilent)
            {
                // The approach takes up what following by range had added to the gap.
                _spacing.NarrowAtOnce();
                commandQ16 = _approach.JoinQ16();
            }
            else if (_outputs.Mode == Mode.RangeOnly)
            {
                _spacing.Widen(_schedule.ElapsedUs);
                commandQ16 = _gap.Clear ? _rangeLaw.Seek(_monitor.AheadSpeedQ16, _monitor.FreeRoadQ16) : _rangeLaw.Follow();
            }
            else
            {
                if (_others.Heard == 0 || (_outputs.Split && _hearsAhead))
                {
                    _input.FollowAhead();
                }
                else
                {
                    _input.FollowNeighbours();
                }

                commandQ16 = _law.CommandQ16(_input);
            }

            return _gap.Status == TrackStatus.Sound && _own.SpeedQ16 >= _parkedQ16 ? commandQ16 : Restrain(commandQ16);
        }

        /// <summary>Forms ε as <see cref="CommandQ16"/> does, where the call would cost every tick.</summary>
        public ControlInput Look()
        {
            _others.Update();
            if (_others.Heard == 0 || (_outputs.Split && _hearsAhead))
            {
                _input.FollowAhead();
            }
            else
            {
                _input.FollowNeighbours();
            }

            return _input;
        }

        public override ArmingChecks FailedChecks()
        {
            return (_gainsPass ? 0 : ArmingChecks.UnstableGains) | (_others.HearsAll() ? 0 : ArmingChecks.NeighbourSilent);
        }

        public override void Restart()
        {
            _input.Restart();
        }

        public override void TakeFormation(FormationOrder order, bool disarmed)
        {
            _manoeuvre.Adopt(order, _schedule.NowUs, disarmed);
        }

        private int JudgeFormation()
        {
            _others.Update();
            Mode mode = _outputs.Mode;
            if (_others.AheadSilent)
            {
                // An exact position stays good while its car waits to be armed, or drives on under ACC. One that the car ahead corrects does not.
                _outputs.Split = !_exact || (_needsRadio && mode != Mode.Disarmed);
                return !_monitor.HasWayOn() ? Conditions.AheadSilent | Conditions.NothingToFollow
                    : _needsRadio || _gap.Clear ? Conditions.AheadSilent : CruiseOn(mode);
            }

            if (_checksRange && _schedule.RangeCheck.IsDue())
            {
                _monitor.Check(mode, _outputs.Split);
            }

            if (!_monitor.OutOfPlace && (_ahead.Excluded & Exclusion.Split) == 0 && _spacing.WideningQ16 == 0 && mode != Mode.ControlledStop)
            {
                _outputs.Split = false;
                return _others.Heard == _n ? 0 : Conditions.NeighbourSilent;
            }

            // Back on the radio after following by range, the car closes up before it takes its place again.
            if (_spacing.WideningQ16 != 0 && mode < Mode.RangeOnly)
            {
                _spacing.Narrow(_schedule.ElapsedUs);
            }

            _outputs.Split = true;
            return _monitor.ReadsTooFar() ? Conditions.FormationSplit | Conditions.RangeJumped : Conditions.FormationSplit;
        }

        /// <summary>A law by range misses nothing while it sees the car ahead. It gives back any gap that it added while blind and deaf.</summary>
        private int CruiseOn(Mode mode)
        {
            if (_spacing.WideningQ16 != 0 && mode < Mode.RangeOnly)
            {
                _spacing.Narrow(_schedule.ElapsedUs);
            }

            return 0;
        }

        /// <summary>Returns the <see cref="Conditions"/> that the car's role in a manoeuvre calls for.</summary>
        private int PlayRole()
        {
            if (_outputs.Role == Role.Closing && _outputs.Mode < Mode.RangeOnly && !_others.AheadSilent
                && _approach.HasArrived(_outputs.Guarded ? _monitor.BorneOutGapQ16() : _gap.GapQ16))
            {
                _manoeuvre.Arrive();
            }

            Role role = _outputs.Role;
            if (role == Role.Member && !(_spacing.Moves && _manoeuvre.OutOfStep))
            {
                return 0;
            }

            _outputs.Split = true;
            return role == Role.Head ? Conditions.SplitOff : role == Role.Left ? Conditions.Left : Conditions.FormationSplit;
        }

        /// <summary>Holds a command back for an obstacle, and among parked cars.</summary>
        private long Restrain(long commandQ16)
        {
            if ((_gap.Status & TrackStatus.Obstacle) != 0)
            {
                // The law reckons with the car beyond the obstacle, so it only says whether to gain speed. The cars behind must follow this one.
                commandQ16 = Q16.AtMost(Q16.AtLeast(commandQ16, 0), _approach.YieldQ16());
                _outputs.Split = true;
            }

            // Among parked cars, all that the law sees is noise. The range law looks after itself.
            bool allParked = _outputs.Mode != Mode.RangeOnly && _own.SpeedQ16 < _parkedQ16
                && _others.SpeedsQ16 < _othersParkedQ16 && _others.AccelsQ16 <= 0;
            return allParked && !_rangeLaw.HasRoom() ? Q16.AtMost(commandQ16, 0) : commandQ16;
        }
    }
}
