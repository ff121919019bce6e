using System.Text.Json.Serialization;
using PlatoonNode.Cli.Pages.Plots;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Cli.Pages.Runs;

/// <summary>What report.js needs beside the plots.</summary>
/// <param name="ReachS">A click on a moment shows this much time to each side of it.</param>
/// <param name="Lap">Null without a track.</param>
internal sealed record ReportData(double ReachS, ReportData.Poses? Lap)
{
    public static ReportData Of(double durationS, PlotRecorder plots, LapRecorder? laps)
    {
        Floats Each(int car, Func<CarSample, double> value) => Floats.Of(laps.Moments.Select(moment => value(moment.Cars[car])));
        CarPoses Car(int id) => new(Each(id, car => car.XM), Each(id, car => car.YM), Each(id, car => car.HeadingRad), Each(id, car => car.LineErrorM));

        return new(
            Math.Max(3, 10 * durationS / plots.Buckets),
            laps is null ? null : new(Floats.Of(laps.Moments.Select(moment => moment.TimeS)), [.. laps.Moments[0].Cars.Select((_, id) => Car(id))]));
    }

    internal sealed record Poses(Floats TimesS, CarPoses[] Cars);

    internal sealed record CarPoses(Floats Xs, Floats Ys, Floats HeadingsRad, Floats LineErrorsM);
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, GenerationMode = JsonSourceGenerationMode.Serialization)]
[JsonSerializable(typeof(ReportData))]
internal sealed partial class ReportJson : JsonSerializerContext;
