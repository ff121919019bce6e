using System.Text.Json;
using PlatoonNode.Cli.Pages.Markup;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Manoeuvres;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Cli.Pages.Runs;

/// <summary>Writes what report.js draws. A series has a value for each of the times.</summary>
internal sealed class PlotData(Scenario scenario, RunSummary run, PlotRecorder plots, LapRecorder? laps, ResponseSection response)
{
    private readonly Panel[] _panels = Panel.Of(scenario, plots);

    /// <summary>A bucket of one sample is one point. A longer one is two: its extremes, at its two ends.</summary>
    private readonly int _pointsPerBucket = plots.SamplesPerBucket == 1 ? 1 : 2;

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.Number("durationS", run.DurationS);
        json.Number("bandM", scenario.SettlingBandM);
        json.Number("settlingS", run.SettlingTimeS);
        json.Number("contactS", run.FirstContact?.TimeS);
        json.Number("divergedS", run.Divergence?.TimeS);
        json.Number("requiredGapM", scenario.Requirements.MinGapM);
        json.WriteStartArray("channels");
        Array.ForEach(_panels, panel => json.WriteStringValue(Names.Of(panel.Channel)));
        json.WriteEndArray();
        response.Write(json);
        json.Object("lap", laps, recorded => Lap(json, recorded));
        Series(json, "times", bucket => ((float)plots.Time(bucket).FromS, (float)plots.Time(bucket).ToS));
        json.Objects("cars", Enumerable.Range(0, plots.Cars.Length), lane =>
        {
            json.WriteNumber("id", plots.Cars[lane]);
            Channels(json, lane, envelope => (envelope.Earlier, envelope.Later));
            Modes(json, lane);
        });
        if (plots.AllLane is { } all)
        {
            json.WriteStartObject("all");
            json.Object("low", plots, _ => Channels(json, all, envelope => (envelope.Min, envelope.Min)));
            json.Object("high", plots, _ => Channels(json, all, envelope => (envelope.Max, envelope.Max)));
            Modes(json, all);
            json.WriteEndObject();
        }

        json.Objects("events", run.Events, report =>
        {
            json.WriteString("label", $"{Names.Of(report.Event.Kind)} {report.Event.Vehicle}".TrimEnd());
            json.WriteBoolean("failed", report.Outcome > Outcome.Done);
            json.Number("fromS", report.StartS);
            json.Number("toS", report.Outcome == Outcome.UnderWay ? run.DurationS : report.EndS ?? report.StartS);
        });
        json.Objects("faults", scenario.Faults.Where(fault => fault.AtS <= run.DurationS), fault =>
        {
            json.WriteString("kind", Names.Of(fault.Kind));
            json.Number("vehicle", fault.Vehicle);
            json.Number("fromS", fault.AtS);
            json.Number("toS", Math.Min(fault.EndS, run.DurationS));
        });
        json.WriteEndObject();
    }

    private void Lap(Utf8JsonWriter json, LapRecorder laps)
    {
        json.Floats("times", laps.Moments.Count, moment => (float)laps.Moments[moment].TimeS);
        json.Objects("cars", Enumerable.Range(0, scenario.Cars.Count), id =>
        {
            json.Floats("xM", laps.Moments.Count, moment => laps.Moments[moment].Cars[id].XM);
            json.Floats("yM", laps.Moments.Count, moment => laps.Moments[moment].Cars[id].YM);
            json.Floats("headingRad", laps.Moments.Count, moment => laps.Moments[moment].Cars[id].HeadingRad);
            json.Floats("lineErrorM", laps.Moments.Count, moment => laps.Moments[moment].Cars[id].LineErrorM);
        });
    }

    private void Channels(Utf8JsonWriter json, int lane, Func<Envelope, (float, float)> points)
    {
        // The lane of all followers has only the true states.
        bool isCar = lane != plots.AllLane;
        IEnumerable<Channel> channels = _panels.SelectMany(panel => panel.Estimate is { } estimate ? [panel.Channel, estimate] : new[] { panel.Channel });
        foreach (Channel channel in channels.Where(channel => isCar || channel < Channel.Duty))
        {
            Series(json, Names.Of(channel), bucket => points(plots.At(bucket, lane, channel)));
        }
    }

    private void Series(Utf8JsonWriter json, string name, Func<int, (float First, float Second)> points) =>
        json.Floats(name, plots.Buckets * _pointsPerBucket, point =>
        {
            var (first, second) = points(point / _pointsPerBucket);
            return point % _pointsPerBucket == 0 ? first : second;
        });

    private void Modes(Utf8JsonWriter json, int lane)
    {
        json.Objects("modes", Spans(lane, Channel.State), span =>
        {
            var (mode, cause) = PlotRecorder.State(span.Value);
            json.Number("fromS", span.FromS);
            json.Number("toS", span.ToS);
            json.WriteString("mode", Names.Of(mode));
            json.WriteString("cause", Names.Of(cause));
        });
        json.Objects("guarded", Spans(lane, Channel.Guarded).Where(span => span.Value > 0), span =>
        {
            json.Number("fromS", span.FromS);
            json.Number("toS", span.ToS);
        });
    }

    /// <summary>The stretches over which a bucket's greatest value stays the same. So a mode of one tick still shows.</summary>
    private IEnumerable<(double FromS, double ToS, float Value)> Spans(int lane, Channel channel)
    {
        for (int first = 0, next = 1; first < plots.Buckets; next++)
        {
            float value = plots.At(first, lane, channel).Max;
            if (next == plots.Buckets || plots.At(next, lane, channel).Max != value)
            {
                yield return (plots.Time(first).FromS, next == plots.Buckets ? run.DurationS : plots.Time(next).FromS, value);
                first = next;
            }
        }
    }
}
