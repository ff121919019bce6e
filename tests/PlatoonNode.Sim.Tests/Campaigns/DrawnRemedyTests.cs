using System.Globalization;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>A remedy must help in whatever scenario it is offered, and not only in the example that it was written for.</summary>
[TestClass]
public sealed class DrawnRemedyTests
{
    [TestMethod]
    public void Every_remedy_offered_for_a_random_platoon_removes_its_finding_or_makes_it_smaller()
    {
        var tried = (
            from draw in Enumerable.Range(1, 80).AsParallel().AsOrdered().Select(seed => RandomPlatoon.Of(new Dice(seed)))
            from finding in PlatoonCheck.Of(draw.Scenario).Findings.DistinctBy(finding => finding.State)
            from remedy in finding.Remedies
            select (Name: $"Draw {draw.Dice.Seed}, car {finding.Car}, {finding.State}: {remedy.Text}", Fault: Fault(draw, finding, remedy))).ToArray();
        string[] useless = [.. tried.Where(trial => trial.Fault is not null).Select(trial => $"{trial.Name}: {trial.Fault}")];

        Assert.IsGreaterThan(100, tried.Length);
        Assert.IsEmpty(useless, string.Join('\n', useless));
    }

    private static string? Fault(Draw draw, Finding finding, Remedy remedy)
    {
        try
        {
            string[] settings = [.. remedy.Settings.SelectMany(setting => Apply(draw, finding, setting))];
            Scenario mended = draw.Scenario.OwnLaw is null
                ? ScenarioLoader.Parse(draw.Toml, "mended.toml", settings) : Hostile.Parse(draw.Toml, "mended.toml", settings);

            // A rehearsal is a whole run, so it is made only for what a rehearsal found.
            bool rehearsed = finding.State is States.Touching or States.TooSoft or States.NotAnalysed;
            return (rehearsed ? PlatoonCheck.Of(mended) : PlatoonCheck.BesideRun(mended)).Findings
                .FirstOrDefault(after => (after.State, after.Severity) == (finding.State, finding.Severity)
                    && (after.Car == finding.Car || after.State == States.StringUnstable) && after.Size >= finding.Size
                    && (after.Line == finding.Line || after.State == States.StringUnstable))?.Cause;
        }
        catch (InputException refusal)
        {
            return refusal.Message;
        }
    }

    /// <summary>No draw has a speed_scale, so multiplying it is setting it.</summary>
    private static IEnumerable<string> Apply(Draw draw, Finding finding, string setting)
    {
        const string Sine = "sine_amplitude_mps = ";
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

        return setting.Split("*=") is [string key, string factor]
            ? [$"{key}={factor}", .. draw.Toml.Split('\n').Where(line => line.StartsWith(Sine, StringComparison.Ordinal))
                .Select(line => $"leader.{Sine.Replace(" ", "", StringComparison.Ordinal)}{Number(line[Sine.Length..]) * Number(factor)}")]
            : [setting.Replace("#", $"{finding.Car}", StringComparison.Ordinal)];
    }
}
