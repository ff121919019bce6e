using System.CommandLine;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Studies.Sweeping;

namespace PlatoonNode.Cli.Commands;

/// <summary>What `sweep` and `merge` share: where the rows go, and the files, the text and the exit status that are made from them.</summary>
internal sealed class SweepOutput
{
    private const int WorstShown = 3;

    private readonly Option<string?> _folder = new("--out")
    {
        Description = "The folder for runs.csv, followers.csv, report.html and journal.jsonl. The default is out/sweep, or out/shards/I for a shard.",
        HelpName = "DIR",
    };

    private readonly Option<string?> _junit = new("--junit") { Description = "Also write JUnit XML, with a test case for each run.", HelpName = "FILE" };

    private readonly Option<bool> _restart = new("--restart") { Description = "Discard the sweep that the folder holds." };

    public SweepOutput(Command command)
    {
        command.Options.Add(_folder);
        command.Options.Add(_junit);
        command.Options.Add(_restart);
    }

    /// <param name="fill">Adds the rows that the journal lacks, or as many as it can before Ctrl-C.</param>
    public async Task<int> WriteAsync(ParseResult parsed, SweepPlan plan, Func<Journal, Task> fill)
    {
        using var files = new SweepFiles(plan, Folder(parsed, plan.Definition.Shard), parsed.GetValue(_junit), parsed.GetValue(_restart));
        try
        {
            await fill(files.Journal);
        }
        catch (OperationCanceledException)
        {
            // What is done is reported all the same.
        }

        SweepResult result = files.Save();
        TextWriter output = parsed.InvocationConfiguration.Output;
        Print(output, result);
        output.WriteLine(Written.Files(files.Paths));
        return !result.Finished.Passed ? ExitStatus.Interrupted : result.Ok ? ExitStatus.Good : ExitStatus.BadVerdict;
    }

    private static void Print(TextWriter output, SweepResult result)
    {
        output.WriteLine($"{result.Plan.Name}: {result.Plan.Describe()}");
        output.WriteLine();
        RunRow[] shown = [.. result.Worst.Take(WorstShown), .. result.Judged.Where(row => row.Verb != "run").DistinctBy(row => row.Status)];
        foreach (RunRow row in shown)
        {
            output.WriteLine(UserText.Printable($"run {row.Run}, {Names.Of(row.Status)}: {SweepResult.Brief(row)}"));
            output.WriteLine(UserText.Printable($"  {result.Plan.Command(row)}"));
        }

        string resume = result.Finished.Passed ? "" : " The same command, without --restart, goes on from here.";
        output.WriteLine($"{(shown.Length > 0 ? "\n" : "")}{string.Join(' ', [$"{result.Headline.ToUpperInvariant()}.", .. result.Sentences()])}{resume}");
    }

    private string Folder(ParseResult parsed, Shard shard)
    {
        string folder = parsed.GetValue(_folder) ?? (shard == Shard.Whole ? Path.Combine("out", "sweep") : Path.Combine("out", "shards", $"{shard.Number}"));
        return string.IsNullOrWhiteSpace(folder) || parsed.GetValue(_junit) is "" ? throw new InputException("platoon: --out or --junit is empty. Give it a path.")
            : File.Exists(folder) ? throw new InputException($"{UserText.Printable(folder)}: is a file. --out needs a folder.")
            : folder;
    }
}
