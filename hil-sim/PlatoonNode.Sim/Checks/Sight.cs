using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;

namespace PlatoonNode.Sim.Checks;

/// <summary>The <see cref="Premises"/> about a scale car's range sensor: it sees the car ahead, and it does not see the floor.</summary>
internal static class Sight
{
    /// <summary>A car that dips its nose by 2° as it brakes about doubles the floor's echo.</summary>
    private const double MostFloorEcho = 0.5;

    /// <summary>The guard's margin has nothing for a range that the floor's echo makes too long.</summary>
    private const double MostLengthenedM = 0.015;

    /// <summary>The radio bears an empty reading out only from a gap that was once measured.</summary>
    public static IEnumerable<Finding> AtStart(Scenario scenario, CarSpec car)
    {
        double firstM = car.InitialGapM ?? scenario.GapAt(car, scenario.Profile.At(0).SpeedMps);
        if (car.Id > 0 && GuardSettings.UsableSightM(scenario, car) is { } usableM && firstM > usableM)
        {
            bool nearerHelps = CarLimits.Of(scenario, car.Id).Promised.GapM(scenario.Profile.At(0).SpeedMps, headwayS: 0) < 0.99 * usableM;
            yield return Finding.Hazard(car, States.OutOfSightAtStart,
                $"it starts {firstM:G3} m behind, and its range sensor is sure to see {Wording.AtMost(usableM)} m. So it cannot tell if that sensor fails.",
                nearerHelps ? [new($"start it at initial_gap_m = {Wording.AtMost(usableM)}", $"follower.#.initial_gap_m={Wording.AtMost(usableM)}")] : []);
        }
    }

    /// <summary>Out of sight a car has only the radio's word. Its guard then holds it ever further back, and it stops whenever that radio times out.</summary>
    public static IEnumerable<Finding> OfCarAhead(Scenario scenario, CarSpec car)
    {
        double usableM = car.Id == 0 ? double.PositiveInfinity : GuardSettings.UsableReach * car.ScaleCar?.RangeReachM ?? double.PositiveInfinity;
        double headwayM = scenario.WidestGapM(car, atRestM: 0);
        foreach (GivenGap gap in GivenGap.All(scenario, car).Where(gap => gap.GapM + headwayM > usableM))
        {
            double gapM = usableM - headwayM - 0.001;
            Remedy[] closer = gapM >= GuardSettings.SafeGapM(scenario, car) ? [gap.Lower(gapM)] : [];
            yield return new(Severity.Stoppage, car.Id, gap.Line, States.OutOfSight,
                $"{gap.When}the gap reaches {gap.GapM + headwayM:G3} m, and the range sensor can be counted on to {Wording.AtMost(usableM)} m.",
                [.. closer, Farther(car, 1.001 * (gap.GapM + headwayM) / GuardSettings.UsableReach)]);
        }
    }

    public static IEnumerable<Finding> OfFloor(CarSpec car)
    {
        if (car.ScaleCar?.Optics is { } optics && optics.Echoes(double.PositiveInfinity) is (_, > MostFloorEcho and var echo, var floorM))
        {
            // The floor's echo goes as 1/h².
            string heightM = Wording.AtLeast(1.001 * optics.HeightM * Math.Sqrt(echo / MostFloorEcho));
            yield return Finding.Hazard(car, States.SeeingTheFloor,
                $"from range_height_m = {optics.HeightM} the floor {(echo < 1 ? "nearly looks" : "looks")} like a target at {floorM:F2} m.",
                [new($"raise the sensor to range_height_m = {heightM}", $"{Remedy.TableOf(car.Id)}.range_height_m={heightM}")]);
        }
        else if (car.Id > 0 && car.ScaleCar?.FloorEchoM() is (_, > MostLengthenedM and var longM))
        {
            string darker = Wording.AtMost(car.ScaleCar.Optics.FloorReflectance * MostLengthenedM / longM / 2);
            yield return Finding.Hazard(car, States.SeeingTheFloor, $"the floor beyond the card ahead makes a range up to {longM:G2} m too long.",
                [new($"drive on a darker floor, with floor_reflectance = {darker}", $"{Remedy.TableOf(car.Id)}.floor_reflectance={darker}")], longM);
        }
    }

    /// <summary>The first of these that gives the reach: the better sensor, a larger card, and any other means.</summary>
    private static Remedy Farther(CarSpec car, double reachM)
    {
        RangeOptics optics = car.ScaleCar!.Optics;
        if (car.ScaleCar.RangeReachM == optics.ReachM())
        {
            if ((optics with { Chip = RangeChip.Vl53L1X }).ReachM() >= reachM)
            {
                return new($"fit a VL53L1X, with range_sensor = \"{RangeChip.Vl53L1X.Name}\"", $"follower.#.range_sensor={RangeChip.Vl53L1X.Name}");
            }

            string ahead = car.Id == 1 ? "leader" : $"follower.{car.Id - 1}";
            for (int sideCm = 10; sideCm <= 50; sideCm += 5)
            {
                double sideM = sideCm / 100.0;
                if ((optics with { Target = optics.Target with { WidthM = sideM, HeightM = sideM } }).ReachM() >= reachM)
                {
                    return new($"give the car ahead a card with card_width_m and card_height_m of {sideM}",
                        $"{ahead}.card_width_m={sideM}", $"{ahead}.card_height_m={sideM}");
                }
            }
        }

        return new($"fit a sensor and a card that give range_reach_m = {Wording.AtLeast(reachM)}", $"follower.#.range_reach_m={Wording.AtLeast(reachM)}");
    }
}
