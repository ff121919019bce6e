#nullable disable

using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;

namespace PlatoonNode.Core.Monitors
{
    /// <summary>Holds the range sensor against the radio: is what it sees the car ahead, and is this car in its place behind that?</summary>
    internal sealed class RangeMonitor
    {
        private const int TrustedSeconds = 3;

        // A car may have stopped since a beacon that is older than this.
        private const int StaleUs = 300 * Time.MillisecondUs;

        // A car that has only this much of its free road left has stopped.
        private const int UsedUpQ16 = Q16.One / 16;

        /// <summary>Of the car ahead, when it was last seen or heard. A car that has lost it goes by this and the next.</summary>
        public long AheadSpeedQ16;

        public long FreeRoadQ16;

        /// <summary>At the last check, the range sensor did not find this car in its place.</summary>
        public bool OutOfPlace;

        private readonly Schedule _schedule;
        private readonly ScheduledTask _task;
        private readonly Neighbourhood _others;
        private readonly Neighbour _ahead;
        private readonly PlatoonClock _clock;
        private readonly Motion _own;
        private readonly GapTracker _gap;
        private readonly SpacingReference _spacing;
        private readonly Bounds _bounds;
        private readonly long _leapQ16;
        private readonly long _freshUs;
        private readonly long _reachQ16;
        private readonly long _noiseQ16;
        private readonly long _gateQ16;

        // Null for a car with exact positions.
        private readonly OdometryCorrector _odometry;
        private readonly Witness _witness;

        // Null on a straight floor.
        private readonly LapPosition _lap;
        private readonly LapGapBound _lapBound;

        // The car was armed with no car in sight, and has seen none since.
        private bool _neverSeen;

        // Of the beacon by which the position was last corrected.
        private long _correctedAgeUs;

        // The sensor reads farther than the car ahead can be, by the witness and by the lap's bound.
        private bool _beyondWitness;
        private bool _beyondLapBound;

        public RangeMonitor(NodeConfig config, Schedule schedule, Estimates estimates, SpacingReference spacing, Bounds bounds)
        {
            _schedule = schedule;
            _task = schedule.RangeCheck;
            _others = estimates.Others;
            _ahead = estimates.Neighbours.Ahead;
            _clock = estimates.Clock;
            _own = estimates.Own;
            _gap = estimates.Range;
            _lap = estimates.Lap;
            _spacing = spacing;
            _bounds = bounds;
            _leapQ16 = config.GuardLeapQ16;
            _odometry = estimates.Wheel == null ? null : new OdometryCorrector(config, estimates.Wheel);
            _witness = estimates.Wheel == null ? null : new Witness(config, schedule, estimates, bounds);
            _lapBound = _lap == null ? null : new LapGapBound(config, estimates);
            _freshUs = config.RangePeriodUs + config.TickUs;
            _reachQ16 = config.RangeReachQ16;
            _noiseQ16 = config.GapNoiseQ16;
            _gateQ16 = config.RangeGateQ16;
        }

        /// <summary>The measured gap, less what no witness bears out. A car that the guard holds back has come as near as it can by this one.</summary>
        public long BorneOutGapQ16()
        {
            return _gap.GapQ16 - _bounds.ExcessQ16;
        }

        /// <summary>The sensor read too far when it was last checked.</summary>
        public bool ReadsTooFar()
        {
            return _beyondWitness || _beyondLapBound;
        }

        /// <summary>Without the radio, a car follows what it sees. If it sees nothing that counts, it drives only on the road that it knows to be free.</summary>
        public bool HasWayOn()
        {
            GapTracker gap = _gap;
            if (gap.Clear || (_bounds.Doubted && !Accept(_leapQ16)))
            {
                return (FreeRoadQ16 = _bounds.FreeRoadQ16()) > UsedUpQ16;
            }

            if (gap.BlindUs == 0 && gap.IsConfirmed())
            {
                AheadSpeedQ16 = gap.AheadSpeedQ16;
            }

            return true;
        }

