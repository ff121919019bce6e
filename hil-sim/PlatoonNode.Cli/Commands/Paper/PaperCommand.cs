using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Pages.Paper;
using PlatoonNode.Model.Files.Text;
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
            output.WriteLine($"{claims.Count(claim => claim.Passed)} of {claims.Length} claims hold. Wrote {UserText.Printable(report.Path)}");
            return claims.All(claim => claim.Passed) ? ExitStatus.Good : ExitStatus.BadVerdict;
        });
        return command;
    }

    private static void Print(TextWriter output, Chapter chapter)
    {
        output.WriteLine(chapter.Title);
        foreach (Claim claim in chapter.Claims)
        {
            output.WriteLine($"  {(claim.Passed ? "pass" : "FAIL")}  {claim.Statement,-58} {claim.Measured}");
        }

        if (chapter.TableTwo is { } table)
        {
            output.WriteLine($"\n  epsilon{string.Concat(table[0].Select(cell => $"{$"{cell.Run.Topology} paper",13}{"ours",7}"))}");
            foreach (SettlingCell[] row in table)
            {
                output.WriteLine($"{row[0].Epsilon,9}{string.Concat(row.Select(cell => $"{cell.PublishedS,13:F2}{Figures.Number(cell.OursS ?? double.NaN, 2),7}"))}");
            }

            foreach (SettlingCell cell in table.SelectMany(row => row).Where(cell => cell.IsKnifeEdge))
            {
                output.WriteLine($"  {PaperReport.Explain(cell)}");
            }
        }

        output.WriteLine();
    }
}
