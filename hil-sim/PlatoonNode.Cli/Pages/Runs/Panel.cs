using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Cli.Pages.Runs;

/// <summary>One of the report's plots over time.</summary>
/// <param name="Estimate">What the nodes believed of the same quantity.</param>
internal sealed record Panel(Channel Channel, string Title, string Unit, Channel? Estimate = null)
{
    private static readonly Panel[] s_all =
    [
        new(Channel.Line, "Line error", "m, positive is to the left", Channel.EstimatedLine),
        new(Channel.Error, "Position error", "m, positive is too far forward"),
        new(Channel.Speed, "Speed", "m/s", Channel.EstimatedSpeed),
        new(Channel.Accel, "Acceleration", "m/s²", Channel.EstimatedAccel),
        new(Channel.Command, "Command", "m/s²"),
        new(Channel.Duty, "Duty", "of the motor, negative brakes"),
        new(Channel.Gap, "Gap", "m, to the car ahead", Channel.EstimatedGap),
        new(Channel.Range, "Measured range", "m, the sensor's readings"),
    ];

    /// <summary>Those that this run has something to show in, from the top of the page down.</summary>
    public static Panel[] Of(Scenario scenario, PlotRecorder plots) =>
    [
        .. s_all.Where(panel => (panel.Channel != Channel.Line || scenario.Track is not null) && (panel.Channel < Channel.Duty || plots.HasNodes))
            .Select(panel => plots.HasNodes ? panel : panel with { Estimate = null }),
    ];
}
