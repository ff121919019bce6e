using PlatoonNode.Model.Design;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>Finds a follower's gains: given, designed from epsilon, or the preset's; then kp, kv and ka each replace one.</summary>
internal static class GainsReader
{
    /// <param name="who">The followers of this table, for messages.</param>
    /// <param name="needed">False under a law that has no use for them.</param>
    public static CarSpec Read(CarSpec car, CarSettings settings, string who, bool needed, Problems problems)
    {
        // A car that says where its gains come from takes no single gain from [platoon].
        SettingTable own = settings.Own;
        SettingTable source = own.Has("gains") || own.Has("epsilon") ? own : settings.Platoon;
        CarSettings singles = settings with { Platoon = source };

        if (source["gains"] is not null && source["epsilon"] is { } both)
        {
            problems.Add(both, "give gains or epsilon, not both.");
        }
        else if (source.Use("gains") is { } gains)
        {
            car = car with { Gains = Given(gains, problems) };
        }
        else if (source.Number("epsilon") is { } epsilon)
        {
            double? alpha = settings.Number("alpha");
            Gains designed = Riccati.Design(car.TauS, epsilon, Math.Max(1, car.Hears.Count), alpha).Gains;
            car = car with { Gains = designed, Epsilon = epsilon, Alpha = alpha };
            if (Math.Max(designed.Kp, Math.Max(designed.Kv, designed.Ka)) > Limits.Gain)
            {
                problems.Add(source["epsilon"]!, $"epsilon = {epsilon} designs a gain above the limit of {Limits.Gain}. Lower epsilon or alpha.");
            }
        }
        else if (needed && car.ScaleCar is null && !source.Has("gains") && !source.Has("epsilon") && !(singles.Has("kp") && singles.Has("kv") && singles.Has("ka")))
        {
            problems.Add(own.Line, $"{who}: the gains are missing. Give gains = [kp, kv, ka], or epsilon to have them designed.");
        }
        else if (car.ScaleCar is not null && car.Hears.Count == 1)
        {
            const double Factor = ScaleCarSpec.LoneNeighbourGain;
            car = car with { Gains = new Gains(Factor * car.Gains.Kp, Factor * car.Gains.Kv, Math.Round(Factor * car.Gains.Ka, 9)) };
        }

        if (!source.Has("epsilon") && singles.Giver("alpha")["alpha"] is { Refused: false } unused && (own.Has("alpha") || source.Has("gains")))
        {
            problems.Add(unused, "alpha has no effect without epsilon. Remove it, or give epsilon in place of gains.");
        }

        var changed = new Gains(singles.Number("kp") ?? car.Gains.Kp, singles.Number("kv") ?? car.Gains.Kv, singles.Number("ka") ?? car.Gains.Ka);
        return changed == car.Gains ? car : car with { Gains = changed, Epsilon = null, Alpha = null };
    }

    private static Gains Given(Setting gains, Problems problems)
    {
        if (gains.Items is [{ Number: { } kp }, { Number: { } kv }, { Number: { } ka }] items
            && items.TrueForAll(gain => Math.Abs(gain.Number!.Value) <= Limits.Gain))
        {
            return new Gains(kp, kv, ka);
        }

        problems.Add(gains, $"gains = {gains} must be [kp, kv, ka]: three numbers from {-Limits.Gain} to {Limits.Gain}.");
        return default;
    }
}
