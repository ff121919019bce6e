using System.Numerics;
using System.Runtime.CompilerServices;
using PlatoonNode.Model.Design.Sampling;

namespace PlatoonNode.Model.Design.Strings;

/// <summary>A follower as the string sees it: its loop, its law, and each car that it hears with the age of that car's packets.</summary>
internal sealed record StringCar(int Id, SampledLoop Loop, ILinearLaw Law, (int Car, PacketAges Ages)[] Links);

/// <summary>
/// How a sinusoid in the leader's speed travels through the sampled platoon. A car's swing depends only on those of the cars
/// that it hears, so one pass along the graph gives them all. Every loop must be stable.
/// </summary>
internal sealed class StringResponse
{
    private const int FrequenciesPerDecade = 200;

    private readonly (int Id, int Kind, ILinearLaw Law, (int Car, int Ages)[] Links)[] _followers;
    private readonly (SampledLoop Loop, HeldPlant Plant, HeldPlant Sensed, (int Shift, Quartic Upper, Quartic Lower) Poles)[] _kinds;
    private readonly Func<Frequency, BeaconPhasor> _leader;
    private readonly PacketAges[] _ages;

    // At the present frequency. A swing is kept as its logarithm and a state of unit speed, since a long string overflows a double.
    private readonly BeaconPhasor[] _perCommand;
    private readonly Ageing[] _ageings;
    private readonly BeaconPhasor[] _states;
    private readonly double[] _logSwings;
    private readonly double[] _logRatios;

    /// <param name="followers">In a topological order.</param>
    /// <param name="leader">What the leader tells while its speed swings by 1 m/s.</param>
    public StringResponse(IReadOnlyList<StringCar> followers, Func<Frequency, BeaconPhasor> leader)
    {
        _leader = leader;
        var kinds = new OrderedDictionary<SampledLoop, int>();
        var ages = new OrderedDictionary<PacketAges, int>();
        _followers = [.. followers.Select(car => (
            car.Id,
            IndexIn(kinds, car.Loop),
            car.Law,
            Array.ConvertAll(car.Links, link => (link.Car, IndexIn(ages, link.Ages)))))];
        _kinds = [.. kinds.Keys.Select(loop => (loop, loop.Plant(), loop.SensedPlant(), loop.Characteristic(loop.Plant())))];
        _ages = [.. ages.Keys];
        _perCommand = new BeaconPhasor[_kinds.Length];
        _ageings = new Ageing[_ages.Length];
        _states = new BeaconPhasor[followers.Count + 1];
        _logSwings = new double[followers.Count + 1];
        _logRatios = new double[followers.Count + 1];
    }

    /// <summary>Each car's swing in speed for a unit swing of the leader's, indexed by car.</summary>
    public double[] SwingsAt(double frequencyRadps)
    {
        Solve(frequencyRadps);
        return Array.ConvertAll(_logSwings, Math.Exp);
    }

    /// <summary>Indexed by car.</summary>
    public Amplification[] Peaks()
    {
        var overHeard = new (double Log, double FrequencyRadps)[_logSwings.Length];
        var overLeader = new (double Log, double FrequencyRadps)[_logSwings.Length];
        foreach (double frequencyRadps in FrequenciesRadps())
        {
            Solve(frequencyRadps);
            for (int car = 1; car < _logSwings.Length; car++)
            {
                overHeard[car] = _logRatios[car] > overHeard[car].Log ? (_logRatios[car], frequencyRadps) : overHeard[car];
                overLeader[car] = _logSwings[car] > overLeader[car].Log ? (_logSwings[car], frequencyRadps) : overLeader[car];
            }
        }

        return [.. overHeard.Zip(overLeader, (heard, leader) =>
            new Amplification(Math.Exp(heard.Log), heard.FrequencyRadps, Math.Exp(leader.Log), leader.FrequencyRadps))];
    }

