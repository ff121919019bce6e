using System.Text.Json;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Manoeuvres;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Records.Runs;

/// <summary>Writes summary.json. It holds no date, path or wall time, so a seed gives the same bytes everywhere.</summary>
internal static class SummaryFile
{
    public const string Name = "summary.json";
    public const int Format = 1;

    private static readonly string[] s_modes = Names.All<Mode>();

    public static OutputKind Kind { get; } = new("a run's summary", "{", "\"criteria\"");

    public static void Write(Stream stream, Scenario scenario, RunSummary run, RunEnd end)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            json.WriteStartObject();
            json.WriteNumber("format", Format);
            WriteVerdict(json, run);
            json.WriteString("states", run.Estimated ? "estimated" : "true");
            if (!run.Estimated)
            {
                json.WriteNumber("seed", scenario.Seed);
            }

            json.Number("tick_s", scenario.TickS);
            if (scenario.OwnLaw is { } ownLaw)
            {
                json.Object("own_law", ownLaw, law => WriteOwnLaw(json, law));
            }

            json.Number("settling_band_m", scenario.SettlingBandM);
            WritePlatoon(json, run);
            json.Object("leader", run.Leader, leader => WriteCar(json, leader, end));
            json.Objects("followers", run.Followers, follower =>
            {
                WriteFollower(json, scenario.Cars[follower.Id] with { Gains = scenario.GainsOf(scenario.Cars[follower.Id]) }, follower);
                WriteCar(json, follower, end);
            });
            json.Objects("events", run.Events, report => WriteReport(json, report));
            json.WriteNumber("mode_change_count", run.ModeChangeCount);
            json.Objects("mode_changes", run.ModeChanges, change =>
            {
                WriteEvent(json, change.TimeS, change.Vehicle);
                json.WriteString("mode", Names.Of(change.Mode));
                json.WriteString("cause", Names.Of(change.Cause));
            });
            json.Object("keys", scenario.KeyValues.Count == 0 ? null : scenario.KeyValues, keys => keys.ToList().ForEach(key => json.WriteString(key.Key, key.Value)));
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    private static void WriteOwnLaw(Utf8JsonWriter json, OwnLawSpec law)
    {
        json.WriteString("file", law.Name);
        json.WriteString("fingerprint", $"{law.Fingerprint:x8}");
        json.WriteStartObject("parameters");
        foreach (var (name, value) in law.Parameters)
        {
            json.WriteNumber(name, value);
        }

        json.WriteEndObject();
    }

    private static void WriteVerdict(Utf8JsonWriter json, RunSummary run)
    {
        json.WriteBoolean("ok", run.Verdict.Ok);
        json.Objects("criteria", run.Verdict.Criteria, criterion =>
        {
            json.WriteString("name", criterion.Name);
            json.WriteBoolean("passed", criterion.Passed);
            json.WriteString("detail", criterion.Detail);
        });
        json.WriteBoolean("interrupted", run.Interruption is not null);
    }

    private static void WritePlatoon(Utf8JsonWriter json, RunSummary run)
    {
        json.Number("duration_s", run.DurationS);
        json.WriteBoolean("contact", run.Contact);
        json.Object("first_contact", run.FirstContact, contact =>
        {
            WriteEvent(json, contact.TimeS, contact.Vehicle);
            json.Number("vehicle_ahead", run.CarTouched);
            json.WriteBoolean("obstacle", run.HitObstacle);
        });
        json.WriteNumber("latched_stops", run.LatchedStops.Count);
        json.Objects("latches", run.LatchedStops.Take(ModeLog.Capacity), stop =>
        {
            WriteEvent(json, stop.TimeS, stop.Vehicle);
            json.WriteString("cause", Names.Of(stop.Cause));
            json.WriteBoolean("explained", stop.Explained);
        });
        json.Object("divergence", run.Divergence, runaway => WriteEvent(json, runaway.TimeS, runaway.Vehicle));
        json.Number("settling_time_s", run.SettlingTimeS);
        json.Object("last_swing", run.LastSwing, swing =>
        {
            WriteEvent(json, swing.TimeS, swing.Vehicle);
            json.Number("height_m", swing.HeightM);
            json.WriteBoolean("knife_edge", swing.IsKnifeEdge);
        });
        json.Number("peak_position_error_m", run.PeakPositionErrorM);
        json.Number("peak_gap_error_m", run.PeakGapErrorM);
        json.Number("min_gap_m", run.MinGapM);
        if (run.Lapping is { } lapping)
        {
            json.Number("laps", lapping.Laps);
            json.Number("peak_line_error_m", lapping.PeakLineErrorM);
            json.Number("rms_line_error_m", lapping.RmsLineErrorM);
        }
    }

