using System.Numerics;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Studies.Designing;

namespace PlatoonNode.Cli.Commands;

/// <summary>What `design` prints. The text is TOML, with all but the keys to paste in comments.</summary>
internal sealed record DesignResult(IReadOnlyList<string> Notes, IReadOnlyList<DesignBlock> Blocks, IReadOnlyList<string> Problems)
{
    /// <summary>The run that met the target, where one was given.</summary>
    public Trial? Found { get; init; }

    /// <summary>The graph is not a named topology, so each table says whom its cars hear.</summary>
    public bool ListsHears { get; init; }

    public bool Ok => Problems.Count == 0;

    public void PrintToml(TextWriter output)
    {
        foreach (string note in Notes)
        {
            output.WriteLine($"# {note}");
        }

        foreach (var (first, count, design) in Blocks)
        {
            var (kp, kv, ka) = design.Gains;
            string cars = first.Id == 0 ? "" : count == 1 ? $"follower {first.Id}: " : $"followers {first.Id}-{first.Id + count - 1}: ";
            output.WriteLine($"\n[[follower]]   # {cars}n = {design.Neighbours}, epsilon = {design.Epsilon:0.#########}, alpha = {design.Alpha:0.######}");
            output.Write(count > 1 ? $"count = {count}\n" : "");
            output.Write(ListsHears ? $"hears = [{string.Join(", ", first.Hears)}]\n" : "");
            output.WriteLine($"tau_s = {design.TauS}");
            output.WriteLine($"gains = [{kp:F6}, {kv:F6}, {ka:F6}]");
            output.WriteLine($"# P = [{string.Join(", ", design.P.Select(row => $"[{row[0]:G6}, {row[1]:G6}, {row[2]:G6}]"))}]");
            output.WriteLine($"# poles = {string.Join(", ", design.Poles.Where(pole => pole.Imaginary >= 0).Select(Pole))} per second");
        }

        output.Write(Ok ? "" : "\n");
        foreach (string problem in Problems.Take(Finding.Shown))
        {
            output.WriteLine($"# {problem}");
        }

        output.Write(Problems.Count > Finding.Shown ? $"# And {Problems.Count - Finding.Shown:N0} more, which --json lists.\n" : "");
    }

    public void PrintJson(TextWriter output) => JsonText.Print(output, DesignJson.Of(this), DesignJsonContext.Default.DesignJson);

    private static string Pole(Complex pole) => pole.Imaginary > 0 ? $"{pole.Real:G5} ± {pole.Imaginary:G5}j" : $"{pole.Real:G5}";
}
