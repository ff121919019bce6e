using System.CommandLine;
using PlatoonNode.Sim.Studies.Sweeping;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon merge`: from the journals of a sweep's shards to the files that the whole sweep would have written.</summary>
internal static class MergeCommand
{
    private const string Description = """
        Join the shards of a sweep into the table, the report and the verdict of the whole.

        Example: platoon merge out/shards --junit sweep.xml
        """;

    public static Command Create()
    {
        var folders = new Argument<string[]>("SHARDS") { Description = "Each shard's folder, or the folder that holds them.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("merge", Description) { folders };
        var output = new SweepOutput(command);
        command.SetAction((parsed, _) =>
        {
            var (plan, rows) = Shards.Join(parsed.GetRequiredValue(folders));
            return output.WriteAsync(parsed, plan, journal =>
            {
                rows.ForEach(journal.Add);
                return Task.CompletedTask;
            });
        });
        return command;
    }
}
