using System.Runtime.CompilerServices;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>
/// A car's true motion. Before time zero it rolls at its starting speed whatever it is told, which is when the nodes
/// boot and find each other. From then on each command is held, after the actuator's delay, until the next.
/// </summary>
internal abstract class Vehicle(double startM, double startMps, long delayUs)
{
    private readonly Queue<(long AtUs, double Input)>? _delayed = delayUs > 0 ? new() : null;
    private readonly double _startMps = startMps;
    private long _nowUs = long.MinValue;

    public double PositionM { get; protected set; }

    public double SpeedMps { get; protected set; } = startMps;

    public double AccelMps2 { get; protected set; }

    /// <summary>The car has no power, or is disarmed.</summary>
    public bool SwitchedOff { get; set; }

    /// <summary>What the powertrain is being given: m/s², N·m or duty.</summary>
    protected double Input { get; set; }

    /// <summary>Where the car will be in a moment, without taking it there.</summary>
    public double ExpectedPositionM(long timeUs)
    {
        double spanS = Units.ToSeconds(timeUs - _nowUs);
        return PositionM + (spanS * (SpeedMps + (AccelMps2 * spanS / 2)));
    }

    public virtual void AdvanceTo(long timeUs)
    {
        if (_nowUs < 0)
        {
            _nowUs = Math.Min(timeUs, 0);
            PositionM = startM + (_startMps * Units.ToSeconds(_nowUs));
        }

        while (_delayed is not null && _delayed.TryPeek(out var next) && next.AtUs <= timeUs)
        {
            IntegrateTo(next.AtUs);
            Input = _delayed.Dequeue().Input;
        }

        IntegrateTo(timeUs);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(double input)
    {
        if (_nowUs < 0)
        {
            return;
        }

        if (_delayed is null)
        {
            Input = input;
        }
        else
        {
            _delayed.Enqueue((_nowUs + delayUs, input));
        }
    }

    protected abstract void Integrate(long spanUs);

    /// <summary>Takes a <see cref="Road.Move"/>, and returns the distance.</summary>
    protected double Move(Road road, double pushMps2, double frictionMps2, double spanS)
    {
        (double travelM, SpeedMps, AccelMps2) = road.Move(SpeedMps, pushMps2, frictionMps2, spanS);
        PositionM += travelM;
        return travelM;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void IntegrateTo(long timeUs)
    {
        if (timeUs > _nowUs)
        {
            Integrate(timeUs - _nowUs);
            _nowUs = timeUs;
        }
    }
}
