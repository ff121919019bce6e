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
    /// <summary>Null while the car needs no answer, or there is none.</summary>
    public double? PlaceM(int car, bool hasDriven) =>
        !cars.AsksItsPlace(car) ? null : !hasDriven ? markM(car) : car > 0 ? FromQ16(Orders.Nowhere) : SeenByCarOneM();

    private double? SeenByCarOneM()
    {
        bool IsAtRest(int car) => cars.Newest(car) is { SpeedMps: var speedMps } && speedMps < FromQ16(Motion.RestSpeedQ16);
        CarSpec behind = scenario.Cars[1];
        return IsAtRest(0) && IsAtRest(1) && cars.Newest(1) is { TailM: { } tailM, Cause: not (Cause.RangeFault or Cause.RangeJumped) } beacon
            && (beacon.FailedChecks & ArmingChecks.NoRange) == 0 && beacon.GapM < LapPlan.ReachM(scenario, behind) - ScaleCarLimits.RangeGateM(behind.ScaleCar!)
            ? tailM + behind.LengthM + beacon.GapM + scenario.Cars[0].LengthM
            : null;
    }
}
