using System.Runtime.CompilerServices;
using PlatoonNode.Core.Safety;
using PlatoonNode.Model.Design;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;

namespace PlatoonNode.Sim.Checks;

/// <summary>A car's motion. Its position includes its place in the formation, so cars that are in place have the same one.</summary>
internal readonly record struct ModelState(double PositionM, double SpeedMps, double AccelMps2);

/// <summary>A road car under the paper's law, in doubles: the sliding term, the limits, the actuator's delay and the powertrain.</summary>
internal sealed class ModelCar
{
    private readonly CarLoop _loop;
    private readonly TorqueMismatch _mismatch;
    private readonly (double Least, double Most) _commandsMps2;
    private readonly (double Least, double Most) _tractionMps2;
    private readonly double _maxSpeedMps;
    private readonly double _feedforward;
    private readonly double _slidingGainMps2;
    private readonly double _layerMps;
    private readonly double _climbMps2;
    private readonly double _tickS;
    private readonly double _decay;
    private readonly double _fadeS;
    private readonly double _trueTauS;
    private readonly double _easingS;
    private readonly bool _noReverse;

    // The commands on their way to the powertrain, and the share of a tick for which the oldest still acts.
    private readonly double[] _delayed;
    private readonly double _olderShare;
    private int _newest;
    private double _driveMps2;
    private double _modelSpeedMps;
    private double _heldS;
    private bool _cut;

    public ModelCar(Scenario scenario, CarSpec car)
    {
        var loops = FollowerLoops.Of(scenario, car);
        _loop = loops.Believed.Quantised();
        _mismatch = TorqueMismatch.Of(car);
        _commandsMps2 = (-car.MaxBrakingMps2 ?? double.MinValue, car.MaxAccelMps2 ?? double.MaxValue);
        _tractionMps2 = (-car.HardestBrakingMps2(), car.GripMps2 ?? double.MaxValue);
        _maxSpeedMps = car.MaxSpeedMps ?? double.PositiveInfinity;
        _feedforward = scenario.FeedsForward ? 1.0 / _loop.Neighbours : 0;
        _slidingGainMps2 = car.SlidingGainMps2;
        _layerMps = Math.Max(1e-9, car.Tuning.GetValueOrDefault("boundary_layer_mps"));
        _climbMps2 = scenario.ClimbMps2();
        _noReverse = scenario.NoReverse;
        _easingS = new RoadCarStops(scenario, car).EasingS;
        _tickS = scenario.TickS;
        _trueTauS = loops.Real.TauS;
        _decay = Math.Exp(-_tickS / _trueTauS);
        _fadeS = _trueTauS * (1 - _decay);
        _delayed = new double[(int)(car.ActuatorDelayS / _tickS) + 2];
        _olderShare = (car.ActuatorDelayS / _tickS) - (_delayed.Length - 2);
        _modelSpeedMps = scenario.Profile.At(0).SpeedMps;
    }

    /// <summary>The longest time in a row for which a limit cut the command or the traction.</summary>
    public double LongestHeldS { get; private set; }

    /// <summary>The state a tick later.</summary>
    /// <param name="heard">The sum of the neighbours' states, as the radio gives them.</param>
    /// <param name="eases">The car has been given a new formation, and so eases off its braking before it would reverse.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ModelState Step(ModelState own, ModelState heard, bool eases)
    {
        var (p, v, a) = own;
        int n = _loop.Neighbours;
        Gains gains = _loop.Gains;
        double lawMps2 = (gains.Kp * (heard.PositionM - (n * p) - (_loop.HeadwaySumS * v))) + (gains.Kv * (heard.SpeedMps - (n * v)))
            + (gains.Ka * (heard.AccelMps2 - (n * a))) + (_feedforward * heard.AccelMps2);

        // s = τ·a + v − ∫u, which starts again whenever a limit cuts the command.
        double laggedMps = v + (_loop.TauS * a);
        _modelSpeedMps = _cut ? laggedMps : _modelSpeedMps;
        double wantedMps2 = _slidingGainMps2 == 0 ? lawMps2 : lawMps2 - (_slidingGainMps2 * Math.Clamp((laggedMps - _modelSpeedMps) / _layerMps, -1, 1));
        double commandMps2 = Math.Max(_commandsMps2.Least, Math.Min(wantedMps2, Math.Min(_commandsMps2.Most, Guard.Approach * (_maxSpeedMps - laggedMps))));
        _modelSpeedMps += lawMps2 * _tickS;
        bool limited = commandMps2 != wantedMps2;
        commandMps2 = eases && !_noReverse ? Math.Max(commandMps2, Math.Min(-laggedMps / _easingS, _commandsMps2.Most)) : commandMps2;
        _cut = commandMps2 != wantedMps2;

        double askedMps2 = (_mismatch.DriveGain * Delayed(commandMps2)) + _mismatch.SurplusMps2(v, a);
        double givenMps2 = Math.Clamp(askedMps2, _tractionMps2.Least, _tractionMps2.Most);
        _heldS = !limited && givenMps2 == askedMps2 ? 0 : _heldS + _tickS;
        LongestHeldS = Math.Max(LongestHeldS, _heldS);
        return Move(p, v, givenMps2 - _climbMps2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Delayed(double commandMps2)
    {
        int After(int index) => index + 1 == _delayed.Length ? 0 : index + 1;

        _newest = After(_newest);
        _delayed[_newest] = commandMps2;
        int oldest = After(_newest);
        return (_olderShare * _delayed[oldest]) + ((1 - _olderShare) * _delayed[After(oldest)]);
    }

    /// <summary>a(t) = u + (a − u)·exp(−t/τ), and its two integrals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ModelState Move(double positionM, double speedMps, double inputMps2)
    {
        double excessMps2 = _driveMps2 - inputMps2;
        double travelledM = (_tickS * (speedMps + (inputMps2 * _tickS / 2))) + (excessMps2 * _trueTauS * (_tickS - _fadeS));
        speedMps += (inputMps2 * _tickS) + (excessMps2 * _fadeS);
        _driveMps2 = inputMps2 + (excessMps2 * _decay);
        return _noReverse && speedMps < 0 ? new(positionM + Math.Max(0, travelledM), 0, 0) : new(positionM + travelledM, speedMps, _driveMps2);
    }
}
