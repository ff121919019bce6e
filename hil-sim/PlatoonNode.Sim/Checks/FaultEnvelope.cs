using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks;

/// <summary>The faults that no safe gap makes up for. The rest only lengthen a car's stop, in <see cref="CarStops.Planned"/>.</summary>
internal static class FaultEnvelope
{
    /// <summary>A position that is brought up to now from an older beacon than this can be out by more than a car's reckoning allows for.</summary>
    private const double LongestTrustedS = 1.5;

    public static IEnumerable<Finding> Hazards(Scenario scenario) =>
        scenario.Faults.Count == 0 ? [] : scenario.Cars.SelectMany(car => Obstacles(scenario, car).Concat(Lies(scenario, car)).Concat(Stalling(scenario, car)).Concat(Servos(scenario, car)));

    /// <summary>An obstacle does not brake, so the whole of the car's stop must fit before it. It takes two more samples to be believed.</summary>
    private static IEnumerable<Finding> Obstacles(Scenario scenario, CarSpec car)
    {
        var stops = CarStops.Of(scenario, car.Id);
        foreach (FaultSpec obstacle in stops.Faults.Where(fault => fault.Kind == FaultKind.Obstacle))
        {
            double topMps = scenario.Profile.TopSpeedMps;
            if ((car.ScaleCar is null && car.Id == 0 ? topMps : car.MaxSpeedMps) is not { } speedMps)
            {
                string limitMps = Wording.AtLeast(ScaleCarSpec.DefaultSpeedLimitMps(topMps));
                yield return new(Severity.Hazard, car.Id, obstacle.Line, States.OfUnknownSpeed, "a car that is catching up may meet the obstacle at any speed.",
                    [new($"set max_speed_mps = {limitMps}", $"follower.#.max_speed_mps={limitMps}")]);
                continue;
            }

            double neededM = stops.Planned.DistanceM(speedMps) + (2 * stops.SampleS * speedMps);
            double farthestM = car.Id == 0 ? Limits.GapM : GuardSettings.ShareOfGap * scenario.GapsOf(car).LeastM;
            Remedy[] moved = neededM < 0.99 * farthestM
                ? [new($"let it appear {Wording.AtLeast(neededM)} m ahead", $"{KeysOf(scenario, obstacle)}.value={Wording.AtLeast(neededM)}")] : [];
            if (obstacle.Size < neededM)
            {
                yield return new(Severity.Hazard, car.Id, obstacle.Line, States.TooCloseToObstacle,
                    $"it appears {obstacle.Size} m ahead, and a stop from {speedMps:G4} m/s can take {Wording.AtLeast(neededM)} m.", moved);
            }
            else if (obstacle.Size > farthestM)
            {
                yield return new(Severity.Hazard, car.Id, obstacle.Line, States.NotAnalysed,
                    $"an obstacle {obstacle.Size} m ahead of it may appear under the car ahead, or just before that car.", moved);
            }
        }
    }

    /// <summary>A sensor that says too much is found out against the car's own track and odometry. Those must be there, and sound.</summary>
    private static IEnumerable<Finding> Lies(Scenario scenario, CarSpec car)
    {
        FaultSpec[] own = [.. CarStops.Of(scenario, car.Id).Faults];
        int?[] leavers = [.. scenario.Events.Where(planned => planned.Kind == EventKind.Leave).Select(planned => planned.Vehicle)];
        double? usableM = Envelope.UsableReach * LapPlan.ReachM(scenario, car);
        foreach (FaultSpec lie in own.Where(fault => fault.Kind is FaultKind.RangeStuck or FaultKind.AimStuck || (fault.Kind == FaultKind.RangeJump && fault.Size > 0)))
        {
            string? why = Array.Exists(own, other => other.Kind == FaultKind.Obstacle) ? "it meets an obstacle as well"
                : car.Id == 0 ? scenario.Track is null ? null : "it may come round to cars that have stopped"
                : leavers.Contains(car.Id) ? "it loses sight of the car ahead when it leaves"
                : Stalls.AreLong(scenario, car.Id) ? "it has a long stall as well"
                : Array.Exists(own, other => !ReferenceEquals(other, lie) && other.AtS < lie.EndS && (other.IsOfSensor || other.Kind == FaultKind.Reboot))
                ? "it has a reboot or another sensor fault as well" : null;
            Remedy[] nearer = why is null && car.InitialGapM > usableM && scenario.GapOf(car) <= usableM
                ? [new("start it in its place", $"follower.#.initial_gap_m={scenario.GapOf(car)}")] : [];
            why ??= car.InitialGapM > usableM ? "it starts out of sight of the car ahead" : null;
            if (why is null && car.Id > 0 && scenario.TimeoutS > LongestTrustedS)
            {
                yield return new(Severity.Hazard, car.Id, lie.Line, States.Deceived,
                    $"with a timeout of {scenario.TimeoutS:G3} s the cars place themselves by beacons that are too old to check the sensor against.",
                    scenario.Network.LongestDelayS + scenario.BeaconPeriodS + scenario.TickS < LongestTrustedS
                        ? [new($"lower timeout_s to {LongestTrustedS}", $"network.timeout_s={LongestTrustedS}")] : []);
            }
            else if (why is not null)
            {
                yield return new(Severity.Hazard, car.Id, lie.Line, States.Deceived,
                    $"{why}, so nothing may be left to check the sensor against. The guard covers one sensor fault in a car that has seen the car ahead.", nearer);
            }
        }
    }

