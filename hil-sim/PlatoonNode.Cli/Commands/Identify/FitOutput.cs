using PlatoonNode.Model.Files.Text;
using PlatoonNode.Sim.Studies.Identifying;

namespace PlatoonNode.Cli.Commands;

/// <summary>A fit as lines of TOML, or as JSON.</summary>
internal sealed class FitOutput(MotorFit fit, FitFindings findings)
{
    /// <summary>All but the values are comments, so the whole can be appended to a scenario.</summary>
    public void PrintToml(TextWriter output)
    {
        output.WriteLine($"# {fit.Log.Source}: {findings.Rows}");
        output.WriteLine($"# {findings.Error}");
        output.WriteLine(
            $"# {findings.Failure ?? "Paste under [platoon], [leader] or a [[follower]] of a scale-car scenario. The margins are 95 % intervals."}");
        foreach (KeyFinding key in findings.Keys.OrderBy(key => key.Value is null))
        {
            string margin = key.Margin is { } half ? $"+/- {FitFindings.Figure(Math.Max(half, 1e-4), 2)}" : "";
            output.WriteLine(key.Value is { } value
                ? $"{$"{key.Key} = {FitFindings.Figure(value, 3)}",-26} # {margin}{(margin.Length > 0 && key.Note.Length > 0 ? ", " : "")}{key.Note}"
                : $"# {key.Key} is not determined: {key.Note}");
        }
    }

    public void PrintJson(TextWriter output) => JsonText.Print(output, FitJson.Of(fit, findings), FitJsonContext.Default.FitJson);
}