    /// <summary>
    /// The largest swing of any gap's error, over all frequencies, while the leader's acceleration swings by 1 m/s² over |1 + jω·1 s|.
    /// A leader holds an acceleration for a second or so, and so gives a quick resonance little to feed on.
    /// </summary>
    /// <param name="headwaysS">Indexed by car.</param>
    public double PeakGapErrorM(double[] headwaysS) => FrequenciesRadps().Max(frequencyRadps =>
    {
        // e_i = p_(i−1) − p_i − h·v_i
        Solve(frequencyRadps);
        double speedMps = 1 / (frequencyRadps * double.Hypot(1, frequencyRadps));
        return Enumerable.Range(1, _followers.Length).Max(car =>
        {
            double largest = Math.Max(_logSwings[car - 1], _logSwings[car]);
            Complex error = (Math.Exp(_logSwings[car - 1] - largest) * _states[car - 1].Position)
                - (Math.Exp(_logSwings[car] - largest) * (_states[car].Position + (headwaysS[car] * _states[car].Speed)));
            return Math.Exp(largest + Math.Log(error.Magnitude * speedMps));
        });
    });

    /// <summary>These cars' swings at every frequency that <see cref="Peaks"/> searches, from the lowest up.</summary>
    public ResponsePoint[] Curves(int[] cars) =>
    [
        .. FrequenciesRadps().Reverse().Select(frequencyRadps =>
        {
            Solve(frequencyRadps);
            return new ResponsePoint(frequencyRadps, Array.ConvertAll(cars, car => Math.Exp(_logRatios[car])), Array.ConvertAll(cars, car => Math.Exp(_logSwings[car])));
        }),
    ];

    private static int IndexIn<T>(OrderedDictionary<T, int> indices, T key) where T : notnull =>
        indices.TryAdd(key, indices.Count) ? indices.Count - 1 : indices[key];

    /// <summary>From just under half the tick rate down to well under the slowest loop's frequency.</summary>
    private IEnumerable<double> FrequenciesRadps()
    {
        double lowestRadps = _kinds.Select(kind => kind.Loop.Loop.Own)
            .Min(own => Math.Min(Math.Sqrt(own.Kp / (1 + Math.Abs(own.Ka))), own.Kp / own.Kv)) / 30;
        double step = Math.Pow(10, 1.0 / FrequenciesPerDecade);
        for (double frequencyRadps = 0.9 * Math.PI / _kinds[0].Loop.TickS; frequencyRadps > lowestRadps; frequencyRadps /= step)
        {
            yield return frequencyRadps;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(double frequencyRadps)
    {
        var frequency = new Frequency(frequencyRadps, _kinds[0].Loop.TickS);
        for (int i = 0; i < _kinds.Length; i++)
        {
            var (loop, plant, sensed, (shift, upper, lower)) = _kinds[i];
            Complex y = frequency.Y, late = frequency.Z(shift);
            Complex closed = loop.FilterStep / ((late * upper.At(y)) + lower.At(y)), driven = loop.Loop.DriveGain * closed;
            Complex accel = driven * sensed.Accel.At(y) * frequency.Z(plant.Shift - sensed.Shift);
            _perCommand[i] = new(driven * plant.Position.At(y), driven * plant.Speed.At(y), accel, closed * late * plant.Denominator.At(y));
        }

        for (int i = 0; i < _ages.Length; i++)
        {
            _ageings[i] = _ages[i].At(frequencyRadps);
        }

        _states[0] = _leader(frequency);
        foreach (var (id, kind, law, links) in _followers)
        {
            double largest = double.NegativeInfinity;
            foreach (var (car, _) in links)
            {
                largest = Math.Max(largest, _logSwings[car]);
            }

            // The neighbours' share of the command, for each unit of the largest swing among them.
            Complex command = 0;
            for (int link = 0; link < links.Length; link++)
            {
                var (car, ages) = links[link];
                Complex share = law.Share(frequency, link, _states[car], _ageings[ages]);
                command += _logSwings[car] == largest ? share : share * Math.Exp(_logSwings[car] - largest);
            }

            Complex swing = _perCommand[kind].Speed * command;
            double ratio = Math.Max(1e-100, Math.Sqrt((swing.Real * swing.Real) + (swing.Imaginary * swing.Imaginary)));
            _states[id] = _perCommand[kind].Times(command / ratio);
            _logRatios[id] = Math.Log(ratio);
            _logSwings[id] = largest + _logRatios[id];
        }
    }
}