    /// <summary>A scale car's hardware ends a long stall by cutting the motor. Nothing does that for the other models.</summary>
    private static IEnumerable<Finding> Stalling(Scenario scenario, CarSpec car)
    {
        double holdS = Stalls.LongestHoldS(scenario);
        if (car.ScaleCar is null && Stalls.LongestS(scenario, car.Id) is var stallS && stallS > holdS)
        {
            IEnumerable<FaultSpec> stalls = CarStops.Of(scenario, car.Id).Faults.Where(fault => fault.Kind == FaultKind.Stall);
            yield return Finding.Hazard(car, States.Stalled, $"it holds its last command for {stallS:G3} s, and the safe gap allows for {holdS:G3} s at most.",
                [new("shorten the stall", [.. stalls.Select(stall => $"{KeysOf(scenario, stall)}.until_s={Math.Min(stall.EndS, stall.AtS + (holdS / 2))}")])], stallS);
        }
    }

    /// <summary>
    /// A sensor that has lost the car ahead and sees nothing is found out as soon as a silent one, which the safe gap allows for.
    /// One that sees a wall is found out only by the radio, once the gap has shrunk. The leader has nothing to find either out by.
    /// </summary>
    private static IEnumerable<Finding> Servos(Scenario scenario, CarSpec car)
    {
        foreach (FaultSpec fault in CarStops.Of(scenario, car.Id).Faults)
        {
            // Nothing cures these two, so the remedy only takes the fault out of the run.
            Remedy[] trialOnly = [new("try this fault in the simulator only, and leave it out of a run on the floor",
                $"{KeysOf(scenario, fault)}.at_s={scenario.DurationS + 1}", $"{KeysOf(scenario, fault)}.until_s={scenario.DurationS + 2}")];
            if (fault.Kind == FaultKind.SteeringStuck)
            {
                yield return new(Severity.Hazard, car.Id, fault.Line, States.Unsteered,
                    "it leaves the line and stops beside it. It may reach a wall first, and the car behind may not see it there.", trialOnly);
            }
            else if (fault.Kind == FaultKind.AimStuck && car.Id == 0)
            {
                yield return new(Severity.Hazard, car.Id, fault.Line, States.Misaimed,
                    "it cannot tell that its range sensor looks past the line, and may then miss an obstacle or its own last car.", trialOnly);
            }
            else if (fault.Kind == FaultKind.AimStuck && scenario.Track!.WallM < car.ScaleCar!.RangeReachM)
            {
                string wallM = Wording.AtLeast(car.ScaleCar.RangeReachM);
                yield return new(Severity.Hazard, car.Id, fault.Line, States.Misaimed,
                    "it may take a wall for the car ahead. It finds that out only by the radio, and only after the gap has shrunk.",
                    [new($"move the walls out of its sensor's reach, to wall_m = {wallM}", $"track.wall_m={wallM}")]);
            }
        }
    }

    private static string KeysOf(Scenario scenario, FaultSpec fault) =>
        $"fault.{1 + scenario.Faults.TakeWhile(other => !ReferenceEquals(other, fault)).Count()}";
}
