using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Scheduling;

namespace PlatoonNode.Core.Powertrains
{
    /// <summary>
    /// Makes a DC motor, whose duty sets a speed, look like the paper's car, whose command sets an acceleration through
    /// the lag τ. That lag is computed here and not physical, so the guard's ceiling does not have to wait for it.
    /// </summary>
    internal sealed class MotorLaw : Powertrain
    {
        /// <summary>A one-channel encoder would read an overshoot past rest as forward motion, so below this speed only the shorted motor brakes.</summary>
        public const int OneChannelReverseQ16 = Q16.One * 3 / 10;

        // Without a threshold, sensor noise would ratchet a parked car forwards.
        private const int PullAwayQ16 = Q16.One / 16;

        // On a slope a parked car may roll this far, and a count or two, before it is held: downhill, with 4 m/s of drive for each metre more.
        private const int PlayQ16 = Q16.One / 32;
        private const int Stiffness = 4;

        // Faster than this, a parked car is not creeping but rolling, and it is braked as any other.
        private const int CreepQ16 = Q16.One / 2;

        private readonly Schedule _schedule;
        private readonly WheelObserver _wheel;
        private readonly long _tickUs;
        private readonly long _lateUs;
        private readonly long _rateQ16;
        private readonly long _blendQ16;
        private readonly long _horizonQ16;
        private readonly long _topSpeedQ16;
        private readonly long _deadBandQ16;
        private readonly long _liveBandQ16;
        private readonly long _slowestReverseQ16;
        private readonly long _mustBrakeQ16;
        private readonly long _playQ16;
        private readonly long _taperQ16;
        private readonly long _shortedQ16;
        private readonly long _holdQ16;
        private readonly long _fallQ16;
        private readonly bool _uphill;
        private readonly bool _wary;
        private long _commandQ16;
        private long _accelQ16;
        private long _creptQ16;
        private bool _stopping;

        public MotorLaw(NodeConfig config, Schedule schedule, WheelObserver wheel)
            : base(switchesOff: true)
        {
            _schedule = schedule;
            _wheel = wheel;
            _tickUs = config.TickUs;
            _lateUs = 3L * config.TickUs / 2;
            _rateQ16 = Q16.DivideSaturating(Q16.One, config.TauQ16);
            _blendQ16 = Q16.One - Time.DecayQ16(_rateQ16, config.TickUs);
            _horizonQ16 = config.MotorLagQ16 + Time.SecondsQ16(config.ActuatorDelayUs + (config.TickUs / 2));
            _topSpeedQ16 = config.TopSpeedQ16;
            _deadBandQ16 = config.DeadBandQ16;
            _liveBandQ16 = Q16.One - config.DeadBandQ16;
            _slowestReverseQ16 = Q16.AtLeast(config.SlowestReverseQ16, config.EncoderChannels == 1 ? OneChannelReverseQ16 : 0);
            _mustBrakeQ16 = -config.FullBrakingQ16() / 4;
            _playQ16 = PlayQ16 + (2L * config.MetresPerCountQ32 / Q16.One);

            // The hold is never much stronger than the stated slope needs, so a wrong count cannot drive a parked car away. One channel cannot tell which way it rolls.
            _uphill = config.ClimbQ16 > 0;
            long slopeQ16 = (_uphill ? config.ClimbQ16 : -config.ClimbQ16) * (long)config.MotorLagQ16 / Q16.One;
            long ampleQ16 = slopeQ16 == 0 ? 0 : Q16.AtMost((slopeQ16 * 3 / 2) + PullAwayQ16, _topSpeedQ16);
            _holdQ16 = config.EncoderChannels == 1 || config.StandsUnaided ? 0 : ampleQ16;
            _fallQ16 = _uphill ? 0 : ampleQ16;
            _wary = _uphill || config.DeadBandDoubtQ16 != 0;
            _taperQ16 = Q16.DivideSaturating(config.MotorLagQ16, Time.SecondsQ16(2 * config.TickUs));

            // A motor that freewheels needs the least reverse duty to brake as a shorted one does. Its true dead band may be wider than the stated one.
            long widestQ16 = _deadBandQ16 + Q16.AtLeast(_deadBandQ16 / 4, config.DeadBandDoubtQ16 * _liveBandQ16 / _topSpeedQ16);
            _shortedQ16 = config.Freewheels ? -Q16.AtMost(widestQ16 + (Q16.One / 128), Q16.One) : 0;
        }

        public override long DriveQ16(long commandQ16, long ceilingQ16)
        {
            // τ·da/dt + a = u. Through ticks that were lost, u was the last command.
            if (_schedule.ElapsedUs > _lateUs && !Holding)
            {
                _accelQ16 = _commandQ16 + ((_accelQ16 - _commandQ16) * Time.DecayQ16(_rateQ16, _schedule.ElapsedUs - _tickUs) / Q16.One);
            }

            long accelQ16 = _accelQ16 + (((_commandQ16 = commandQ16) - _accelQ16) * _blendQ16 / Q16.One);
            if (accelQ16 > ceilingQ16)
            {
                accelQ16 = ceilingQ16;
            }

            long speedQ16 = _wheel.SpeedQ16;
            if (accelQ16 < PullAwayQ16 && speedQ16 < (Holding ? CreepQ16 : Motion.RestSpeedQ16))
            {
                return Park(accelQ16);
            }

            if (Holding)
            {
                Holding = false;
                _wheel.PullAway();
            }

            _accelQ16 = accelQ16;

            // T·a = w + d − v, solved for w at the time when the duty takes effect.
            long targetQ16 = speedQ16 + (_horizonQ16 * accelQ16 / Q16.One) - _wheel.DisturbanceQ16;
            if (targetQ16 < 0)
            {
                return Brake(targetQ16);
            }

            // A dip of the battery, a stuck encoder or tyres that slip wind d up. So a car that must brake does not count on a weak motor.
            if (ceilingQ16 < _mustBrakeQ16 && _wheel.DisturbanceQ16 < 0 && (targetQ16 += _wheel.Unwind()) <= 0)
            {
                return Release();
            }

            if (targetQ16 < _wheel.ProvingDriveQ16 && accelQ16 > 0)
            {
                targetQ16 = _wheel.ProvingDriveQ16;
            }

            return _wary ? PullWarily(targetQ16) : Pull(targetQ16);
        }

