using System.Runtime.CompilerServices;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Configuring;

namespace PlatoonNode.Sim.Checks;

/// <summary>
/// The law's answer to this leader's profile and these changes of gap, by its equations. It is worked out with every packet as fresh as it
/// can be, and again with every packet old, and keeps the worse. So it includes overshoot, resonance and growth along the string.
/// Any change may be called off, so every choice of them is worked out.
/// </summary>
internal sealed class Transient
{
    /// <summary>Ticks times links, and stored states: about two seconds and 240 MB.</summary>
    private const long MostWork = 300_000_000;
    private const long MostStates = 10_000_000;

    /// <summary>The firmware's positions wrap not far beyond this.</summary>
    private const double FarthestM = 30_000;

    /// <summary>Once the profile has ended, a platoon that stays this close to its speed for this long has settled.</summary>
    private const double SettledMps = 0.005;
    private const double SettledS = 60;

    /// <summary>Each change doubles the work.</summary>
    private const int MostChanges = 6;

    private readonly Scenario _scenario;
    private readonly FormationChange[] _changes;
    private readonly bool _againstPlace;

    /// <param name="againstPlace">Leaves out of each gap what the changes are meant to add to it.</param>
    private Transient(Scenario scenario, FormationChange[] changes, bool againstPlace)
    {
        (_scenario, _changes, _againstPlace) = (scenario, changes, againstPlace);
        LeastGapsM = [.. scenario.Cars.Select(_ => double.PositiveInfinity)];
        LongestHeldS = new double[scenario.Cars.Count];
    }

    /// <summary>By car. Minus infinity for one that strays further than the firmware can count.</summary>
    public double[] LeastGapsM { get; }

    /// <summary>By car, as <see cref="ModelCar.LongestHeldS"/>.</summary>
    public double[] LongestHeldS { get; }

    /// <summary>For stable road cars. Null where it would take too long.</summary>
    public static Transient? Of(Scenario scenario)
    {
        double[] timesS = [.. scenario.Events.Select(planned => planned.AtS).Distinct()];
        if (timesS.Length is 0 or > MostChanges)
        {
            return timesS.Length == 0 ? Of(scenario, [], againstPlace: false, MostWork) : null;
        }

        // The first choice is that of no change.
        FormationChange[][] choices =
        [
            .. Enumerable.Range(0, 1 << timesS.Length).Select(bits =>
                FormationChange.Planned(scenario, scenario.Events.Where(planned => ((bits >> Array.IndexOf(timesS, planned.AtS)) & 1) != 0))
                    .Where(change => change.DurationS > 0).ToArray()),
        ];
        Scenario cruise = scenario with
        {
            Profile = new SpeedProfile([(0, scenario.Profile.TopSpeedMps)]),
            Cars = [.. scenario.Cars.Select(car => car with { InitialGapM = null })],
        };
        Transient[] Each(Scenario drive, bool againstPlace) =>
            [.. choices.Select(changes => Of(drive, changes, againstPlace, MostWork / (2 * choices.Length))).TakeWhile(run => run is not null).OfType<Transient>()];

        Transient[] timed = Each(scenario, againstPlace: false), alone = Each(cruise, againstPlace: true);
        if (timed.Length + alone.Length < 2 * choices.Length)
        {
            return null;
        }

        // A change may also begin late. At worst, what it costs comes on top of what the leader costs, in the car's narrowest gap.
        Transient worst = timed[0];
        foreach (CarSpec car in scenario.Cars.Skip(1))
        {
            int id = car.Id;
            double movesM = double.IsFinite(alone[0].LeastGapsM[id]) ? alone[0].LeastGapsM[id] - alone.Min(run => run.LeastGapsM[id]) : double.PositiveInfinity;
            double narrowedM = scenario.GapOf(car) - scenario.GapsOf(car).LeastM;
            worst.LeastGapsM[id] = Math.Min(timed.Min(run => run.LeastGapsM[id]), timed[0].LeastGapsM[id] - narrowedM - movesM);
            worst.LongestHeldS[id] = timed.Concat(alone).Max(run => run.LongestHeldS[id]);
        }

        return worst;
    }

