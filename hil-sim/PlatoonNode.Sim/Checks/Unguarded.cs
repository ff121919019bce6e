using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks;

/// <summary>With no guard, nothing holds the room to stop. Such a platoon is safe only if nothing fails and its <see cref="Transient"/> keeps clear.</summary>
internal static class Unguarded
{
    /// <summary>The transient may use this share of a gap. The rest is for what its equations leave out, such as the order of lost packets.</summary>
    private const double UsableShare = 0.8;

    /// <summary>A limit may cut the command for this many of the car's lags, as it does at a corner of the profile. After that the loop is open.</summary>
    private const double BriefLags = 5;

    /// <summary>For a stable platoon with the guard off.</summary>
    public static Finding[] Hazards(Scenario scenario)
    {
        Finding[] Every(string state, string detail) =>
            [.. scenario.Cars.Skip(1).Select(car => new Finding(Severity.Hazard, car.Id, 0, state, detail, [Remedy.Guard]))];

        if (scenario.Faults.Count > 0)
        {
            return Every(States.Unguarded, "the scenario has faults, and nothing brakes on closing range until a car has fallen back.");
        }

        if (scenario.Events.Any(planned => planned.Kind is EventKind.Split or EventKind.Leave))
        {
            return Every(States.Unguarded, "cars split off or leave, and nothing brakes on closing range once they have joined again.");
        }

        if (scenario.Model == VehicleModel.ScaleCar)
        {
            return Every(States.NotAnalysed, "a scale car follows the law's equations only roughly, so they do not show that it keeps its gap.");
        }

        if (scenario.Law.Kind != LawKind.Dag)
        {
            return Every(States.NotAnalysed, "with no guard only the law keeps the gap, and how close this one lets the cars come is not worked out.");
        }

        if (Transient.Of(scenario) is not { } transient)
        {
            return Every(States.NotAnalysed, "the run has too many cars, ticks or events to work out how close the law lets them come.");
        }

        // Of the cars that share a line, the worst speaks for the rest.
        return [.. scenario.Cars.Skip(1).Select(car => Judge(scenario, car, transient)).OfType<Finding>()
            .GroupBy(finding => (finding.Line, finding.State), (_, alike) => alike.MaxBy(finding => finding.Size)!)];
    }

    private static Finding? Judge(Scenario scenario, CarSpec car, Transient transient)
    {
        double heldS = transient.LongestHeldS[car.Id];
        if (heldS > BriefLags * (car.TauS + car.ActuatorDelayS + scenario.TickS))
        {
            return new(Severity.Hazard, car.Id, car.Line, States.HeldAtLimit,
                $"its speed, acceleration, braking or grip falls short of the law's command for {heldS:G3} s, and the theorems hold only while none does.",
                [Remedy.Guard], heldS);
        }

        double gapM = Math.Min(scenario.GapsOf(car).LeastM, car.InitialGapM ?? double.MaxValue);
        double lostM = gapM - transient.LeastGapsM[car.Id];
        if (lostM <= UsableShare * gapM)
        {
            return null;
        }

        // In place at the start, a platoon loses the same from any gap.
        bool widens = lostM / UsableShare < Limits.GapM && scenario.Events.Count == 0 && scenario.Cars.All(other => other.InitialGapM is null);
        string loss = double.IsFinite(lostM) ? $"{Wording.AtLeast(lostM)} m" : "more than all";
        return new(Severity.Hazard, car.Id, car.Line, States.TooSoft,
            $"behind this leader the law loses {loss} of a gap of {gapM} m, and may use four fifths of it."
            + (scenario.Events.Count > 0 ? " Any event may be called off or begin late." : ""),
            widens ? [GivenGap.First(scenario, car).Raise(1.001 * lostM / UsableShare), Remedy.Guard] : [Remedy.Guard], lostM - (UsableShare * gapM));
    }
}
