using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Cli.Commands;

/// <summary>What `check` says of a track: the worst car for each figure.</summary>
internal static class LapCheckText
{
    public static void Print(TextWriter output, Scenario scenario)
    {
        if (LapFigures.Of(scenario).Select(alike => alike.Figures).ToArray() is not [var leader, ..] cars)
        {
            return;
        }

        int[] unstable = [.. LapFigures.Of(scenario).Where(alike => double.IsInfinity(alike.Figures.PeakSensitivity)).SelectMany(alike => alike.Cars).Select(car => car.Id).Order()];
        LapFigures straying = cars.MaxBy(car => car.LineErrorM)!;
        LapFigures turning = cars.MaxBy(car => car.Plan.PeakSteerRad - car.SureSteerRad)!;
        LapFigures looking = cars.MinBy(car => car.UsableSightM)!;
        output.WriteLine("Steering   " + (unstable.Length > 0
            ? $"Unstable for car{(unstable.Length == 1 ? "" : "s")} {Wording.Cars(unstable)}."
            : straying.LineErrorM >= ModelLap.LostM ? $"Car {straying.Car.Id} may lose the line."
            : $"Stable. With the worst servo, car {straying.Car.Id} strays {straying.LineErrorM:F3} m from the line, of {LapFigures.UsableLineErrorM} m allowed."));
        output.WriteLine($"Curves     The tightest has a radius of {leader.Track.TightestRadiusM:G3} m. Car {turning.Car.Id} steers {double.RadiansToDegrees(turning.Plan.PeakSteerRad):F1}° there, "
            + $"of {double.RadiansToDegrees(turning.SureSteerRad):F1}° that it is sure of. {Pace(leader)}");
        output.WriteLine($"Sight      All round the lap, every car sees the one ahead to {Wording.AtMost(looking.UsableSightM)} m. The gap reaches {cars.Max(car => car.WidestGapM):G3} m.");
        output.WriteLine($"Lap        It is {leader.Track.LengthM:F1} m long, and the platoon takes {leader.PlatoonM:F1} m of it.");
        if (leader.Track.Points is { } points)
        {
            output.WriteLine($"Fit        {leader.Track.Segments.Count} arcs pass within {points.Furthest.OffsetM:F3} m "
                + $"of the file's {points.StepsM.Length} points. The tightest is {leader.Track.Describe(leader.Track.TightestAtM)}.");
        }
    }

    private static string Pace(LapFigures leader) =>
        leader.Plan.SlowestMps >= leader.Scenario.Profile.TopSpeedMps ? "The leader need not slow."
        : leader.Plan.FastestMps > leader.Plan.SlowestMps ? $"The leader slows from {leader.Plan.FastestMps:G3} to {leader.Plan.SlowestMps:G3} m/s."
        : $"The leader keeps to {leader.Plan.SlowestMps:G3} m/s all round the lap.";
}
