using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Pages.Laws;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Studies.Laws;

namespace PlatoonNode.Cli.Commands;

internal static class LawsCommand
{
    public static Command Create()
    {
        var command = new Command("laws", """
            Compare the built-in laws on like and unlike cars, over delay and loss, and draw one page.

            Example: platoon laws --out results
            """);
        var page = new PageOption(command, "laws.html");
        command.SetAction(async (parsed, cancel) =>
        {
            using var report = new PendingFile(page.PathIn(parsed), LawsReport.Kind);
            LawStudy study = await Task.Run(() => new LawStudy(), cancel).WaitAsync(cancel);
            report.Write(LawsReport.Of(study).WriteTo);
            report.Commit();

            TextWriter output = parsed.InvocationConfiguration.Output;
            Print(output, study);
            output.WriteLine($"\nThe gains and the gaps differ between the laws. The page gives them, and every run.\n{Written.Files(report.Path)}");
            return ExitStatus.Good;
        });
        return command;
    }

    private static void Print(TextWriter output, LawStudy study)
    {
        BenchmarkCase[] shown = [new(false, false, 0, 0), new(true, false, 0, 0), new(false, false, 0.1, 0), new(true, false, 0.1, 0)];
        output.WriteLine("Unlike cars: the peak gap error in m, with the RMS command in m/s^2. A ! marks contact.\n");
        List<string[]> rows = [["", "sinusoid", "braking", "sinusoid", "braking"], ["", "", "", "100 ms", "100 ms"]];
        foreach (Candidate candidate in Candidate.All)
        {
            IEnumerable<string> cells = shown.Select(conditions => study.Of(candidate, conditions))
                .Select(run => $"{(run.Contact ? "!" : "")}{run.PeakGapErrorM:F3} ({run.RmsCommandMps2:F1})");
            rows.Add([candidate.Name, .. cells]);
        }

        TextTable.Print(output, rows, left: [0]);
        output.WriteLine();
        foreach (Candidate ours in Candidate.All.Where(candidate => candidate.Baseline is not null))
        {
            output.WriteLine($"{ours.Name}. {study.Score(ours)}");
        }
    }
}