        public override long StopQ16(long commandQ16, long ceilingQ16)
        {
            _stopping = true;
            long dutyQ16 = DriveQ16(commandQ16, ceilingQ16);
            _stopping = false;
            return dutyQ16;
        }

        /// <summary>With the motor off the observer has no input to go by, and is told to expect a steady speed. Returns the duty: a car that freewheels still brakes.</summary>
        public override long OffQ16()
        {
            _accelQ16 = _commandQ16 = 0;
            Holding = false;
            _wheel.Apply(_wheel.SpeedQ16);
            return _wheel.SpeedQ16 > Motion.RestSpeedQ16 ? _shortedQ16 : 0;
        }

        private long Park(long accelQ16)
        {
            _creptQ16 = Holding ? _creptQ16 + _wheel.TravelledQ16 : 0;
            Holding = true;
            _accelQ16 = Q16.AtLeast(accelQ16, 0);
            _wheel.Park();
            long beyondQ16 = (_uphill ? -_creptQ16 : _creptQ16) - _playQ16;
            if (_holdQ16 != 0 && beyondQ16 > 0 && !_wheel.Failed)
            {
                return _uphill ? ForwardQ16(_wheel.SureDriveQ16) : Q16.AtLeast(ReverseQ16(-Q16.AtMost(Stiffness * beyondQ16, _holdQ16)), -Q16.One);
            }

            // The encoder may be stuck, so a car that freewheels is braked until it cannot be rolling.
            return _shortedQ16 != 0 && _wheel.FastestQ16() > Motion.RestSpeedQ16 ? _shortedQ16 : 0;
        }

        private long Pull(long targetQ16)
        {
            if (targetQ16 > _topSpeedQ16)
            {
                targetQ16 = _topSpeedQ16;
            }

            _wheel.Apply(targetQ16);

            // duty = dead band + (1 − dead band)·w/v_top
            return _deadBandQ16 + (targetQ16 * _liveBandQ16 / _topSpeedQ16);
        }

        /// <summary>The same on a climb, or with a dead band that has to be learnt.</summary>
        private long PullWarily(long targetQ16)
        {
            // A weak drive frees the wheels and lets the car roll back. So a slow car gets one that is sure to hold it, or none, and crawls in pulses.
            // One that must stop gets none, since its battery may be flat.
            long sureQ16 = _wheel.SureDriveQ16;
            if (_uphill && (targetQ16 < sureQ16 || _stopping) && _wheel.SpeedQ16 <= sureQ16 + CreepQ16)
            {
                if (_accelQ16 <= 0 || _stopping)
                {
                    return Release();
                }

                targetQ16 = sureQ16;
            }

            targetQ16 = Q16.AtMost(targetQ16, _topSpeedQ16 - _wheel.BandErrorQ16);
            long dutyQ16 = ForwardQ16(targetQ16);
            _wheel.Apply(targetQ16);
            _wheel.LearnDeadBand();
            return dutyQ16;
        }

        private long Release()
        {
            _wheel.Apply(0);
            return _shortedQ16;
        }

        /// <summary>Reverse duty brakes, but would drive a stopped car backwards. So no tick takes more than half of the speed that will be left.</summary>
        private long Brake(long targetQ16)
        {
            long leftQ16 = _wheel.SpeedLeftQ16();

            // Only a slope can push a car that has stopped.
            long pushQ16 = _wheel.DisturbanceQ16;
            long hardestQ16 = -(_taperQ16 * leftQ16 / Q16.One) - (pushQ16 < _fallQ16 ? pushQ16 : _fallQ16);
            if (targetQ16 < hardestQ16)
            {
                targetQ16 = hardestQ16;
            }

            if (targetQ16 < _wheel.BandErrorQ16 - _topSpeedQ16)
            {
                targetQ16 = _wheel.BandErrorQ16 - _topSpeedQ16;
            }

            if (targetQ16 >= 0 || leftQ16 < _slowestReverseQ16 || _wheel.MomentumQ16 < Motion.RestSpeedQ16)
            {
                return Release();
            }

            _wheel.Apply(targetQ16);
            return ReverseQ16(targetQ16);
        }

        private long ForwardQ16(long targetQ16)
        {
            return _deadBandQ16 + (Q16.AtMost(targetQ16 + _wheel.BandErrorQ16, _topSpeedQ16) * _liveBandQ16 / _topSpeedQ16);
        }

        private long ReverseQ16(long targetQ16)
        {
            long dutyQ16 = ((targetQ16 - _wheel.BandErrorQ16) * _liveBandQ16 / _topSpeedQ16) - _deadBandQ16;
            return dutyQ16 < _shortedQ16 ? dutyQ16 : _shortedQ16;
        }
    }
}
