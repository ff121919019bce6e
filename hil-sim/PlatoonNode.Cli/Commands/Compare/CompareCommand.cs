using System.CommandLine;
using PlatoonNode.Cli.Pages.Comparisons;
using PlatoonNode.Cli.Pages.Runs;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Studies.Comparing;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon compare`: from the folders of runs to one page.</summary>
internal static class CompareCommand
{
    private const string Description = """
        Lay two or more runs over each other on one page, with their figures and the keys that differ. They may be simulated, benched or driven.

        Example: platoon compare simulated floor --align --out compare.html
        """;

    public static Command Create()
    {
        var folders = new Argument<string[]>("DIR") { Description = "Each run's folder. The others are measured against the first.", Arity = ArgumentArity.OneOrMore };
        var page = new Option<string>("--out") { Description = "The page to write.", HelpName = "FILE.html", DefaultValueFactory = _ => Path.Combine("out", "compare.html") };
        var align = new Option<bool>("--align") { Description = "Shift each run in time, so that all the leaders first change speed together." };
        var command = new Command("compare", Description) { folders, page, align };
        command.SetBlockingAction((parsed, cancel) =>
        {
            string path = parsed.GetRequiredValue(page);
            if (string.IsNullOrWhiteSpace(path))
            {
                throw new InputException("platoon: --out is empty. Give it a path.");
            }

            Place.Check([(path, ComparePage.Kind)]);
            var comparison = new Comparison(parsed.GetRequiredValue(folders), PlotRecorder.Drawn, parsed.GetValue(align), cancel);
            using var file = new PendingFile(path, ComparePage.Kind);
            file.Write(new ComparePage(comparison).ToPage().WriteTo);
            file.Commit();

            TextWriter output = parsed.InvocationConfiguration.Output;
            CompareText.Print(output, comparison);
            output.WriteLine(Written.Files(file.Path));
            return ExitStatus.Good;
        });
        return command;
    }
}
