using System.Text.Json.Nodes;
using PlatoonNode.Hardware.Driving;
using PlatoonNode.Model.Design;
using PlatoonNode.Model.Design.Sampling;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Sim.Checks;
using static PlatoonNode.Model.Files.Text.JsonOutput;

namespace PlatoonNode.Cli.Commands;

/// <summary>`check --json`. Scripts rely on these names, which docs/theory.md lists.</summary>
internal static class CheckJson
{
    private const int Format = 1;

    public static void Print(TextWriter output, PlatoonCheck check) => JsonOutput.Print(output, Format, new JsonObject
    {
        ["law"] = check.IsAnalysed ? check.Scenario.Law.Name() : null,
        ["ok"] = check.Ok,
        ["safe"] = check.Safe,
        ["analysed"] = check.IsAnalysed,
        ["string_stable"] = check.StringStable,
        ["problems"] = List(check.Messages(Severity.Problem), message => message),
        ["safety_warnings"] = List(check.Messages(Severity.Hazard), message => message),
        ["warnings"] = List(check.Messages(Severity.Advice), message => message),
        ["measured"] = new JsonObject
        {
            ["c_p"] = check.Scenario.Measured.Position,
            ["c_v"] = check.Scenario.Measured.Speed,
            ["c_a"] = check.Scenario.Measured.Accel,
        },
        ["floor"] = FloorNeeded.Of(check.Scenario) is { } floor ? new JsonObject { ["length_m"] = floor.LengthM, ["width_m"] = floor.WidthM } : null,
        ["track"] = LapCheckText.Json(check.Scenario),
        ["order"] = List(check.Order, car => car),
        ["events"] = List(FormationChange.Planned(check.Scenario).SelectMany(change => change.Events, (change, judged) => Event(change, judged.Event, judged.Refusal)), node => node),
        ["followers"] = check.IsAnalysed ? List(check.Followers, Follower) : List(check.Scenario.Cars.Skip(1), car => Unanalysed(check.Scenario, car)),
    });

    public static JsonArray Of(Gains gains) => [Number(gains.Kp), Number(gains.Kv), Number(gains.Ka)];

    private static JsonObject Event(FormationChange change, EventSpec planned, string? refusal) => new()
    {
        ["kind"] = Names.Of(planned.Kind),
        ["vehicle"] = planned.Vehicle,
        ["gap_m"] = Number(planned.GapM),
        ["at_s"] = Number(planned.AtS),
        ["start_s"] = Number(change.StartS),
        ["duration_s"] = Number(planned.Kind == EventKind.Gap ? change.DurationS : null),
        ["refusal"] = refusal,
    };

    private static JsonObject Unanalysed(Scenario scenario, CarSpec car) => new()
    {
        ["id"] = car.Id,
        ["hears"] = List(car.Hears, heard => heard),
        ["gains"] = Of(car.Gains),
        ["continuous_stable"] = null,
        ["sampled_stable"] = null,
        ["string_stable"] = null,
        ["safe_gap_m"] = Number(SafeGap.SmallestM(scenario, car.Id)),
    };

    private static JsonObject Follower(FollowerCheck follower)
    {
        var (car, loop) = follower;
        return new()
        {
            ["id"] = car.Id,
            ["hears"] = List(car.Hears, heard => heard),
            ["gains"] = Of(car.Gains),
            ["continuous_stable"] = loop.Loops.ContinuousStable,
            ["kv_bound"] = Number(loop.KvBound),
            ["kv_margin"] = Number(loop.Gains.Kv - loop.KvBound),
            ["ka_bound"] = Number(loop.KaBound),
            ["ka_margin"] = Number(loop.Gains.Ka - loop.KaBound),
            ["decay_rate_per_s"] = Number(loop.DecayRatePerS),
            ["sampled_stable"] = loop.SampledStable,
            ["spectral_radius"] = Number(loop.SpectralRadius),
            ["longest_tick_s"] = Number(loop.LongestTickS),
            ["longest_delay_s"] = Number(loop.LongestDelayS),
            ["steady_error_m"] = Number(follower.SteadyErrorM),
            ["cruise_error_m"] = Number(follower.CruiseErrorM),
            ["string_stable"] = follower.Amplification?.IsStringStable,
            ["peak_amplification"] = Number(follower.Amplification?.Peak),
            ["peak_frequency_radps"] = Number(follower.Amplification?.FrequencyRadps),
            ["leader_amplification"] = Number(follower.Amplification?.FromLeader),
            ["leader_frequency_radps"] = Number(follower.Amplification?.FromLeaderFrequencyRadps),
            ["safe_gap_m"] = Number(follower.SafeGapM),
            ["closed_loop"] = ClosedLoop(loop.Loops),
        };
    }

    private static JsonObject ClosedLoop(FollowerLoops loops)
    {
        static JsonArray? Matrix(IEnumerable<double[]>? rows) => rows is null ? null : List(rows, row => List(row, value => Number(value)));

        var (a, b) = LoopMatrices.Continuous(loops.Real);
        return new()
        {
            ["a"] = Matrix(a),
            ["b"] = Matrix(b),
            ["poles"] = Matrix(loops.Real.Poles().Select(pole => new[] { pole.Real, pole.Imaginary })),
            ["a_sampled"] = Matrix(LoopMatrices.Sampled(loops.Sampled)),
        };
    }
}
