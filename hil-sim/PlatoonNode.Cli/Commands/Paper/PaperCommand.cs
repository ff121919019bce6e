using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Pages.Paper;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Studies.Paper;

namespace PlatoonNode.Cli.Commands;

internal static class PaperCommand
{
    public static Command Create()
    {
        var command = new Command("paper", """
            Run every experiment of the paper through the firmware, and judge each of its claims. Exit status 1 means that one fails.

            Example: platoon paper --out results
            """);
        var page = new PageOption(command, "paper.html");
        command.SetAction(async (parsed, cancel) =>
        {
            using var report = new PendingFile(page.PathIn(parsed), PaperReport.Kind);
            Chapter[] chapters = await Task.Run(() => Claims.Judge(new PaperRuns()), cancel).WaitAsync(cancel);
            report.Write(PaperReport.Of(chapters).WriteTo);
            report.Commit();

            TextWriter output = parsed.InvocationConfiguration.Output;
            Array.ForEach(chapters, chapter => Print(output, chapter));
            Claim[] claims = [.. chapters.SelectMany(chapter => chapter.Claims)];
            output.WriteLine($"{claims.Count(claim => claim.Passed)} of {claims.Length} claims hold. {Written.Files(report.Path)}");
            return claims.All(claim => claim.Passed) ? ExitStatus.Good : ExitStatus.BadVerdict;
        });
        return command;
    }

    private static void Print(TextWriter output, Chapter chapter)
    {
        output.WriteLine(chapter.Title);
        string[][] claims = [.. chapter.Claims.Select(string[] (claim) => [claim.Passed ? "pass" : "FAIL", claim.Statement, claim.Measured])];
        TextTable.Print(output, claims, left: [0, 1, 2], indent: 2);
        if (chapter.TableTwo is { } table)
        {
            string[] headings = ["epsilon", .. table[0].SelectMany(cell => new[] { $"{cell.Run.Topology} paper", "ours" })];
            IEnumerable<string[]> rows = table.Select(string[] (row) =>
                [$"{row[0].Epsilon}", .. row.SelectMany(cell => new[] { $"{cell.PublishedS:F2}", Figures.Number(cell.OursS ?? double.NaN, 2) })]);
            output.WriteLine();
            TextTable.Print(output, [headings, .. rows], indent: 2);
            foreach (SettlingCell cell in table.SelectMany(row => row).Where(cell => cell.IsKnifeEdge))
            {
                output.WriteLine($"  {PaperReport.Explain(cell)}");
            }
        }

        output.WriteLine();
    }
}
