using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>A car with an ESC freewheels, unless its scenario says otherwise.</summary>
internal static class EscDefault
{
    private const string Key = "freewheels";

    /// <summary>The key is set as --set would set it, so that all that follows from it is derived again, and a recording keeps it.</summary>
    /// <param name="given">Built from <paramref name="file"/> for a record.</param>
    public static Scenario Apply(ScenarioFile file, Scenario given, IEnumerable<int> escs)
    {
        string[] implied =
            [.. escs.Where(id => !file.GivesCar(given.Overrides, id, Key)).Select(id => id == 0 ? $"leader.{Key}=true" : $"follower.{id}.{Key}=true")];
        return implied is [] ? given : file.BuildForRecord([.. given.Overrides, .. implied]);
    }
}
