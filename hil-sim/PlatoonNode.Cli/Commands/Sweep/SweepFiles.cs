using PlatoonNode.Cli.Pages.Sweeps;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Sim.Records.Runs;
using PlatoonNode.Sim.Studies.Sweeping;

namespace PlatoonNode.Cli.Commands;

/// <summary>A sweep's folder: the journal that its rows go to, and the tables, the report and the JUnit file that are made from them.</summary>
internal sealed class SweepFiles : IDisposable
{
    private readonly SweepPlan _plan;
    private readonly List<(PendingFile File, Action<Stream, SweepResult> Write)> _files = [];

    /// <summary>A place that cannot be written is refused before the journal is touched.</summary>
    /// <param name="restart">Discards the sweep that the folder holds.</param>
    public SweepFiles(SweepPlan plan, string folder, string? junitPath, bool restart)
    {
        List<(string Path, OutputKind Kind, Action<Stream, SweepResult> Write)> outputs =
        [
            (Path.Combine(folder, RunsTable.FileName), RunsTable.Kind, RunsTable.Write),
            (Path.Combine(folder, RunsTable.FollowersFileName), RunsTable.FollowersKind, RunsTable.WriteFollowers),
            (Path.Combine(folder, "report.html"), SweepReport.Kind, (stream, result) => SweepReport.Of(result).WriteTo(stream)),
        ];
        if (junitPath is not null)
        {
            outputs.Add((junitPath, JUnitFile.OfSweep, (stream, result) => JUnitFile.Write(stream, plan.Name, result.Criteria())));
        }

        Place.Check([(Path.Combine(folder, JournalFormat.FileName), JournalFormat.Kind), .. outputs.Select(output => (output.Path, output.Kind))]);
        _plan = plan;
        try
        {
            outputs.ForEach(output => _files.Add((new PendingFile(output.Path, output.Kind), output.Write)));
            Journal = Journal.Open(folder, plan, restart);
        }
        catch (InputException)
        {
            _files.ForEach(output => output.File.Dispose());
            throw;
        }

        if (restart)
        {
            // Were this sweep killed, the files of the last one would pass for its own.
            outputs.ForEach(output => Place.RemoveEarlier(output.Path, output.Kind));
        }
    }

    public Journal Journal { get; }

    public IEnumerable<string> Paths => _files.Select(output => output.File.Path);

    /// <summary>Writes the files from the rows that the journal has, and puts them in place.</summary>
    public SweepResult Save()
    {
        var result = new SweepResult(_plan, Journal.Rows);
        _files.ForEach(output => output.File.Write(stream => output.Write(stream, result)));
        _files.ForEach(output => output.File.Commit());
        Journal.Close();
        return result;
    }

    public void Dispose()
    {
        Journal.Dispose();
        _files.ForEach(output => output.File.Dispose());
    }
}
