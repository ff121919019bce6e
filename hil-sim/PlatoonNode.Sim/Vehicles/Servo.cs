using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>A hobby servo: a dead time, then a lag whose rate is limited, between two end stops. Its centre and its travel are a little off.</summary>
internal sealed class Servo
{
    private readonly Queue<(long AtUs, double? AngleRad)> _delayed = new();
    private readonly SteeringSpec _spec;
    private readonly double _limitRad;
    private readonly double _trimRad;
    private readonly double _gain;
    private double? _targetRad;

    public Servo(SteeringSpec spec, double limitRad, ref SeededRandom random)
    {
        (_spec, _limitRad) = (spec, limitRad);
        _trimRad = random.NextWithin(spec.ServoTrimRad);
        _gain = 1 + random.NextWithin(spec.ServoGainError);
    }

    public double AngleRad { get; private set; }

    /// <summary>With no angle there are no pulses, and the servo stays where it is.</summary>
    public void Command(long nowUs, double? angleRad) => _delayed.Enqueue((nowUs + Units.ToUs(_spec.ServoDelayS), angleRad));

    /// <summary>A short step, whose middle is at that time.</summary>
    public void Step(long middleUs, double spanS)
    {
        while (_delayed.TryPeek(out var next) && next.AtUs <= middleUs)
        {
            _targetRad = _trimRad + (_gain * _delayed.Dequeue().AngleRad);
        }

        double turnRad = ((_targetRad ?? AngleRad) - AngleRad) * Math.Min(1, spanS / (_spec.ServoLagS + (spanS / 2)));
        double mostRad = _spec.ServoRateRadps * spanS;
        AngleRad = Math.Clamp(AngleRad + Math.Clamp(turnRad, -mostRad, mostRad), -_limitRad, _limitRad);
    }
}
