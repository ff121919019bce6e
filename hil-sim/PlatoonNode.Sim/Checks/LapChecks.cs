using PlatoonNode.Model.Scenarios;
using static PlatoonNode.Sim.Checks.LapChanges;

namespace PlatoonNode.Sim.Checks;

/// <summary>Whether every car can follow the line and see the car ahead all round the lap, and whether the platoon fits on it.</summary>
internal static class LapChecks
{
    private const double MostFalseStops = 0.002;

    private static readonly Rule s_unstable = new(
        Severity.Problem, States.UnstableOnTheLine, lap => double.IsInfinity(lap.PeakSensitivity) ? 1 : 0,
        lap => $"with a servo that has {lap.Steering.ServoDelayS} s of dead time and {lap.Steering.ServoLagS} s of lag, no gain keeps it from weaving ever wider.",
        [PrompterServo]);

    private static readonly Rule[] s_hazards =
    [
        new(Severity.Hazard, States.UnableToTurn, lap => lap.Plan.PeakSteerRad - lap.SureSteerRad,
            lap => $"the tightest curve, {lap.Track.Describe(lap.Plan.PeakSteerAtM)}, "
                + $"needs its wheels at {double.RadiansToDegrees(lap.Plan.PeakSteerRad):F1}°, "
                + $"and they are sure to turn only {double.RadiansToDegrees(lap.SureSteerRad):F1}°.",
            [RounderCurves, WiderCurves, MoreLock]),

        // A car that is unstable or cannot turn strays too, and is told the cause alone.
        new(Severity.Hazard, States.Straying, lap => lap.LineErrorM - LapFigures.UsableLineErrorM,
            lap => $"with its servo as far off as it may be, it strays {(lap.LineErrorM < ModelLap.LostM ? $"{lap.LineErrorM:F3} m from the line" : "out of its line sensor's view")}, "
                + $"and {LapFigures.UsableLineErrorM} m is the most that is safe.",
            [FasterServo, PrompterServo, TruerServo, SlowerCurves])
        {
            Applies = lap => double.IsFinite(lap.PeakSensitivity) && lap.Plan.PeakSteerRad <= lap.SureSteerRad,
        },
        new(Severity.Hazard, States.Sliding, lap => lap.LateralMps2 - lap.UsableGripMps2,
            lap => $"the tightest curve, at its speed limit of {lap.Plan.SlowestMps:G3} m/s, takes {lap.LateralMps2:G3} m/s² sideways, and grip_mps2 = {lap.Car.GripMps2} leaves {lap.UsableGripMps2:G3} for that.",
            [SlowerCurves]),
        new(Severity.Hazard, States.TooCloseToAWall, lap => lap.SweptM - lap.Track.WallM ?? 0,
            lap => $"its body cuts inside the tightest curve, up to {Wording.AtLeast(lap.SweptM)} m from the line, and wall_m = {lap.Track.WallM}.",
            [FurtherWalls]),
        new(Severity.Hazard, States.DriftingIntoAWall, lap => lap.UnsteeredM > 0 ? (lap.Steering.WidthM / 2) + lap.DriftM - lap.Track.WallM ?? 0 : 0,
            lap => $"after a reboot or a long stall nothing steers it. It may roll {lap.UnsteeredM:G3} m, which takes it up to {lap.DriftM:G3} m off the line, and wall_m = {lap.Track.WallM}.",
            [FurtherWalls, SlowerCurves]),
        new(Severity.Hazard, States.ConfusedByCrossbars, lap => lap.TellsCrossbarsApart ? 0 : 1,
            _ => "they lie closer together than its wheel may be out on the way to them. So it loses its place, and cannot aim its range sensor.",
            [MoreCrossbars]),
        new(Severity.Hazard, States.TooCloseToOtherLane, lap => lap.PassingRoomM - lap.Passing.ApartM,
            lap => $"the line passes within {Wording.AtMost(lap.Passing.ApartM)} m of itself, {lap.Track.Describe(lap.Passing.FromM, lap.Passing.ToM)}. "
                + $"Two cars need {Wording.AtLeast(lap.PassingRoomM)} m there, since one that loses power may drift {lap.UnpoweredDriftM:G2} m off the line.",
            [WiderCurves, SlowerCurves, SlowerLeader])
        {
            QuicklyHolds = lap => lap.Scenario.Cars.All(other => lap.RoomBesideM(other) <= lap.Passing.ApartM),
        },
    ];

