using PlatoonNode.Core.Safety;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Sim.Results;

/// <summary>Finds a car that stands to the end of a run although it should drive. Its mode need not show that.</summary>
internal sealed class Standstills(Scenario scenario)
{
    /// <summary>A car stands for good once it has been due to drive for this long, and has not moved.</summary>
    private const double PatienceS = 10;

    /// <summary>A fault can cost a car its place on the lap. It then crawls for about this long, and may end before a wall.</summary>
    private const double AftermathS = 30;

    /// <summary>Less than this is a twitch against the brakes.</summary>
    private const double MovedM = 0.1;

    // The leader is due to drive while its profile is faster than this, and a follower while its gap is too wide by this.
    private const double AskedMps = 0.1;
    private const double LeftBehindM = 1;

    private const double PeriodS = 0.25;

    private readonly (double PositionM, double SinceS, double DueS)[] _stands = new (double, double, double)[scenario.Cars.Count];
    private double _lookedS;
    private bool _latched;

    public void Observe(double timeS, ReadOnlySpan<CarSample> cars)
    {
        if (timeS > 0 && timeS < _lookedS + PeriodS)
        {
            return;
        }

        _latched = false;
        for (int i = 0; i < cars.Length; i++)
        {
            _latched |= ModeTable.Row(cars[i].Cause).Latches;
            if (timeS == 0 || !(Math.Abs(cars[i].PositionM - _stands[i].PositionM) < MovedM))
            {
                _stands[i] = (cars[i].PositionM, timeS, 0);
            }
            else if (i == 0 ? scenario.Profile.At(timeS).SpeedMps > AskedMps : cars[i].GapErrorM > LeftBehindM)
            {
                _stands[i].DueS += timeS - _lookedS;
            }
        }

        _lookedS = timeS;
    }

    /// <summary>The car that stood first, unless a fault or an order explains that. A latched stop has its own criterion.</summary>
    public CarEvent? Needless(IReadOnlyList<FaultSpec> faults)
    {
        CarEvent? first = _stands.Index()
            .Where(car => car.Item.DueS >= PatienceS).Select(car => new CarEvent(car.Item.SinceS, car.Index)).MinBy(stand => stand.TimeS);
        bool explained = _latched
            || scenario.Events.Any(order => order.Kind == EventKind.Leave && order.AtS <= _lookedS)
            || faults.Any(fault => fault.AtS <= _lookedS - PatienceS && first?.TimeS <= fault.EndS + AftermathS);
        return explained ? null : first;
    }
}