    private static void WriteFollower(Utf8JsonWriter json, CarSpec spec, CarSummary car)
    {
        json.WriteNumber("id", car.Id);
        json.WriteStartArray("gains");
        json.WriteNumberValue(spec.Gains.Kp);
        json.WriteNumberValue(spec.Gains.Kv);
        json.WriteNumberValue(spec.Gains.Ka);
        json.WriteEndArray();
        json.Number("peak_position_error_m", car.PeakPositionErrorM);
        json.Number("final_position_error_m", car.FinalPositionErrorM);
        json.Number("peak_gap_error_m", car.PeakGapErrorM);
        json.Number("rms_gap_error_m", car.RmsGapErrorM);
        json.Number("min_gap_m", car.MinGapM);
        json.Number("final_gap_m", car.FinalGapM);
    }

    private static void WriteCar(Utf8JsonWriter json, CarSummary car, RunEnd end)
    {
        json.Number("distance_m", car.DistanceM);
        json.Number("max_speed_mps", car.MaxSpeedMps);
        json.Number("max_reverse_speed_mps", car.MaxReverseSpeedMps);
        json.Number("final_speed_mps", car.FinalSpeedMps);
        json.Number("peak_accel_mps2", car.PeakAccelMps2);
        json.Number("peak_command_mps2", car.PeakCommandMps2);
        json.WriteNumber("guard_interventions", car.GuardInterventions);
        json.WriteString("final_mode", s_modes[(int)car.FinalMode]);
        json.WriteStartObject("time_in_mode_s");
        for (int mode = 0; mode < s_modes.Length; mode++)
        {
            json.Number(s_modes[mode], car.TimeInModeS[mode]);
        }

        json.WriteEndObject();
        if (end.Packets?[car.Id] is var (node, lost, overflowed))
        {
            json.WriteStartObject("packets");
            json.WriteNumber("accepted", (uint)node.Accepted);
            json.WriteNumber("late", (uint)node.Late);
            json.WriteNumber("duplicate", (uint)node.Duplicate);
            json.WriteNumber("foreign", (uint)node.Foreign);
            json.WriteNumber("malformed", (uint)node.Malformed);
            json.WriteNumber("forged", (uint)node.Forged);
            json.WriteNumber("lost", lost);
            json.WriteNumber("overflowed", overflowed);
            json.WriteEndObject();
        }
    }

    private static void WriteReport(Utf8JsonWriter json, EventReport report)
    {
        json.WriteString("kind", Names.Of(report.Event.Kind));
        json.Number("vehicle", report.Event.Vehicle);
        json.Number("gap_m", report.Event.GapM);
        json.Number("at_s", report.Event.AtS);
        json.Number("start_s", report.StartS);
        json.Number("end_s", report.EndS);
        json.WriteString("outcome", Names.Of(report.Outcome));
        json.WriteString("reason", report.Reason);
    }

    private static void WriteEvent(Utf8JsonWriter json, double timeS, int vehicle)
    {
        json.Number("time_s", timeS);
        json.WriteNumber("vehicle", vehicle);
    }
}
