using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>
    /// The gap and the speed of whatever is ahead, from range and odometry alone: an alpha-beta filter that owes nothing
    /// to the radio. It believes bad news after two samples that agree, and good news only if it could be true.
    /// </summary>
    internal sealed class GapTracker
    {
        public const int BandwidthQ16 = 12 * Q16.One;

        /// <summary>For ACC on an exact sensor, where the tracker stands in for a radar that measures speed.</summary>
        public const int RadarBandwidthQ16 = 24 * Q16.One;

        private const int SettlingSamples = 12;
        private const int TentativeSamples = 2;
        private const int BentSamples = 4;

        // In m/s². A track that has had no sample for a time t may be out by this times t².
        private const int Surprise = 3;

        /// <summary>With nothing in sight, this is the sensor's reach, and the speed is that of a wall standing there.</summary>
        public long GapQ16;

        public long AheadSpeedQ16;

        public bool Clear = true;

        /// <summary>A sample was believed that may have been a false echo. A second one can agree with it, so the track is in doubt for this many more.</summary>
        public int Bent;

        /// <summary>The last reading, along the line on a track.</summary>
        public int SampleMm = Readings.NoRange;

        /// <summary>Since the last sample that was believed.</summary>
        public long BlindUs;

        public TrackStatus Status;

        /// <summary>How many samples a new track still needs before its speed is good.</summary>
        public int Settling;

        private readonly Schedule _schedule;
        private readonly Motion _own;
        private readonly long _alphaQ16;
        private readonly long _betaQ16;
        private readonly long _reachQ16;
        private readonly long _floorEchoQ16;
        private readonly long _gateQ16;
        private readonly long _leapQ16;
        private readonly long _fastestQ16;
        private readonly long _tickUs;
        private readonly long _lateUs;
        private readonly long _periodUs;
        private readonly long _timeoutUs;
        private readonly bool _real;
        private readonly long _bendQ16;
        private readonly bool _noisy;
        private readonly bool _leads;
        // Of the last sample that was believed.
        private long _residualQ16;

        // Since the last sample that was believed: how many were too near or too far, and the newest near one.
        private int _tooNear;
        private int _tooFar;
        private long _oddQ16;
        private long _oddAtUs;

        // The track that something nearer has hidden, and how far this car may drive before that something must be a moving car.
        private long _hiddenQ16;
        private long _hiddenSpeedQ16;
        private bool _hiddenClear;
        private long _hidingForQ16;

        public GapTracker(NodeConfig config, Schedule schedule, Motion own)
        {
            _schedule = schedule;
            _own = own;
            _tickUs = config.TickUs;
            _lateUs = 3L * config.TickUs / 2;
            _reachQ16 = config.RangeReachQ16;
            _floorEchoQ16 = config.FloorEchoQ16;
            _timeoutUs = config.RangeTimeoutUs;
            _fastestQ16 = config.FastestQ16();
            _noisy = config.RangeIsNoisy;
            _leads = config.Id == 0;
            GapQ16 = _reachQ16;
            BlindUs = _timeoutUs + 1;

            // The prediction is only as good as the encoder, whose count strays by one to either side. An exact sensor cannot stick.
            _real = config.Actuator == Actuator.Duty;
            _gateQ16 = config.RangeGateQ16 + (_real ? 2L * config.MetresPerCountQ32 / Q16.One : 0);
            _bendQ16 = _real ? -_gateQ16 / 2 : long.MinValue;

            // No car moves 2 m + 100 m/s²·T² off its track in one sample. As published, the paper's law has no use for the sensor.
            bool watches = !_real && !_leads && (config.Guard || config.FromRange != FromRange.Nothing
                || (config.Law != LawKind.Dag && config.Law != LawKind.DagWithCommands));
            _leapQ16 = watches ? (2 * Q16.One) + (8L * config.RangeNoiseQ16) + (100L * Time.SecondsQ16(_tickUs) * _tickUs / Time.SecondUs) : _gateQ16;

            // Two poles at z = θ: α = 1 − θ², β = (1 − θ)²/T.
            int periodUs = config.RangePeriodUs > config.TickUs ? config.RangePeriodUs : config.TickUs;
            _periodUs = periodUs;
            long theta = Time.DecayQ16(config.Law == LawKind.Acc && config.RangeIsExact() ? RadarBandwidthQ16 : BandwidthQ16, periodUs);
            _alphaQ16 = Q16.One - Q16.Round(theta * theta);
            _betaQ16 = Q16.Round((Q16.One - theta) * (Q16.One - theta) * Time.SecondUs / periodUs);
        }

        /// <summary>Returns the <see cref="Conditions"/> that the sensor is in.</summary>
        public int Update(int rangeMm)
        {
            long elapsedUs = _schedule.ElapsedUs;
            if (!Clear)
            {
                // d(gap)/dt = v_ahead − v
                GapQ16 += (AheadSpeedQ16 * elapsedUs / Time.SecondUs) - _own.TravelledQ16;
            }

            // A tick that is late is no fault of the sensor, but after a timeout the track is void all the same.
            BlindUs += elapsedUs < _lateUs || elapsedUs > _timeoutUs + _tickUs ? elapsedUs : _tickUs;
            if ((Status & TrackStatus.Hiding) != 0)
            {
                FollowHidden(elapsedUs);
            }

            if (rangeMm == Readings.NoRange || (rangeMm == SampleMm && IsStuck()))
            {
                return BlindUs > _timeoutUs ? Conditions.RangeFault : 0;
            }

            SampleMm = rangeMm;
            long residualQ16 = (((long)rangeMm << 16) / 1000) - GapQ16;
            if (Clear || residualQ16 > _leapQ16 || -residualQ16 > _leapQ16 || BlindUs > _timeoutUs)
            {
                bool gated = Clear || residualQ16 > _gateQ16 || -residualQ16 > _gateQ16 || BlindUs > _timeoutUs;
                return gated ? Judge(rangeMm, residualQ16) : TakeLeap(residualQ16);
            }

            Correct(residualQ16);
            return 0;
        }

        /// <summary><see cref="AheadSpeedQ16"/> lags a change. This does not, but it has a range sensor's noise several times over.</summary>
        public long PromptSpeedQ16()
        {
            // Behind a steady acceleration the residual r is steady too, and the speed is short by (α/T − β/2)·r.
            return AheadSpeedQ16 + (Settling > 0 ? 0 : Q16.Saturate(_residualQ16) * ((_alphaQ16 * Time.SecondUs / _periodUs) - (_betaQ16 / 2)) / Q16.One);
        }

        /// <summary>The farthest that the sensor's word can mean, but for its noise. False echoes and the floor's echo only shorten a range.</summary>
        public long FarthestQ16()
        {
            long rangeQ16 = Q16.AtLeast(GapQ16, ((long)SampleMm << 16) / 1000);
            return rangeQ16 + FloorEchoQ16(rangeQ16);
        }

        /// <summary>The most by which the floor's echo has shortened that range.</summary>
        public long FloorEchoQ16(long rangeQ16)
        {
            return rangeQ16 < _reachQ16 ? _floorEchoQ16 * rangeQ16 / _reachQ16 * rangeQ16 / _reachQ16 : _floorEchoQ16;
        }

        /// <summary>A new track may be two false echoes that agree, until some more samples have borne it out.</summary>
        public bool IsConfirmed()
        {
            return Settling < SettlingSamples - TentativeSamples;
        }

        /// <summary>Those doubts have been settled.</summary>
        public void Dismiss(TrackStatus doubts)
        {
            Status &= ~doubts;
        }

        /// <summary>What is in sight is not the car ahead, so it may vanish again.</summary>
        public void Obstruct()
        {
            Status |= TrackStatus.Obstacle | TrackStatus.Hiding;
            _hidingForQ16 = _reachQ16;
        }

        /// <summary>A road car's sensor has no false echoes, so a range that leaps is of an obstacle that has come or gone.</summary>
        private int TakeLeap(long residualQ16)
        {
            if (residualQ16 > 0)
            {
                Status = TrackStatus.Sound;
            }
            else if (BlindUs < _lateUs && _schedule.ElapsedUs < _lateUs)
            {
                Acquire(false, GapQ16 + residualQ16);
                Obstruct();
                return 0;
            }

            Correct(residualQ16);
            return 0;
        }

        private void FollowHidden(long elapsedUs)
        {
            _hiddenQ16 += (_hiddenSpeedQ16 * elapsedUs / Time.SecondUs) - _own.TravelledQ16;
            _hidingForQ16 -= _own.TravelledQ16;
            if (_hidingForQ16 < 0)
            {
                Status &= ~TrackStatus.Hiding;
            }
        }

        private void Correct(long residualQ16)
        {
            // gap += α·r; v_ahead += β·r
            GapQ16 += residualQ16 * _alphaQ16 / Q16.One;
            AheadSpeedQ16 += residualQ16 * _betaQ16 / Q16.One;
            _residualQ16 = residualQ16;
            if (residualQ16 < _bendQ16)
            {
                Bent = BentSamples;
            }
            else if (Bent != 0 && AheadSpeedQ16 >= 0)
            {
                // No car drives backwards, so a track that does is still bent.
                Bent--;
            }

            BlindUs = 0;
            _schedule.Note(Work.GapCorrection);
            _tooNear = _tooFar = 0;
            if (Settling > 0)
            {
                Settling--;
            }
        }

        /// <summary>A noisy sensor that repeats itself has told nothing, unless the car is parked and was not blind already.</summary>
        private bool IsStuck()
        {
            return _noisy && SampleMm != Readings.RangeClear && (_own.SpeedQ16 > Motion.RestSpeedQ16 || BlindUs > _timeoutUs);
        }

        /// <summary>A sample that the track does not explain.</summary>
        private int Judge(int rangeMm, long residualQ16)
        {
            bool clear = rangeMm == Readings.RangeClear;
            if (Clear && clear)
            {
                BlindUs = 0;
                _schedule.Note(Work.GapCorrection);
                _tooNear = 0;
                return 0;
            }

            // A new track starts with the wrong speed, so it may be further out than it thinks.
            long rangeQ16 = GapQ16 + residualQ16;
            long allowedQ16 = AllowedQ16();
            bool atEdge = (Clear ? rangeQ16 : GapQ16) > _reachQ16 - (2 * _gateQ16) - (Clear ? 0 : allowedQ16 - _gateQ16) && Clear != clear;
            if (atEdge || BlindUs > _timeoutUs)
            {
                // A gap that grew faster than cars move, and stayed so, means that the sensor cannot be trusted.
                int conditions = _tooFar != 0 && !atEdge && !MayVanish(clear) ? Conditions.RangeJumped : 0;
                Acquire(clear, rangeQ16);
                return conditions;
            }

            if (Clear || residualQ16 < 0)
            {
                JudgeNearer(rangeQ16, residualQ16);
            }
            else
            {
                JudgeFarther(clear, rangeQ16, residualQ16 < allowedQ16);
            }

            return 0;
        }

        /// <summary>How much farther than predicted a sample may be.</summary>
        private long AllowedQ16()
        {
            long blindQ16 = _tooFar != 0 ? 0 : Q16.AtMost(BlindUs, _timeoutUs) * Q16.One / Time.SecondUs;

            // The sensor keeps its own time, so a sample may be up to a period fresher than the last.
            long fresherQ16 = Q16.AtLeast(AheadSpeedQ16 - _own.SpeedQ16, 0) * _periodUs / Time.SecondUs;
            return Settling > 0
                ? (3 * _gateQ16) + (Settling == SettlingSamples ? _fastestQ16 * blindQ16 / Q16.One : 0)
                : _gateQ16 + fresherQ16 + (Surprise * blindQ16 * blindQ16 / Q16.One);
        }

        private void JudgeNearer(long rangeQ16, long residualQ16)
        {
            // Two false echoes seldom agree. Something real comes nearer no faster than this car drives.
            long drivenQ16 = _own.SpeedQ16 * (BlindUs - _oddAtUs) / Time.SecondUs;
            bool agrees = _tooNear != 0 && rangeQ16 < _oddQ16 + _gateQ16 && rangeQ16 > _oddQ16 - drivenQ16 - _gateQ16;
            if (agrees || _tooNear >= 3)
            {
                Hide();
                Acquire(false, rangeQ16);
                return;
            }

            _tooNear++;
            _oddQ16 = rangeQ16;
            _oddAtUs = BlindUs;
        }

        private void JudgeFarther(bool clear, long rangeQ16, bool allowed)
        {
            bool isHiddenTrack = _hiddenClear ? clear : rangeQ16 < _hiddenQ16 + _gateQ16 && rangeQ16 > _hiddenQ16 - _gateQ16;
            if (Settling > 0 && (Status & TrackStatus.Hiding) != 0 && isHiddenTrack)
            {
                // What came between has gone again, and the old track goes on.
                Acquire(clear, _hiddenQ16);
                AheadSpeedQ16 = _hiddenSpeedQ16;
                Settling = TentativeSamples;
                Status &= ~TrackStatus.Hiding;
            }
            else if (!clear && (allowed || TakeBackEcho(rangeQ16)))
            {
                Correct(rangeQ16 - GapQ16);
            }
            else if (_tooFar != 0 && (MayVanish(clear) || (!clear && Bent != 0)))
            {
                // Several echoes may have bent the track, and only the last can be taken back.
                Acquire(clear, rangeQ16);
            }
            else
            {
                _tooNear = 0;
                _tooFar++;
            }
        }

        /// <summary>A false echo just inside the gate bends the track, so that true samples seem too far. Undoes the last correction if that explains this one.</summary>
        private bool TakeBackEcho(long rangeQ16)
        {
            long slowedQ16 = _residualQ16 * _betaQ16 / Q16.One;
            long unbentQ16 = GapQ16 - (_residualQ16 * _alphaQ16 / Q16.One) - (slowedQ16 * BlindUs / Time.SecondUs);
            if (2 * _residualQ16 > -_gateQ16 || rangeQ16 - unbentQ16 > _gateQ16)
            {
                return false;
            }

            GapQ16 = unbentQ16;
            AheadSpeedQ16 -= slowedQ16;
            return true;
        }

        /// <summary>A car cannot vanish. An echo can, and so can a thing that came between, and all that the leader sees.</summary>
        private bool MayVanish(bool clear)
        {
            return Settling > SettlingSamples - TentativeSamples || (_leads && clear) || ((Status & TrackStatus.Hiding) != 0 && (clear || !_hiddenClear));
        }

        private void Hide()
        {
            if (Settling == 0 || Clear || (Status & TrackStatus.Hiding) == 0)
            {
                _hiddenQ16 = GapQ16;
                _hiddenSpeedQ16 = AheadSpeedQ16;
                _hiddenClear = Clear;
            }

            Status |= TrackStatus.Hiding;
            _hidingForQ16 = _reachQ16;
        }

        private void Acquire(bool clear, long rangeQ16)
        {
            Clear = clear;
            GapQ16 = clear ? _reachQ16 : Q16.Saturate(rangeQ16);
            AheadSpeedQ16 = 0;
            Settling = SettlingSamples;
            _residualQ16 = 0;
            Bent = 0;
            BlindUs = 0;
            _schedule.Note(Work.GapCorrection);
            _tooNear = _tooFar = 0;
            Status = (Status & ~TrackStatus.Obstacle) | (_real ? TrackStatus.NewTrack : TrackStatus.Sound);
        }
    }
}