    /// <summary>For just these changes, at their times.</summary>
    public static Transient? Of(Scenario scenario, FormationChange[] changes, bool againstPlace = false, long mostWork = MostWork)
    {
        (int Car, int Ticks)[][] Ages(Func<LinkQuality, double> ageS) =>
        [
            .. scenario.Cars.Select(car => car.Hears.Select(heard =>
                (heard, (int)Math.Ceiling((Math.Min(ageS(scenario.Network.Between(heard, car.Id)), scenario.TimeoutS) / scenario.TickS) - 1e-6))).ToArray()),
        ];

        // Old is the longest delay, the wait for a beacon, and a run of losses that only one packet in a hundred starts.
        double LostS(LinkQuality link) => link.Loss == 0 ? 0
            : Math.Max(Math.Log(100) * link.BurstS, scenario.BeaconPeriodS * Math.Floor(Math.Log(0.01) / Math.Log(Math.Min(0.999, link.Loss))));
        var fresh = Ages(link => link.DelayS - link.JitterS);
        var old = Ages(link => link.DelayS + link.JitterS + scenario.BeaconPeriodS - scenario.TickS + LostS(link));
        bool same = fresh.Zip(old).All(links => links.First.SequenceEqual(links.Second));
        var transient = new Transient(scenario, changes, againstPlace);
        return transient.Follow(old, mostWork) && (same || transient.Follow(fresh, mostWork)) ? transient : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Follow((int Car, int Ticks)[][] links, long mostWork)
    {
        int count = links.Length;
        int depth = 2 + links.SelectMany(car => car).Select(link => link.Ticks).DefaultIfEmpty().Max();
        if ((long)depth * count > MostStates)
        {
            return false;
        }

        double tickS = _scenario.TickS;
        long lastTick = mostWork / Math.Max(1, links.Sum(car => car.Length));
        ModelCar[] cars = [.. _scenario.Cars.Skip(1).Select(car => new ModelCar(_scenario, car))];
        ModelState[][] past = BeforeTheStart(depth);
        double[] gapsM = [.. _scenario.Cars.Select(_scenario.GapOf)];
        int begun = 0;
        double movedS = Math.Max(_scenario.Profile.EndS, _changes.LastOrDefault()?.EndS ?? 0);
        for (long tick = 0; tick * tickS <= Math.Min(_scenario.DurationS, movedS + SettledS); tick++)
        {
            if (tick > lastTick)
            {
                return false;
            }

            int slot = (int)(tick % depth);
            ModelState[] now = past[slot], next = past[(slot + 1) % depth];
            var (leaderM, leaderMps, leaderMps2) = _scenario.Profile.At(tick * tickS);
            now[0] = new(leaderM, leaderMps, leaderMps2);
            begun += begun < _changes.Length && _changes[begun].StartS <= tick * tickS ? 1 : 0;
            for (int car = 1; car < count; car++)
            {
                if (!(Math.Abs(now[car].PositionM - now[car - 1].PositionM) < FarthestM))
                {
                    LeastGapsM[car] = double.NegativeInfinity;
                    return true;
                }

                ModelState heard = Heard(links[car], past, slot, tickS);
                next[car] = cars[car - 1].Step(now[car], begun == 0 ? heard : Displaced(heard, _scenario.Cars[car], _changes[begun - 1], tick * tickS), eases: begun > 0);
                double addedM = _againstPlace && begun > 0 ? AddedM(car, _changes[begun - 1], tick * tickS) : 0;
                LeastGapsM[car] = Math.Min(LeastGapsM[car], gapsM[car] + now[car - 1].PositionM - now[car].PositionM - addedM);
                LongestHeldS[car] = Math.Max(LongestHeldS[car], cars[car - 1].LongestHeldS);
                movedS = Math.Abs(now[car].SpeedMps - leaderMps) > SettledMps ? Math.Max(movedS, tick * tickS) : movedS;
            }
        }

        return true;
    }

    /// <summary>The sum of the neighbours' states, each brought to now as the firmware does it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ModelState Heard((int Car, int Ticks)[] links, ModelState[][] past, int slot, double tickS)
    {
        double positionM = 0, speedMps = 0, accelMps2 = 0;
        foreach (var (car, ticks) in links)
        {
            var (p, v, a) = past[slot >= ticks ? slot - ticks : slot - ticks + past.Length][car];
            double ageS = ticks * tickS;
            positionM += p + (ageS * (v + (a * ageS / 2)));
            speedMps += v + (a * ageS);
            accelMps2 += a;
        }

        return new(positionM, speedMps, accelMps2);
    }

    /// <summary>The same sum, with each neighbour moving as this car's place behind it does.</summary>
    private static ModelState Displaced(ModelState heard, CarSpec car, FormationChange change, double timeS)
    {
        double fromM = 0, toM = 0;
        for (int i = 0; i < car.Hears.Count; i++)
        {
            fromM += change.From.BackM(car.Id) - change.From.BackM(car.Hears[i]);
            toM += change.To.BackM(car.Id) - change.To.BackM(car.Hears[i]);
        }

        var (done, rate, bend) = FormationChange.Curve((timeS - change.StartS) / change.DurationS);
        double meanMps = (toM - fromM) / change.DurationS;
        return new(heard.PositionM - double.Lerp(fromM, toM, done), heard.SpeedMps - (meanMps * rate), heard.AccelMps2 - (meanMps * bend / change.DurationS));
    }

    private double AddedM(int car, FormationChange change, double timeS) =>
        double.Lerp(change.From.GapsM[car], change.To.GapsM[car], FormationChange.Curve((timeS - change.StartS) / change.DurationS).Done)
        - _scenario.GapOf(_scenario.Cars[car]);

    /// <summary>A ring of the last ticks' states, with time zero in its first slot. Until then every car rolls at the leader's first speed.</summary>
    private ModelState[][] BeforeTheStart(int depth)
    {
        double speedMps = _scenario.Profile.At(0).SpeedMps;
        double[] startsM = new double[_scenario.Cars.Count];
        foreach (CarSpec car in _scenario.Cars.Skip(1))
        {
            startsM[car.Id] = startsM[car.Id - 1] - ((car.InitialGapM - _scenario.GapOf(car)) ?? _scenario.GapAt(car, speedMps, atRestM: 0));
        }

        return
        [
            .. Enumerable.Range(0, depth).Select(slot =>
                Array.ConvertAll(startsM, startM => new ModelState(startM - ((depth - slot) % depth * _scenario.TickS * speedMps), speedMps, 0))),
        ];
    }
}