        /// <summary>Holds the measured gap against the wanted one and against the radio. It needs a fresh beacon from the car ahead.</summary>
        public void Check(Mode mode, bool split)
        {
            GapTracker gap = _gap;
            bool witnessed = _witness != null && mode != Mode.Disarmed;
            if (mode == Mode.Disarmed)
            {
                // A car with its motor off may be carried anywhere.
                _witness?.Forget();
                ForgetVerdicts();
                _neverSeen = gap.Clear || (_lap != null && !_lap.Aimed);
            }
            else if (_lap != null && (gap.Clear || _bounds.Doubted || _bounds.ExcessQ16 != 0 || !_lap.Aimed))
            {
                WitnessByLap();
                if (!_lap.Aimed)
                {
                    // The sensor may be looking at a wall, so the car goes by the witnesses alone.
                    AskWitness();
                    ForgetVerdicts();
                    OutOfPlace = true;
                    return;
                }
            }

            bool settled = ((gap.Status == TrackStatus.Sound && !gap.Clear && gap.BlindUs <= _freshUs && !_bounds.Doubted) || SettleDoubts(witnessed))
                && gap.Bent == 0;

            if ((_lapBound != null && IsRefutedOnLap(settled)) || !settled)
            {
                return;
            }

            if (witnessed && _schedule.NowUs >= _witness.DueUs && _witness.TakeTurn())
            {
                _neverSeen = false;
            }

            // Half a gap too far back loses the place; a quarter regains it.
            long gapQ16 = gap.GapQ16;
            OutOfPlace = 4 * (gapQ16 - _bounds.ExcessQ16) > (split ? 5 : 6) * _spacing.GapQ16(_own.SpeedQ16, 0)
                && gapQ16 - _spacing.GapQ16(_own.SpeedQ16, 0) > _noiseQ16;
            long residualQ16 = _ahead.LeadQ16 + _spacing.StandstillQ16 - gapQ16;
            if (_odometry != null)
            {
                // An old beacon drifts from the truth, and the next one leaps back. Neither says anything of the wheel.
                _odometry.Correct(residualQ16, _task.SpanUs, split || _correctedAgeUs > StaleUs);
                _correctedAgeUs = _clock.NowUs - _ahead.SampleUs;
                OutOfPlace |= _odometry.Snapped;
            }
            else if (2 * residualQ16 > _spacing.StandstillQ16 && residualQ16 > _noiseQ16 && _ahead.InLaw)
            {
                // Exact positions need no witness: what is in sight is not the car ahead.
                gap.Obstruct();
                OutOfPlace = true;
            }
            else if (residualQ16 < Q16.One && _ahead.InLaw)
            {
                gap.Dismiss(gap.Status);
            }
        }

        private void ForgetVerdicts()
        {
            _lapBound?.Forget();
            _beyondWitness = _beyondLapBound = false;
        }

        private void WitnessByLap()
        {
            long gapQ16 = _lap.LeastGapQ16(_ahead.Tail(), _clock.NowUs - _ahead.SampleUs);
            if (gapQ16 != LapPosition.Unknown)
            {
                _bounds.Vouch(gapQ16);
            }
        }

        private bool IsRefutedOnLap(bool settled)
        {
            // A gap that is only predicted says nothing of the sensor, so the last verdict stands.
            bool refuted = _lapBound.Refutes(settled && (_gap.Status & TrackStatus.Hiding) == 0);
            if (_gap.BlindUs <= _freshUs)
            {
                _beyondLapBound = refuted;
            }

            OutOfPlace |= _beyondLapBound;
            return _beyondLapBound;
        }

        /// <summary>Returns whether the tracked gap is the one to the car ahead. While it may not be, position runs on odometry alone.</summary>
        private bool SettleDoubts(bool witnessed)
        {
            GapTracker gap = _gap;
            return gap.Clear || (gap.Status & TrackStatus.NewTrack) != 0 || _bounds.Doubted ? TryNewTrack(witnessed) : gap.BlindUs <= _freshUs;
        }

        private bool TryNewTrack(bool witnessed)
        {
            GapTracker gap = _gap;
            AheadSpeedQ16 = _ahead.SpeedNowQ16;
            if (witnessed)
            {
                AskWitness();
                if (_neverSeen)
                {
                    // A car that has never seen the one ahead has only its sensor's word in any case, and takes it for a few seconds more.
                    _bounds.Witness(_reachQ16 + (TrustedSeconds * _own.SpeedQ16));
                }
            }

            if (gap.BlindUs > _freshUs)
            {
                return false;
            }

            _beyondWitness = witnessed && gap.GapQ16 > _witness.FarthestQ16 + _gateQ16;
            if (!gap.Clear && witnessed && gap.GapQ16 + gap.FloorEchoQ16(gap.GapQ16) < _witness.NearestQ16 - _gateQ16)
            {
                if (gap.Settling != 0)
                {
                    return false;
                }

                gap.Obstruct();
            }
            else if (!gap.Clear && !_beyondWitness)
            {
                // An old beacon bears out little, so the car waits for a new one.
                if (!gap.IsConfirmed() || !Accept(witnessed && _clock.NowUs - _ahead.SampleUs > StaleUs ? 0 : Q16.Max))
                {
                    return false;
                }

                gap.Dismiss(TrackStatus.NewTrack | TrackStatus.Obstacle);
                return true;
            }

            OutOfPlace = true;
            return false;
        }

        private void AskWitness()
        {
            Witness witness = _witness;
            witness.Advance();
            _bounds.Witness(witness.NearestQ16);

            // The position of the car ahead leaps when that car reboots or corrects it. This car's goes with it, so the law's gap stays a possible one.
            long gapQ16 = _ahead.LeadQ16 + _spacing.StandstillQ16;
            if (gapQ16 < witness.NearestQ16 || gapQ16 > witness.FarthestQ16)
            {
                _others.FollowLeap(gapQ16 - Q16.Clamp(gapQ16, witness.NearestQ16, witness.FarthestQ16));
            }
        }

        private bool Accept(long mostQ16)
        {
            bool accepted = _bounds.Accept(mostQ16);
            if (accepted && _bounds.ExcessQ16 != 0)
            {
                _witness.Suspect();
            }

            return accepted;
        }
    }
}
