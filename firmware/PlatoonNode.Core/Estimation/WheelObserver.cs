using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Estimation
{
    /// <summary>
    /// Speed and acceleration from encoder counts, through the motor's model: T·dv/dt = w + d − v, where w is the speed
    /// that the duty of one dead time ago would reach, and d is all that the model gets wrong. Differencing the counts
    /// twice instead would turn one count into 8.75 m/s². The model also tells when the encoder lies.
    /// </summary>
    internal sealed class WheelObserver : Motion
    {
        /// <summary>A motor that is asked for less than this may really be standing, so a stuck encoder goes unnoticed.</summary>
        public const int StallSpeedQ16 = Q16.One * 3 / 10;

        /// <summary>An error of the dead band that the observer takes in its stride, in m/s of drive. Only the rest has to be learnt.</summary>
        public const int UsualBandQ16 = Q16.One / 10;

        private const int BandwidthQ16 = 12 * Q16.One;

        // This bounds the work after a stall.
        private const int MostLostTicks = 64;
        private const int DoubtLimitUs = 60 * Time.MillisecondUs;
        private const int StallLimitUs = 200 * Time.MillisecondUs;
        private const int BandRateQ16 = 4 * Q16.One;
        private const int CreepQ16 = Q16.One / 500;
        private const int MaxSpeedQ16 = 200 * Q16.One;

        /// <summary>The encoder is stuck or wild. From then on the model runs alone, which is enough to stop on.</summary>
        public bool Failed;

        /// <summary>No less than all that the car has travelled, even while its encoder is stuck. Unlike its position, nothing ever corrects it.</summary>
        public long OdometerQ16;

        /// <summary>d, in m/s.</summary>
        public long DisturbanceQ16;

        /// <summary>By how much the dead band has been found wider than stated, in m/s. It starts at the narrowest, so that a car never gets more than it asked for.</summary>
        public long BandErrorQ16;

        /// <summary>The least w that is sure to pass the dead band, and to hold the car on a climb.</summary>
        public long SureDriveQ16;

        /// <summary>On a track, once weak drives have long brought no count: a w that is sure to bring one from a sound encoder. Otherwise 0.</summary>
        public long ProvingDriveQ16;

        /// <summary>The wheel's size, as far as it has been trimmed.</summary>
        public long MetresPerCountQ32;

        /// <summary>
        /// The most forward speed that the motor can have given the car: its model run on the duty alone, with forward duty counted twice
        /// to cover a wrong model. Counts cannot raise it, so it tells real motion from a one-channel encoder turning backwards. Two channels need no such help.
        /// </summary>
        public long MomentumQ16;

        private readonly Schedule _schedule;
        private readonly long _statedQ32;
        private readonly long _momentumBlendQ16;
        private readonly long[] _inFlightQ16;
        private readonly int _inFlightCount;
        private readonly long _horizonQ16;
        private readonly long _lagUs;
        private readonly long _keepQ16;
        private readonly long _speedGainQ16;
        private readonly long _disturbanceGainQ16;
        private readonly long _maxDisturbanceQ16;
        private readonly long _gateQ16;
        private readonly long _doubtLimitUs;
        private readonly long _parkedAfterUs;
        private readonly long _burstQ16;
        private readonly long _lastRollQ16;
        private readonly long _slopeQ16;
        private readonly long _bandDoubtQ16;
        private readonly long _bandBlendQ16;
        private readonly long _steepestFallQ16;
        private readonly long _mostUnseenQ16;
        private readonly long _gainQ16;
        private readonly long _stepGainQ16;
        private readonly long _pendingCount;
        private readonly long _tickUs;
        private readonly long _lateUs;
        private readonly int _cutOffTicks;
        private readonly bool _freewheels;
        private int _next;
        private long _newestQ16;
        private long _appliedQ16;

        // Σ w over the duties that have been given and do not yet act.
        private long _pendingQ16;
        private int _count;

        // How far a car with one channel may still roll once it seems to stand. Only the counts beyond that are trembling.
        private long _rollLeftQ16;
        private long _residualQ16;
        private long _trustedSpeedQ16;

        // The speed that the model will still have when the keenest motor has stopped a car whose encoder has failed.
        private long _blindQ16;
        private long _doubtUs;
        private long _stallUs;
        private long _stallQ16;
        private long _stillUs;

        // Since the last count: the speed that the duties can have given, should the encoder be stuck, and what the odometer has gained by it.
        private long _unseenQ16;
        private long _addedQ16;
        private bool _uncounted;

        // The most way under power since then.
        private long _unseenWayQ16;

        public WheelObserver(NodeConfig config, Schedule schedule)
        {
            _schedule = schedule;
            MetresPerCountQ32 = _statedQ32 = config.MetresPerCountQ32;
            _gateQ16 = config.EncoderGateQ16;
            _doubtLimitUs = config.TickUs * 3 / 2 > DoubtLimitUs ? config.TickUs * 3 / 2 : DoubtLimitUs;
            _maxDisturbanceQ16 = config.TopSpeedQ16;
            int delayTicks = (config.ActuatorDelayUs + (config.TickUs / 2)) / config.TickUs;
            _inFlightCount = delayTicks + 1;
            _inFlightQ16 = new long[_inFlightCount];

            // Half a tick more lag makes an Euler step match the exponential.
            long lagQ16 = config.MotorLagQ16 + Time.SecondsQ16(config.TickUs / 2);
            _lagUs = lagQ16 * Time.SecondUs / Q16.One;
            _horizonQ16 = lagQ16 + Time.SecondsQ16(config.ActuatorDelayUs);

            bool oneChannel = config.EncoderChannels == 1;
            _momentumBlendQ16 = oneChannel ? Q16.Clamp(config.TickUs * (long)Q16.One / _lagUs, 1, Q16.One) : 0;
            MomentumQ16 = oneChannel ? 0 : Q16.Max;
            _gainQ16 = config.GuardGainQ16;
            _stepGainQ16 = _gainQ16 * config.TickUs / _lagUs;
            _pendingCount = delayTicks;
            _tickUs = config.TickUs;
            _lateUs = 3L * config.TickUs / 2;
            _cutOffTicks = NodeConfig.CutOffTicks(config.TickUs);
            _freewheels = config.Freewheels;

            // On a track the range sensor is aimed by the counts, so it cannot stand in for them.
            _mostUnseenQ16 = config.LapQ16 == 0 ? long.MaxValue : config.GuardMarginQ16 / 2;

            // Reverse duty beyond what the tyres or the brakes pass on takes no speed. Like forward duty, braking is counted twice.
            _steepestFallQ16 = -2L * config.FullBrakingQ16() * config.TickUs / Time.SecondUs;

            // A climb is the part of d that is known beforehand.
            _slopeQ16 = -Q16.AtLeast(config.ClimbQ16 * lagQ16 / Q16.One, 0);
            _bandDoubtQ16 = Q16.AtMost(config.DeadBandDoubtQ16, config.TopSpeedQ16);
            _bandBlendQ16 = Q16.One - Time.DecayQ16(BandRateQ16, config.TickUs);
            BandErrorQ16 = -_bandDoubtQ16;
            SureDriveQ16 = config.ClimbDriveQ16 + (2 * _bandDoubtQ16);

            // A wheel is parked once it has stood for longer than a car that creeps down a slope takes for a count.
            long countQ16 = MetresPerCountQ32 / Q16.One;
            _parkedAfterUs = Q16.AtLeast(countQ16 * Time.SecondUs / CreepQ16, 2 * Time.SecondUs);
            _burstQ16 = 5 * countQ16 / 2;
            _lastRollQ16 = _rollLeftQ16 = oneChannel ? (RestSpeedQ16 * lagQ16 * 3 / (2 * Q16.One)) + countQ16 : long.MinValue / 2;

            long bandwidthQ16 = BandwidthForQ16(countQ16);

            // Three poles at z = θ: g = 1 − θ³, h = 1.5·(1 − θ)²·(1 + θ)/dt, k = (1 − θ)³/dt².
            long theta = Time.DecayQ16(bandwidthQ16, config.TickUs);
            long rate = (Q16.One - theta) * Time.SecondUs / config.TickUs;
            _keepQ16 = Q16.Round(Q16.Round(theta * theta) * theta);
            _speedGainQ16 = Q16.Round(rate * (Q16.One - theta) * (Q16.One + theta) / Q16.One) * 3 / 2;
            _disturbanceGainQ16 = Q16.Round(Q16.Round(Q16.Round(rate * rate) * (Q16.One - theta)) * lagQ16);
        }

        /// <summary>Coarse counts are noisy, and are followed more slowly: 12/s up to 5 mm a count, and 3.6/s at 4 cm.</summary>
        public static long BandwidthForQ16(long countQ16)
        {
            return Q16.Clamp(BandwidthQ16 * (Q16.One * 15L / 1000) / (countQ16 + (Q16.One / 100)), 2 * Q16.One, BandwidthQ16);
        }

        public override void Start(Readings readings)
        {
            _count = readings.EncoderCount;
        }

        /// <summary>While the motor is off the car may be pushed or carried, so only an armed car doubts its encoder.</summary>
        public override int Update(Readings readings, bool armed)
        {
            long counts = readings.EncoderCount - _count;
            long travelledQ16 = counts * MetresPerCountQ32 / Q16.One;

            // The model steps as the duty does, tick by tick.
            long elapsedUs = _schedule.ElapsedUs;
            long expectedQ16 = 0;
            if (elapsedUs >= _lateUs)
            {
                long lostTicks = (elapsedUs - (_tickUs / 2)) / _tickUs;
                expectedQ16 = Propagate(lostTicks, travelledQ16);
                elapsedUs -= lostTicks * _tickUs;
            }

            // v' = v + (w + d − v)·dt/T
            long speedQ16 = SpeedQ16;
            long predictedQ16 = speedQ16 + ((_appliedQ16 + DisturbanceQ16 - speedQ16) * elapsedUs / _lagUs);
            if (predictedQ16 < 0)
            {
                predictedQ16 = 0;
            }

            // The car should have gone (v + v')·dt/2.
            expectedQ16 += (speedQ16 + predictedQ16) * elapsedUs / (2 * Time.SecondUs);
            if (_newestQ16 <= 0 && armed && IsTrembling(travelledQ16) && (_rollLeftQ16 -= travelledQ16) < 0)
            {
                counts = travelledQ16 = 0;
            }

            _count = readings.EncoderCount;
            CountedQ32 += counts * _statedQ32;
            long residualQ16 = _residualQ16 + travelledQ16 - expectedQ16;
            if (!Failed && residualQ16 <= _gateQ16 && -residualQ16 <= _gateQ16)
            {
                _doubtUs = 0;
                Correct(predictedQ16, residualQ16);
            }
            else if (armed && !Failed && IsPlausible(travelledQ16, expectedQ16, predictedQ16))
            {
                // It is the model that is wrong: the tyres slip, or the motor is at a limit.
                _doubtUs = 0;
                Correct(predictedQ16, Q16.Clamp(residualQ16, -_gateQ16, _gateQ16));
            }
            else if (armed)
            {
                // The model runs alone.
                Doubt(elapsedUs);
                SetSpeed(predictedQ16);
                travelledQ16 = expectedQ16;
                counts = 0;
            }
            else
            {
                Failed = false;
                Correct(predictedQ16, Q16.Clamp(residualQ16, -Q16.One / 4, Q16.One / 4));
            }

            TravelledQ16 = travelledQ16;
            PositionQ16 += (int)travelledQ16;
            if (counts != 0)
            {
                OdometerQ16 += travelledQ16 + 1;
                _trustedSpeedQ16 = _unseenQ16 = SpeedQ16;
                if (_uncounted)
                {
                    // The counts take the place of what was added for want of them, as far as they go.
                    OdometerQ16 -= Q16.Clamp(travelledQ16, 0, _addedQ16);
                    _stillUs = _addedQ16 = ProvingDriveQ16 = 0;
                    _uncounted = false;
                }
            }
            else
            {
                DriveUnseen(elapsedUs, armed);
            }

            return Failed ? Conditions.EncoderFault : 0;
        }

        /// <summary>Records the w that this tick's duty stands for.</summary>
        public void Apply(long targetSpeedQ16)
        {
            // A ring of one dead time: the oldest entry follows the newest.
            _newestQ16 = targetSpeedQ16;
            _inFlightQ16[_next] = targetSpeedQ16;
            _next = (_next + 1) % _inFlightCount;
            _appliedQ16 = _inFlightQ16[_next];
            _pendingQ16 += targetSpeedQ16 - _appliedQ16;
            if (_momentumBlendQ16 != 0)
            {
                long changeQ16 = ((targetSpeedQ16 > 0 ? 2 * targetSpeedQ16 : targetSpeedQ16) - MomentumQ16) * _momentumBlendQ16 / Q16.One;
                MomentumQ16 += changeQ16 > _steepestFallQ16 ? changeQ16 : _steepestFallQ16;
            }
        }

        /// <summary>The least speed that the duties already given will leave, if the motor brakes a third harder than its model.</summary>
        public long SpeedLeftQ16()
        {
            long speedQ16 = SpeedQ16;
            long pullQ16 = _pendingQ16 + (_pendingCount * (DisturbanceQ16 - speedQ16));
            return (pullQ16 < 0 ? speedQ16 + (pullQ16 * _tickUs * 4 / (3 * _lagUs)) : speedQ16) - _blindQ16;
        }

        /// <summary>The most speed that the duties already given will leave, even if the encoder has stuck since its last count.</summary>
        public long FastestQ16()
        {
            long speedQ16 = SpeedQ16;
            long pullQ16 = _pendingQ16 + (_pendingCount * (DisturbanceQ16 - speedQ16));
            if (_unseenQ16 > speedQ16)
            {
                // A stuck count winds d down, which must not hide the drive that makes up for it.
                speedQ16 = _unseenQ16;
                pullQ16 -= DisturbanceQ16 < 0 ? _pendingCount * DisturbanceQ16 : 0;
            }

            return pullQ16 > 0 ? speedQ16 + (pullQ16 * _stepGainQ16 >> 16) : speedQ16;
        }

        /// <summary>What was learnt with the motor off says nothing of the motor, and a failed encoder gets a new trial.</summary>
        public override void Engage(bool wasArmed)
        {
            if (!wasArmed || Failed)
            {
                Failed = false;
                DisturbanceQ16 = _slopeQ16;
                _residualQ16 = _blindQ16 = 0;
                _doubtUs = 0;
                _stillUs = 0;
            }
        }

        public override void ExpectFullPower()
        {
            DisturbanceQ16 = Q16.AtLeast(DisturbanceQ16, _slopeQ16 - (Q16.AtLeast(_appliedQ16, 0) / DipParts));
        }

        /// <summary>Adds to the wheel's size.</summary>
        public void Trim(long changeQ32)
        {
            MetresPerCountQ32 += changeQ32;
        }

        /// <summary>The brakes hold the car, so nothing pushes it.</summary>
        public void Park()
        {
            DisturbanceQ16 = 0;
            Apply(0);
        }

        /// <summary>The brakes no longer hold the car, so the slope acts on it.</summary>
        public void PullAway()
        {
            _rollLeftQ16 = _lastRollQ16;
            DisturbanceQ16 = _slopeQ16;
        }

        /// <summary>Forgets all that made the motor seem weaker than its model, which would otherwise take as long to unlearn. Returns what d was.</summary>
        public long Unwind()
        {
            long woundQ16 = DisturbanceQ16;
            DisturbanceQ16 = 0;
            SureDriveQ16 += BandErrorQ16 + _bandDoubtQ16;
            BandErrorQ16 = -_bandDoubtQ16;
            return woundQ16;
        }

        /// <summary>
        /// For a motor that pulls. An error in the dead band changes its sign with the duty, so if it stayed in d, it would count double
        /// when the car brakes. What a wrong gain cannot explain is therefore moved from d into the dead band.
        /// </summary>
        public void LearnDeadBand()
        {
            long errorQ16 = _slopeQ16 - DisturbanceQ16;
            long gainQ16 = SpeedQ16 / 4;
            long movedQ16 = (errorQ16 - Q16.Clamp(errorQ16, -gainQ16, gainQ16)) * _bandBlendQ16 / Q16.One;
            movedQ16 = Q16.Clamp(BandErrorQ16 + movedQ16, -_bandDoubtQ16, _bandDoubtQ16) - BandErrorQ16;
            BandErrorQ16 += movedQ16;
            SureDriveQ16 -= movedQ16;
            DisturbanceQ16 += movedQ16;
        }

        /// <summary>
        /// Runs the model through ticks in which the node did not run, and returns how far the car went in them.
        /// The motor kept its duty, until the board's timer took its power away.
        /// </summary>
        private long Propagate(long ticks, long countedQ16)
        {
            long distanceQ16 = 0;
            for (int tick = 1; tick <= ticks && tick <= MostLostTicks; tick++)
            {
                // Most of d is an error in the motor's gain, which a motor without power does not have.
                long speedQ16 = SpeedQ16;
                long targetQ16 = _appliedQ16 == 0 ? 0 : _appliedQ16 + DisturbanceQ16;
                SpeedQ16 = Q16.AtLeast(speedQ16 + ((targetQ16 - speedQ16) * _tickUs / _lagUs), 0);
                distanceQ16 += (speedQ16 + SpeedQ16) * _tickUs / (2 * Time.SecondUs);
                Apply(tick >= _cutOffTicks ? 0 : _newestQ16);
            }

            if (ticks > MostLostTicks && ticks >= _cutOffTicks)
            {
                distanceQ16 += RollOut((ticks - MostLostTicks) * _tickUs);
            }

            // The timer may run out a tick early. From then on the model's distance drifts past the gate,
            // so the count is believed if the car could have gone that far.
            if (ticks >= _cutOffTicks - 1 && countedQ16 >= distanceQ16 / 4 && countedQ16 <= _maxDisturbanceQ16 * _schedule.ElapsedUs / Time.SecondUs)
            {
                _residualQ16 = 0;
                return countedQ16 - (SpeedQ16 * _tickUs / Time.SecondUs);
            }

            return distanceQ16;
        }

        /// <summary>Without power the speed decays with the motor's lag. Returns the distance.</summary>
        private long RollOut(long spanUs)
        {
            for (int i = 0; i < _inFlightCount; i++)
            {
                Apply(0);
            }

            long speedQ16 = SpeedQ16;
            SpeedQ16 = speedQ16 * Time.DecayQ16((long)Q16.One * Time.SecondUs / _lagUs, spanUs) / Q16.One;
            return (speedQ16 - SpeedQ16) * _lagUs / Time.SecondUs;
        }

        /// <summary>The wheel turns much as it should. At a crawl it may also stand or back a little, as at the end of a stop.</summary>
        private bool IsPlausible(long travelledQ16, long expectedQ16, long predictedQ16)
        {
            return travelledQ16 < 2 * (expectedQ16 + _gateQ16) && travelledQ16 > (predictedQ16 < StallSpeedQ16 ? -2 * _gateQ16 : 0);
        }

        /// <summary>A parked wheel that trembles on an edge counts on and on without going anywhere. One that a slope sets rolling starts count by count.</summary>
        private bool IsTrembling(long travelledQ16)
        {
            return _stillUs > _parkedAfterUs
                || (MomentumQ16 < RestSpeedQ16 && SpeedQ16 < RestSpeedQ16)
                || (_stillUs > StallLimitUs && (travelledQ16 > _burstQ16 || -travelledQ16 > _burstQ16));
        }

        /// <summary>The residual r is the distance counted less the distance expected.</summary>
        private void Correct(long predictedQ16, long residualQ16)
        {
            // r' = (1 − g)·r; d' = d + k·T·r; v' = v + h·r
            _residualQ16 = residualQ16 * _keepQ16 / Q16.One;
            long disturbanceQ16 = DisturbanceQ16 + (residualQ16 * _disturbanceGainQ16 / Q16.One);
            if (disturbanceQ16 < _maxDisturbanceQ16 && -disturbanceQ16 < _maxDisturbanceQ16)
            {
                DisturbanceQ16 = disturbanceQ16;
            }

            SetSpeed(predictedQ16 + (residualQ16 * _speedGainQ16 / Q16.One));
        }

        private void SetSpeed(long speedQ16)
        {
            if (speedQ16 <= 0)
            {
                SpeedQ16 = 0;
                AccelQ16 = 0;
                return;
            }

            if (speedQ16 > MaxSpeedQ16)
            {
                speedQ16 = MaxSpeedQ16;
            }

            SpeedQ16 = speedQ16;

            // a = (w + d − v)/T for the newest duty, one dead time from now. Fed back or forward any later, it would ring.
            AccelQ16 = ((_newestQ16 + DisturbanceQ16 - speedQ16) << 16) / _horizonQ16;
        }

        private void Doubt(long elapsedUs)
        {
            if (!Failed)
            {
                _doubtUs += elapsedUs;
                if (_doubtUs >= _doubtLimitUs)
                {
                    Fail();
                }
            }
        }

        /// <summary>For a tick with no count to go by. A stuck one has pulled the estimates down, so the guard's speed and odometer go by the duty.</summary>
        private void DriveUnseen(long elapsedUs, bool armed)
        {
            // A dead band that was learnt from a stuck count is more drive. And no throttle slows a car that freewheels.
            long pullQ16 = (_appliedQ16 > 0 ? (_appliedQ16 + BandErrorQ16 + _bandDoubtQ16) * _gainQ16 >> 16 : 0) - _unseenQ16;
            if (!_freewheels || pullQ16 > 0 || _appliedQ16 <= 0)
            {
                _unseenQ16 += pullQ16 * elapsedUs / (_lagUs + elapsedUs);
            }

            _uncounted = true;
            long wayQ16 = _unseenQ16 * elapsedUs / Time.SecondUs;
            OdometerQ16 += wayQ16 > TravelledQ16 ? wayQ16 : TravelledQ16;
            if (TravelledQ16 == 0)
            {
                _addedQ16 += wayQ16;
                WatchForStall(elapsedUs, armed);
            }
            else
            {
                _stillUs = 0;
            }
        }

        /// <summary>At a crawl a stuck encoder stays inside the gate. It shows as a motor that pulls while nothing turns.</summary>
        private void WatchForStall(long elapsedUs, bool armed)
        {
            if (_stillUs == 0)
            {
                _stallUs = _stallQ16 = _unseenWayQ16 = 0;
            }

            // A drive that is too weak to be sure of may still move the car.
            _unseenWayQ16 += armed && _appliedQ16 > 0 ? (_unseenQ16 + UsualBandQ16) * elapsedUs / Time.SecondUs : 0;
            ProvingDriveQ16 = _unseenWayQ16 > _mostUnseenQ16 / 3 ? SureDriveQ16 + (2 * UsualBandQ16) : 0;
            if (_unseenWayQ16 > _mostUnseenQ16)
            {
                _stillUs = 0;
                Fail();
                return;
            }

            _stillUs = _newestQ16 > 0 || !armed ? 1 : _stillUs + elapsedUs;
            long pullQ16 = _appliedQ16 - SureDriveQ16;
            if (!armed || pullQ16 <= StallSpeedQ16)
            {
                return;
            }

            // From rest a car covers more than w·t²/(2T + t). Half of that must have been worth a count.
            _stallUs += elapsedUs;
            _stallQ16 += pullQ16 * elapsedUs / Time.SecondUs;
            if (_stallUs > StallLimitUs && _stallQ16 * _stallUs / ((2 * _lagUs) + _stallUs) > 2 * MetresPerCountQ32 / Q16.One)
            {
                SpeedQ16 = _trustedSpeedQ16;
                _stillUs = 0;
                Fail();
            }
        }

        private void Fail()
        {
            Failed = true;
            _blindQ16 = SpeedQ16 - (SpeedQ16 * Q16.One / _gainQ16);
            DisturbanceQ16 = _slopeQ16;
        }
    }
}
