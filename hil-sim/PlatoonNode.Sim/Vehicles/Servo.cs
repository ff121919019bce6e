using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>A hobby servo: a dead time, then a lag whose rate is limited, between two end stops. Its centre and its travel are a little off.</summary>
internal sealed class Servo(SteeringSpec spec, double limitRad, double trimRad, double gain, double startRad = 0)
{
    private readonly Queue<(long AtUs, double? AngleRad)> _delayed = new();
    private double? _targetRad;

    /// <summary>One whose errors are drawn within those of its spec.</summary>
    public Servo(SteeringSpec spec, double limitRad, ref SeededRandom random)
        : this(spec, limitRad, random.NextWithin(spec.ServoTrimRad), 1 + random.NextWithin(spec.ServoGainError))
    {
    }

    public double AngleRad { get; private set; } = startRad;

    /// <summary>With no angle there are no pulses, and the servo stays where it is.</summary>
    public void Command(long nowUs, double? angleRad) => _delayed.Enqueue((nowUs + Units.ToUs(spec.ServoDelayS), angleRad));

    /// <summary>A short step, whose middle is at that time.</summary>
    public void Step(long middleUs, double spanS)
    {
        while (_delayed.TryPeek(out var next) && next.AtUs <= middleUs)
        {
            _targetRad = trimRad + (gain * _delayed.Dequeue().AngleRad);
        }

        double turnRad = ((_targetRad ?? AngleRad) - AngleRad) * Math.Min(1, spanS / (spec.ServoLagS + (spanS / 2)));
        double mostRad = spec.ServoRateRadps * spanS;
        AngleRad = Math.Clamp(AngleRad + Math.Clamp(turnRad, -mostRad, mostRad), -limitRad, limitRad);
    }
}
