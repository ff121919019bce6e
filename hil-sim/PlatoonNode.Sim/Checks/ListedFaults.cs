using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Planning;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Checks;

/// <summary>
/// Judges the faults that a scenario lists beyond the promise, for the cars as they are. A guard has one reserve. It can spend that on
/// a reading that is wrong or on an outage, but not on both.
/// </summary>
internal sealed class ListedFaults(Scenario scenario)
{
    /// <summary>A fault may strike every car, so what is said of it alone is worked out once.</summary>
    private readonly Dictionary<FaultSpec, string> _keys = new(
        scenario.Faults.Select((fault, index) => KeyValuePair.Create(fault, $"fault.{index + 1}"))
            .DistinctBy(pair => pair.Key, ReferenceEqualityComparer.Instance),
        ReferenceEqualityComparer.Instance);

    private readonly Dictionary<FaultSpec, string> _shortened = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<int, bool> _stallBacks = [];

    /// <summary>What a fault takes from the guard of the car that it strikes.</summary>
    private enum Cost
    {
        /// <summary>The guard does not count on what has failed.</summary>
        Nothing,

        /// <summary>The car rolls out. Any number of these end no farther than one.</summary>
        RollingOut,

        /// <summary>All of the reserve.</summary>
        Reserve,
    }

    public static IEnumerable<Finding> Hazards(Scenario scenario) => scenario.Faults.Count == 0 ? [] : new ListedFaults(scenario).OfEachCar();

    private static Cost CostOf(CarSpec car, FaultSpec fault) => fault.Kind switch
    {
        FaultKind.RadioSilent or FaultKind.RadioDeaf or FaultKind.RangeSilent => Cost.Nothing,
        FaultKind.StopButton when car.ScaleCar is null => Cost.Nothing,
        FaultKind.Reboot when car.ScaleCar is null => Cost.Reserve,

        // When the voltage returns, the motor surges until the observer has unlearnt the dip.
        FaultKind.BatteryLow when double.IsFinite(fault.EndS) => Cost.Reserve,
        FaultKind.Reboot or FaultKind.Stall or FaultKind.StopButton or FaultKind.BatteryLow or FaultKind.LineLost => Cost.RollingOut,
        _ => Cost.Reserve,
    };

    private IEnumerable<Finding> OfEachCar()
    {
        ILookup<int?, FaultSpec> byCar = scenario.Faults.Where(fault => fault.AtS <= scenario.DurationS).ToLookup(fault => fault.Vehicle);
        FaultSpec[] Of(int id) => [.. byCar[null], .. byCar[id]];
        return from car in scenario.Cars
               let own = Of(car.Id)
               where own.Length > 0
               let ahead = car.Id > 0 || scenario.Track is not null ? Of((car.Id + scenario.Cars.Count - 1) % scenario.Cars.Count) : []
               from finding in Pair(car, own, ahead).Concat(Stall(car, own)).Concat(own.SelectMany(fault => Alone(car, fault)))
               select finding;
    }

    /// <summary>A wrong range needs a witness, and that is the car ahead.</summary>
    private IEnumerable<Finding> Pair(CarSpec car, FaultSpec[] own, FaultSpec[] ahead)
    {
        FaultSpec[] costly = [.. own.Where(fault => CostOf(car, fault) != Cost.Nothing)];
        bool hasACarAhead = car.Id > 0 || scenario.Track is not null;
        FaultSpec? first = Array.Find(costly, fault => CostOf(car, fault) == Cost.Reserve && (hasACarAhead || fault.Kind == FaultKind.Obstacle));

        // The reserve of the car behind holds one way backwards, and they add up.
        bool hasACarBehind = car.Id + 1 < scenario.Cars.Count || scenario.Track is not null;
        if (first is null && hasACarBehind && Array.FindAll(costly, fault => Backs(car.Id, fault)) is [_, _, ..] backing)
        {
            (first, costly) = (backing[0], backing);
        }

        bool misreads = first?.Kind is FaultKind.RangeStuck or FaultKind.RangeJump or FaultKind.AimStuck;
        bool needsItsRange = first?.Kind is FaultKind.Obstacle or FaultKind.EncoderStuck or FaultKind.EncoderJump;
        FaultSpec? second = Array.Find(costly, fault => first is not null && !ReferenceEquals(fault, first))
            ?? Array.Find(own, fault => needsItsRange && fault.Kind == FaultKind.RangeSilent);
        FaultSpec? other = second
            ?? (costly.Length > 0 ? Array.Find(ahead, fault => Backs((car.Id + scenario.Cars.Count - 1) % scenario.Cars.Count, fault)) : null)
            ?? (misreads ? Array.Find(ahead, SpoilsAWitness) : null);
        if (other is not null)
        {
            first ??= costly[0];
            string where = second is null ? "the car ahead" : "the same car";
            yield return new(Severity.Hazard, car.Id, first.Line, States.TwiceStruck,
                $"the guard is made for one fault, and {Names.Of(first.Kind)} comes with {Names.Of(other.Kind)} in {where}.",
                ReferenceEquals(other, first) ? [] : [LeaveOut(other)], own.Length + ahead.Length);
        }
    }

