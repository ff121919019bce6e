using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks;

/// <summary>
/// The premises of the argument in <see cref="Stopping"/>. Each finding is one that a scenario breaks. <see cref="FaultEnvelope"/> has those about
/// faults.
/// </summary>
internal static class Envelope
{
    /// <summary>Noise and tracking error need the last tenth of the range sensor's reach.</summary>
    public const double UsableReach = 0.9;

    /// <summary>A climb needs this many times the pull that only holds the car.</summary>
    private const double ClimbingReserve = 1.25;

    /// <summary>How far a motor's dead time may be off. The campaign's search finds swings at 0.07 s.</summary>
    private const double MostDelayErrorS = 0.04;

    /// <summary>The campaign's search finds a car that reverses at three times this swing.</summary>
    private const double MostChatterMps = 0.1;

    /// <summary>The campaign's search finds contact at about five.</summary>
    private const double MostDriveGain = 2;

    private static readonly Remedy s_level = new("drive on the level, with slope = 0", "platoon.slope=0");

    public static IEnumerable<Finding> Hazards(Scenario scenario) =>
    [
        .. scenario.Cars.Skip(1).SelectMany(car => Room(scenario, car).Concat(Start(scenario, car)).Concat(Sight.OfCarAhead(scenario, car))),
        .. scenario.Cars.SelectMany(car => Motor(car).Concat(Chatter(scenario, car)).Concat(DriveGainCheck(car)).Concat(Sight.OfFloor(car))),
        .. scenario.Slope == 0 ? [] : scenario.Cars.SelectMany(car => Standing(scenario, car).Concat(Climbing(scenario, car))),
    ];

    /// <summary>The gaps that an operator may order: those that are safe and in sight, and any that the scenario itself spans.</summary>
    public static (double LeastM, double WidestM) GapsAllowed(Scenario scenario, CarSpec car)
    {
        var (leastM, widestM) = scenario.GapsOf(car);
        double sightM = (UsableReach * LapPlan.ReachM(scenario, car)) - scenario.GapAt(car, scenario.Profile.TopSpeedMps, atRestM: 0) ?? Limits.GapM;
        return (Math.Min(leastM, SafeGap.SmallestM(scenario, car.Id)), Math.Max(widestM, sightM));
    }

    /// <summary>The car can stop, and the room for that fits in its gap.</summary>
    private static IEnumerable<Finding> Room(Scenario scenario, CarSpec car)
    {
        double safeM = SafeGap.SmallestM(scenario, car.Id);
        double topMps = scenario.Profile.TopSpeedMps;
        Remedy[] shorted = car.ScaleCar is { Freewheels: true } ? [new("use a drag brake, with freewheels = false", "follower.#.freewheels=false")] : [];
        if (double.IsInfinity(safeM))
        {
            bool levelHelps = double.IsFinite(SafeGap.SmallestM(scenario with { Slope = 0 }, car.Id));
            yield return Finding.Hazard(car, States.UnableToStop, "its brakes, or its coasting if it loses power, leave too little to slow it on this road.",
                levelHelps ? [s_level] : []);
            yield break;
        }

        foreach (GivenGap gap in GivenGap.All(scenario, car).Where(gap => gap.GapM < safeM))
        {
            var stops = CarStops.Of(scenario, car.Id);
            bool coasts = scenario.Guard && (shorted.Length > 0 || (car.ScaleCar is null && stops.MayLosePower));
            bool inReach = scenario.GapAt(car, topMps, safeM) <= (UsableReach * LapPlan.ReachM(scenario, car) ?? Limits.GapM);
            double factor = FastestMps(scenario, car, gap.GapM) / topMps;
            yield return new(Severity.Hazard, car.Id, gap.Line, States.TooClose,
                $"{gap.When}gap_m = {gap.GapM} is under the safe gap of {Wording.AtLeast(safeM)} m for full braking from {topMps:G4} m/s"
                + $"{(coasts ? ", since without power it only coasts" : "")}.",
                [.. inReach ? [gap.Raise(safeM)] : Array.Empty<Remedy>(), .. factor > 0.01 ? [Remedy.Slower(factor)] : Array.Empty<Remedy>(), .. shorted],
                safeM - gap.GapM);
        }
    }

    /// <summary>The highest speed for which the gap would do.</summary>
    private static double FastestMps(Scenario scenario, CarSpec car, double gapM)
    {
        var (goodMps, badMps) = (0.0, scenario.Profile.TopSpeedMps);
        for (int halving = 0; halving < 10; halving++)
        {
            double middleMps = (goodMps + badMps) / 2;
            (goodMps, badMps) = SafeGap.NeededM(scenario, car.Id, middleMps, scenario.HeadwayOf(car)) <= gapM ? (middleMps, badMps) : (goodMps, middleMps);
        }

        return goodMps;
    }

