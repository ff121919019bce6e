using CsCheck;
using PlatoonNode.Model.Design;
using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Checks.Tests;

internal static class RandomPlatoons
{
    /// <summary>Up to five unlike cars on any acyclic graph, with or without headway and feed-forward. The leader speeds up for a second.</summary>
    public static Gen<Scenario> With(Gen<Gains> gains, double longestDelayS) =>
        from hears in RandomGraphs.Acyclic(5)
        from cars in Gen.Select(Seeded.Between(0.1, 0.6), gains, Seeded.Between(0, longestDelayS)).Array[hears.Length]
        from headwayS in Gen.Int[0, 1].Select(steps => 0.25 * steps)
        from feedforward in Gen.Bool
        select new Scenario
        {
            Source = "random",
            DurationS = 60,
            TickS = 0.02,
            GapM = 50,
            HeadwayS = headwayS,
            Feedforward = feedforward,
            Profile = new SpeedProfile([(0, 10), (1, 11)]),
            Cars = [.. cars.Select((car, id) => new CarSpec
            {
                Id = id,
                Hears = hears[id],
                TauS = car.Item1,
                Gains = id == 0 ? default : car.Item2,
                ActuatorDelayS = id == 0 ? 0 : Math.Round(car.Item3, 6),
            })],
        };

    public static Gen<Gains> Gains((double Low, double High) kp, (double Low, double High) kv, (double Low, double High) ka) => Gen.Select(
        Seeded.Between(kp.Low, kp.High), Seeded.Between(kv.Low, kv.High), Seeded.Between(ka.Low, ka.High), (p, v, a) => new Gains(p, v, a));
}
