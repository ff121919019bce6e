using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Sim.Studies.Sweeping;

/// <summary>Reads the journals of a sweep's shards, and joins them into the whole sweep.</summary>
internal static class Shards
{
    public static (SweepPlan Plan, List<RunRow> Rows) Join(IEnumerable<string> folders)
    {
        Part[] parts = [.. folders.SelectMany(Read)];
        Part first = parts.FirstOrDefault(part => part.Definition.Shard != Shard.Whole) ?? parts[0];
        var plan = new SweepPlan(first.Definition with { Shard = Shard.Whole });
        foreach (Part part in parts)
        {
            if (first.Definition.Difference(part.Definition) is { } difference)
            {
                throw new InputException(UserText.Printable($"{part.Path}: is not of the same sweep as {first.Path}: {difference}."));
            }
        }

        var rows = parts.SelectMany(part => part.Rows).Where(row => row.Run <= plan.Count).DistinctBy(row => row.Run).ToDictionary(row => row.Run);
        int[] missing = [.. plan.Runs.Where(run => !rows.ContainsKey(run))];
        int of = first.Definition.Shard.Of;
        var lacking = missing.Select(run => ((run - 1) % of) + 1).Distinct().Order().Select(number => $"{number}/{of}");
        return missing.Length == 0
            ? (plan, [.. rows.Values])
            : throw new InputException($"platoon: {missing.Length:N0} of {plan.Count:N0} runs are missing, from shard {UserText.List(lacking, "and")}. "
                + "Name every shard's folder, and run an unfinished shard again.");
    }

    private static Part[] Read(string folder)
    {
        try
        {
            // A sweep's own folder may hold its shards, and an earlier merge of them.
            string[] paths = File.Exists(folder) ? [folder]
                : Directory.Exists(folder) ? [.. Directory.GetDirectories(folder).Order(StringComparer.Ordinal).Prepend(folder)
                    .Select(inner => Path.Combine(inner, JournalFormat.FileName)).Where(File.Exists)]
                : throw new InputException($"{UserText.Printable(folder)}: there is no such folder.");
            Part[] parts = [.. paths.Select(ReadJournal).OfType<Part>()];
            return parts.Length > 0
                ? parts
                : throw new InputException($"{UserText.Printable(folder)}: neither it nor a folder in it has a sweep's {JournalFormat.FileName}.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(UserText.Printable($"{folder}: cannot be read. A shard may still be running. {failure.Message}"));
        }
    }

    private static Part? ReadJournal(string path)
    {
        using FileStream stream = File.OpenRead(path);
        Part? part = JournalFormat.Read(stream, path) is var (definition, rows) ? new Part(path, definition, rows) : null;

        // The journal of a whole sweep may be written again, since all its rows come back. A shard's must stay a shard's.
        if (part is not null && part.Definition.Shard != Shard.Whole)
        {
            CommandFiles.NoteInput(path);
        }

        return part;
    }

    private sealed record Part(string Path, SweepDefinition Definition, List<RunRow> Rows);
}
