using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Sim.Studies.Sweeping;

/// <summary>The runs that are done, each written out as it ends. While it is open, a second sweep in the same folder is refused.</summary>
internal sealed class Journal : IDisposable
{
    private readonly SweepPlan _plan;
    private readonly GrowingFile _file;
    private readonly SortedDictionary<int, RunRow> _rows = [];

    private Journal(GrowingFile file, SweepPlan plan) => (_file, _plan) = (file, plan);

    /// <summary>In the order of their numbers.</summary>
    public IReadOnlyCollection<RunRow> Rows => _rows.Values;

    /// <summary>Goes on with what the folder holds, which must be the same sweep unless <paramref name="restart"/> discards it.</summary>
    public static Journal Open(string folder, SweepPlan plan, bool restart)
    {
        var journal = new Journal(GrowingFile.Open(Path.Combine(folder, JournalFormat.FileName), JournalFormat.Kind, FileShare.None), plan);
        try
        {
            journal.Begin(folder, restart);
            return journal;
        }
        catch (InputException)
        {
            journal.Dispose();
            throw;
        }
    }

    public bool Has(int run) => _rows.ContainsKey(run);

    public void Add(RunRow row)
    {
        _file.Append(JournalFormat.Line(row));
        _rows[row.Run] = row;
    }

    /// <summary>Leaves the file in order, so that it does not show how the runs were scheduled.</summary>
    public void Close()
    {
        Dispose();
        using var tidy = new PendingFile(_file.Path, JournalFormat.Kind);
        tidy.Write(stream =>
        {
            var buffered = new BufferedStream(stream, 1 << 16);
            foreach (byte[] line in Rows.Select(JournalFormat.Line).Prepend(JournalFormat.Line(_plan.Definition)))
            {
                buffered.Write(line);
            }

            buffered.Flush();
        });
        tidy.Commit();
    }

    public void Dispose() => _file.Dispose();

    private void Begin(string folder, bool restart)
    {
        if (restart || JournalFormat.Read(_file.Earlier, _file.Path) is not var (earlier, rows))
        {
            _file.Clear();
            _file.Append(JournalFormat.Line(_plan.Definition));
            return;
        }

        SweepDefinition wanted = _plan.Definition;
        string? difference = wanted.Difference(earlier)
            ?? (wanted.Shard == earlier.Shard ? null : earlier.Shard == Shard.Whole ? "that one is not sharded" : $"that one is shard {earlier.Shard}");
        if (difference is not null)
        {
            throw new InputException($"{UserText.Printable(folder)}: holds another sweep: {difference}. "
                + "Choose another --out, or add --restart to discard it. `platoon merge` makes the table and the report of a finished one again.");
        }

        foreach (RunRow row in rows.Where(row => row.Run <= _plan.Count))
        {
            _rows[row.Run] = row;
        }

        // This ends a line that was cut off, which would otherwise spoil the next.
        _file.Append("\n"u8.ToArray());
    }
}
