using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Sim.Station;

/// <summary>
/// What the station tells a car that asks where on the track it stands. Before the first drive, each stands on its mark. Later a follower
/// is told to find out by the crossbars. The leader cannot search safely, so it is placed by what car 1 sees of it, and waits until then.
/// </summary>
internal sealed class Placing(Scenario scenario, CarWatch cars, Func<int, double> markM)
{
    private const double MostDoubtM = 0.5;

    /// <summary>Null while the car needs no answer, or there is none.</summary>
    public CarCommand? OrderFor(int car, bool hasDriven) => !cars.AsksItsPlace(car) ? null
        : hasDriven && car == 0 ? SeenByCarOne()
        : new CarCommand(Order.Place, hasDriven ? FromQ16(Orders.Nowhere) : markM(car));

    private CarCommand? SeenByCarOne()
    {
        bool IsAtRest(int car) => cars.Newest(car) is { SpeedMps: var speedMps } && speedMps < FromQ16(Motion.RestSpeedQ16);
        CarSpec behind = scenario.Cars[1];
        double gateM = ScaleCarLimits.RangeGateM(behind.ScaleCar!);
        return IsAtRest(0) && IsAtRest(1)
            && cars.Newest(1) is { TailPlace: (var tailM, <= MostDoubtM and var doubtM), Cause: not (Cause.RangeFault or Cause.RangeJumped) } beacon
            && (beacon.FailedChecks & ArmingChecks.NoRange) == 0 && beacon.GapM < LapPlan.ReachM(scenario, behind) - gateM
            ? new CarCommand(Order.Place, tailM + behind.LengthM + beacon.GapM + scenario.Cars[0].LengthM, doubtM + (gateM / 2))
            : null;
    }
}
