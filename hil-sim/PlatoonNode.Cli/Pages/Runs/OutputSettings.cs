using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Records.Runs;

namespace PlatoonNode.Cli.Pages.Runs;

/// <summary>Which files a run writes, and where. A null trace period is every sample.</summary>
internal sealed record OutputSettings(string Folder, bool Trace = true, bool Report = true, double? TracePeriodS = null, string? JUnitPath = null)
{
    /// <summary>An estimate.</summary>
    public double TraceBytes(Scenario scenario) =>
        Trace ? scenario.DurationS / (TracePeriodS ?? scenario.TickS) * scenario.Cars.Count * TraceWriter.TypicalRowBytes(scenario) : 0;
}
