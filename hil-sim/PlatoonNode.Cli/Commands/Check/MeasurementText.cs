using PlatoonNode.Cli.Printing;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Studies.Measuring;

namespace PlatoonNode.Cli.Commands;

/// <summary>What `check --measure` adds for a person.</summary>
internal static class MeasurementText
{
    private const int MostRows = 12;

    public static string Verdict(StringMeasurement measured)
    {
        string verdict = measured.StringStable switch
        {
            true => "String stable: no car swung over 0.1 % more than the cars that it hears.",
            false when measured.Followers.Where(car => car.StringStable is false).MaxBy(car => Math.Round(car.Peak.Gain, 3)) is { } worst =>
                $"Not string stable: car {worst.Id} amplifies by {Wording.Factor(worst.Peak.Gain)} at {worst.Peak.FrequencyRadps:G3} rad/s.",
            _ => "Not known.",
        };
        return verdict + (measured.Doubts is [] ? "" : " See the doubts below.");
    }

    public static void Print(TextWriter output, StringMeasurement measured, bool all)
    {
        MeasuredFollower[] cars = measured.Followers;
        if (cars.Length > 0)
        {
            MeasuredFollower[] shown = all || cars.Length <= MostRows ? cars
                : [.. cars.Take(3).Append(cars[^1]).Append(cars.MaxBy(car => car.Peak.Gain)!).Distinct().OrderBy(car => car.Id)];
            output.WriteLine($"\nMeasured behind a leader that swings by up to {measured.SwingMps:G2} m/s about {measured.CruiseMps:G3} m/s");
            List<string[]> rows =
            [
                ["car", "peak gain", "within", "at rad/s", "gain from leader", "within", "at rad/s", "clear to rad/s"],
                .. shown.Select(car => (string[])[$"{car.Id}", .. Cells(car.Peak), .. Cells(car.FromLeader), $"{car.Peak.ClearToRadps:G3}"]),
            ];
            TextTable.Print(output, rows, indent: 2);
            output.Write(shown.Length < cars.Length ? "These are the first, the last and the worst. --all or --json gives them all.\n" : "");
        }

        output.Write(measured.Doubts is [] ? "" : $"\nDoubts about the measurement\n{string.Join('\n', measured.Doubts)}\n");
    }

    private static string[] Cells(MeasuredPeak peak) => [Wording.Factor(peak.Gain), Wording.Factor(peak.Uncertainty), $"{peak.FrequencyRadps:G3}"];
}