    /// <summary>The car's odometer, or its place on the lap, is then no longer what the car behind takes it for. A stall leaves it off the line.</summary>
    private bool SpoilsAWitness(FaultSpec fault) => fault.Kind is FaultKind.Reboot or FaultKind.LineLost or FaultKind.EncoderStuck or FaultKind.EncoderJump
        || (fault.Kind == FaultKind.Stall && scenario.Track is not null);

    /// <summary>Whether that fault may make the car go backwards.</summary>
    private bool Backs(int id, FaultSpec fault) => fault.Kind switch
    {
        FaultKind.Stall => _stallBacks.TryGetValue(id, out bool backs) ? backs
            : _stallBacks[id] = CarLimits.Of(scenario, id) is ScaleCarLimits limits && limits.BackingM(Stalls.LongestS(scenario, id) + scenario.TickS) > 0,
        FaultKind.BatteryLow => scenario.Slope > 0,
        _ => fault.Kind is FaultKind.EncoderStuck or FaultKind.EncoderJump,
    };

    /// <summary>A scale car's hardware ends a long stall by cutting the motor. Nothing does that for the other models.</summary>
    private IEnumerable<Finding> Stall(CarSpec car, FaultSpec[] own)
    {
        double holdS = Stalls.LongestHoldS(scenario) - scenario.TickS;
        FaultSpec[] stalls = Array.FindAll(own, fault => fault.Kind == FaultKind.Stall);
        if (car is { ScaleCar: null, Id: > 0 } && stalls.Length > 0 && Stalls.LongestS(scenario, car.Id) is var stallS && stallS > holdS)
        {
            yield return Finding.Hazard(car, States.OutOfControl, $"a stall holds its last command for {stallS:G3} s, and its guard allows for {holdS:G3} s.",
                [new("shorten the stall", Array.ConvertAll(stalls, Shortened))], stallS);
        }

        string Shortened(FaultSpec stall) =>
            _shortened.GetValueOrDefault(stall) ?? (_shortened[stall] = $"{_keys[stall]}.until_s={Math.Min(stall.EndS, stall.AtS + (holdS / 2))}");
    }

    private Finding[] Alone(CarSpec car, FaultSpec fault)
    {
        Finding[] Hazard(string state, string cause, params Remedy[] remedies) => [new(Severity.Hazard, car.Id, fault.Line, state, cause, remedies)];
        return fault.Kind switch
        {
            FaultKind.Reboot when car is { ScaleCar: null, Id: > 0 } && fault.EndS - fault.AtS > FaultSpec.BootS + 1e-9 => Hazard(
                States.OutOfControl, $"it coasts through a reboot of {fault.EndS - fault.AtS:G3} s, and its guard allows for {FaultSpec.BootS} s.",
                new Remedy("shorten the reboot", $"{_keys[fault]}.until_s={fault.AtS + FaultSpec.BootS}")),
            FaultKind.Obstacle when StopM(car) is var stopM && fault.Size < stopM => Hazard(
                States.TooCloseToObstacle, $"it appears {fault.Size} m ahead, and a stop from the car's highest speed can take {Wording.AtLeast(stopM)} m.",
                stopM < Limits.GapM ? [new("let it appear that far ahead", $"{_keys[fault]}.value={Wording.AtLeast(stopM)}")] : []),
            FaultKind.SteeringStuck => Hazard(
                States.Unsteered, "it leaves the line and stops beside it. It may reach a wall first, and the car behind may not see it there.",
                LeaveOut(fault)),
            FaultKind.AimStuck when car.Id == 0 => Hazard(
                States.Misaimed, "it cannot tell that its range sensor looks past the line, and may then miss an obstacle or its own last car.",
                LeaveOut(fault)),
            FaultKind.AimStuck when scenario.Track!.WallM < car.ScaleCar!.RangeReachM => Hazard(
                States.Misaimed, "it may take a wall for the car ahead. It finds that out only by the radio, and only after the gap has shrunk.",
                new Remedy($"move the walls out of its sensor's reach, to wall_m = {Wording.AtLeast(car.ScaleCar.RangeReachM)}",
                    $"track.wall_m={Wording.AtLeast(car.ScaleCar.RangeReachM)}")),
            _ => [],
        };
    }

    /// <summary>An obstacle takes two samples to count. A road follower with no speed limit is judged at the leader's top speed, and by the rehearsal.</summary>
    private double StopM(CarSpec car)
    {
        var limits = CarLimits.Of(scenario, car.Id);
        double speedMps = car.MaxSpeedMps is null || car.Id == 0 ? scenario.Profile.TopSpeedMps : limits.FastestMps;
        return limits.Sound.NeededM(speedMps, aheadMps: 0) + (2 * limits.SampleS * speedMps);
    }

    /// <summary>Nothing cures such a fault, so the remedy only takes it out of the run.</summary>
    private Remedy LeaveOut(FaultSpec fault) => new(
        $"try the {Names.Of(fault.Kind)} fault in the simulator only, and leave it out of a run on the floor",
        $"{_keys[fault]}.at_s={scenario.DurationS + 1}", $"{_keys[fault]}.until_s={scenario.DurationS + 2}");
}