    /// <summary>The car starts with its room, and only under a guard does it have far to catch up.</summary>
    private static IEnumerable<Finding> Start(Scenario scenario, CarSpec car)
    {
        if (car.InitialGapM is not { } initialM)
        {
            yield break;
        }

        double startMps = scenario.Profile.At(0).SpeedMps;
        double neededM = SafeGap.NeededM(scenario, car.Id, startMps, headwayS: 0);
        if (initialM < neededM && double.IsFinite(neededM))
        {
            yield return Finding.Hazard(car, States.TooCloseAtStart, $"initial_gap_m = {initialM} is under the safe gap of {Wording.AtLeast(neededM)} m at {startMps:G4} m/s.",
                neededM <= Limits.GapM ? [new("raise it to that", $"follower.#.initial_gap_m={Wording.AtLeast(neededM)}")] : []);
        }

        if (initialM > scenario.GapOf(car) + scenario.GapAt(car, startMps) && !scenario.Guard)
        {
            yield return Finding.Hazard(car, States.TooFarBack, $"initial_gap_m = {initialM} is over a whole gap behind its place, and it may overshoot.", [Remedy.Guard]);
        }
    }

    /// <summary>A car that has stopped stays where it is. A node cannot be counted on for that, since it may be disarmed or have no power.</summary>
    private static IEnumerable<Finding> Standing(Scenario scenario, CarSpec car)
    {
        if (car.ScaleCar is not null && Math.Abs(scenario.ClimbMps2()) > car.CoastingMps2)
        {
            yield return new(Severity.Hazard, car.Id, 0, States.UnableToStand,
                $"gravity pulls at {Math.Abs(scenario.ClimbMps2()):G3} m/s², and friction holds a parked car only up to coasting_mps2 = {car.CoastingMps2}.", [s_level]);
        }
        else if (!scenario.NoReverse && car.ScaleCar is null && car.Id > 0)
        {
            yield return new(Severity.Hazard, car.Id, 0, States.UnableToStand, "nothing holds it once it has stopped, so it rolls into another car.",
                [new("set no_reverse = true", "platoon.no_reverse=true"), s_level]);
        }
    }

    /// <summary>A scale car has no hill hold, so one that pulls less than gravity rolls back as soon as it tries to drive.</summary>
    private static IEnumerable<Finding> Climbing(Scenario scenario, CarSpec car)
    {
        if (car.ScaleCar is not { } scale || scenario.Slope < 0)
        {
            yield break;
        }

        double climbMps2 = scenario.ClimbMps2();
        var doubt = MotorDoubt.Of(scale, climbMps2);
        string? weak = car.GripMps2 < ClimbingReserve * climbMps2 ? $"grip_mps2 = {car.GripMps2}"
            : (ClimbingReserve * doubt.ClimbMps) + doubt.DeadBandMps > scale.TopSpeedMps ? "the weakest motor that its keys allow" : null;
        if (weak is not null)
        {
            yield return Finding.Hazard(car, States.UnableToClimb, $"gravity pulls at {climbMps2:G3} m/s², and {weak} has too little to spare, so it may roll back.", [s_level]);
        }
    }

    /// <summary>
    /// The motor law swings if the motor is much keener than its model, or answers much later. A dead band that is wider than stated
    /// leaves less duty above it, and may take a third of that.
    /// </summary>
    private static IEnumerable<Finding> Motor(CarSpec car)
    {
        if (car.ScaleCar is { } scale && Math.Min((1 - scale.DeadBand) / (3 * scale.DeadBand), MostDelayErrorS / car.ActuatorDelayS) is var most && scale.Mismatch > most)
        {
            string mismatch = Wording.AtMost(0.999 * most);
            yield return Finding.Hazard(car, States.OfUnknownMotor,
                $"mismatch = {scale.Mismatch} is too much for dead_band = {scale.DeadBand} and actuator_delay_s = {car.ActuatorDelayS}, and the car may swing into reverse.",
                [new($"measure the motor to within mismatch = {mismatch}", $"{Remedy.TableOf(car.Id)}.mismatch={mismatch}")]);
        }
    }

    /// <summary>The guard counts the speed that its commands will add. A powertrain that gives far more than it is asked for outruns that count.</summary>
    private static IEnumerable<Finding> DriveGainCheck(CarSpec car)
    {
        if (car is { Id: > 0, Torque.True: var real } && TorqueMismatch.Of(car).DriveGain is > MostDriveGain and var gain)
        {
            yield return Finding.Hazard(car, States.OfUnknownMotor, $"its estimates are so far off that it accelerates {gain:G3} times as hard as it means to.",
            [
                new("give it the true mass, wheel radius and efficiency as its estimates", $"follower.#.estimated_mass_kg={real.MassKg}",
                    $"follower.#.estimated_wheel_radius_m={real.WheelRadiusM}", $"follower.#.estimated_efficiency={real.Efficiency}"),
            ]);
        }
    }

    /// <summary>The sliding term keeps its sign for a dead time too long, so the speed swings by its gain times that.</summary>
    private static IEnumerable<Finding> Chatter(Scenario scenario, CarSpec car)
    {
        double lateS = scenario.LongestDeadTimeS(car);
        if (car is { Id: > 0, ScaleCar: not null } && car.SlidingGainMps2 * lateS > MostChatterMps)
        {
            string gain = Wording.AtMost(0.999 * MostChatterMps / lateS);
            yield return Finding.Hazard(car, States.Chattering,
                $"with k_s = {car.SlidingGainMps2} and {lateS:G3} s of dead time, its speed swings by up to {car.SlidingGainMps2 * lateS:G2} m/s, and it may swing into reverse.",
                [new($"lower k_s to {gain}", $"follower.#.k_s={gain}")]);
        }
    }
}