    private static readonly Rule[] s_stoppages =
    [
        new(Severity.Stoppage, States.TooLongForTheLap, lap => lap.Car.Id == 0 ? lap.ShortestLapM - lap.Track.LengthM : 0,
            lap => $"the platoon is {lap.PlatoonM:G4} m long, and with room behind the last car it needs a lap of {Wording.AtLeast(lap.ShortestLapM)} m. A lap is {lap.Track.LengthM:G4} m.",
            [LongerLap, FewerCars, SmallerGap]),

        new(Severity.Stoppage, States.ShortOfCrossbars, lap => lap.Car.Id == 0 ? lap.CrossbarsApartM - lap.SureForM : 0,
            lap => $"two are {lap.CrossbarsApartM:G3} m apart. After {lap.SureForM} m the last car cannot tell where it is, and the leader waits for it.",
            [MoreCrossbars]),

        new(Severity.Stoppage, States.MissingTheLine, lap => lap.FalseStops - MostFalseStops,
            lap => $"with line_dropout = {lap.Steering.LineDropout}, its line sensor is blank for long enough to stop it in {100 * (1 - Math.Exp(-lap.FalseStops)):0.#} % of runs.",
            [FewerDropouts]),

        new(Severity.Stoppage, States.BlindOnTheLap, lap => lap.UnseenM(lap.Plan.SightM),
            lap => $"the gap reaches {lap.WidestGapM:G3} m, but {lap.Track.Describe(lap.Plan.WorstSightAtM)} its range sensor can be counted on only to "
                + $"{Wording.AtMost(lap.UsableSightM)} m. Further off, the car ahead leaves its view, or {(lap.Track.WallM is null ? "another part of the lap" : "a wall")} comes into it.",
            [SmallerGap, FurtherWalls, WiderCurves])
        {
            QuicklyHolds = lap => lap.Plan.Sights().All(least => lap.UnseenM(least.SightM) <= 0),
        },
    ];

    // To lose the line is a safe stop. What may come of it between walls is a hazard of its own.
    private static readonly Rule s_leaving = new(
        Severity.Advice, States.LeavingTheLine, lap => lap.HeldDriftM - ModelLap.LostM,
        lap => $"in a stall or a reboot its wheels stay as they are for up to {lap.HeldM:G3} m. Where a curve begins or ends, that takes it {lap.HeldDriftM:G2} m off the line, "
            + $"and its line sensor sees to {ModelLap.LostM} m. It then stops with line-lost, and has to be put back.",
        [SlowerLeader]);

    private delegate IEnumerable<LapChange> Way(LapFigures lap);

    /// <summary>It only decides, and so costs no search for a remedy. A straight floor passes.</summary>
    public static bool SteersStably(Scenario scenario) => LapFigures.Of(scenario).All(alike => !(s_unstable.Excess(alike.Figures) > 0));

    /// <summary>Likewise, for the hazards.</summary>
    public static bool HasNoHazard(Scenario scenario) => Hold(scenario, s_hazards);

    /// <summary>Likewise, for what would stop a sound car.</summary>
    public static bool KeepsDriving(Scenario scenario) => Hold(scenario, s_stoppages);

    public static IEnumerable<Finding> Problems(Scenario scenario) => Judge(scenario, [s_unstable]);

    public static IEnumerable<Finding> Hazards(Scenario scenario) => Judge(scenario, s_hazards);

    public static IEnumerable<Finding> Stoppages(Scenario scenario) => Judge(scenario, s_stoppages);

    public static IEnumerable<Finding> Advice(Scenario scenario) => Judge(scenario, [s_leaving]);

    private static bool Hold(Scenario scenario, Rule[] rules) =>
        !LapFigures.Of(scenario).Any(alike => Array.Exists(rules, rule => rule.Applies(alike.Figures) && rule.Excess(alike.Figures) > 0));

    /// <summary>Each kind of car has its own search for remedies, which may be long, so the kinds share the cores.</summary>
    private static IEnumerable<Finding> Judge(Scenario scenario, Rule[] rules)
    {
        var broken = (from alike in LapFigures.Of(scenario)
                      from rule in rules
                      where rule.Applies(alike.Figures) && rule.Excess(alike.Figures) > 0
                      select (Rule: rule, Lap: alike.Figures, alike.Cars)).ToArray();
        var remedies = new Remedy[broken.Length][];
        Parallel.For(0, broken.Length, i => remedies[i] = Remedies(broken[i].Rule, broken[i].Lap));
        return broken.SelectMany((one, i) => one.Cars.Select(car =>
            new Finding(one.Rule.Severity, car.Id, car.Line, one.Rule.State, one.Rule.Cause(one.Lap), remedies[i], one.Rule.Excess(one.Lap))));
    }

    /// <summary>Of each way, the least step after which the rule holds.</summary>
    private static Remedy[] Remedies(Rule rule, LapFigures lap) =>
    [
        .. rule.Ways.SelectMany(way => way(lap).Where(change => rule.Holds(new LapFigures(change.Changed, lap.Car.Id))).Take(1))
            .Select(change => change.Remedy),
    ];

    /// <param name="Excess">By how much the track asks more than the car can give. The rule holds at 0 or less.</param>
    private sealed record Rule(Severity Severity, string State, Func<LapFigures, double> Excess, Func<LapFigures, string> Cause, Way[] Ways)
    {
        public Func<LapFigures, bool> Applies { get; init; } = _ => true;

        /// <summary>The same answer as the excess gives, from a search that stops at the first breach.</summary>
        public Func<LapFigures, bool>? QuicklyHolds { get; init; }

        public bool Holds(LapFigures lap) => QuicklyHolds?.Invoke(lap) ?? Excess(lap) <= 0;
    }
}
