using System.Globalization;
using PlatoonNode.Model.Files;
using PlatoonNode.Sim.Studies.Sweeping;

namespace PlatoonNode.Sim.Studies.Tests.Sweeping;

[TestClass]
public sealed class PlanTests
{
    [TestMethod]
    [DataRow("network.loss=0..0.3:0.1", "0|0.1|0.2|0.3")]
    [DataRow("network.loss = 0 .. 1 : 0.4", "0|0.4|0.8")]
    [DataRow("follower.2.kv=-1..1:1", "-1|0|1")]
    [DataRow("follower.epsilon=1e-2..10:x10", "0.01|0.1|1|10")]
    [DataRow("seed=7..9", "7|8|9")]
    [DataRow("leader.speed=10..20:5", "10|15|20")]
    [DataRow("platoon.topology=PF, PLF", "PF|PLF")]
    [DataRow("platoon.preset=1:10,1:18", "1:10|1:18")]
    [DataRow("follower.gains=[1,2,3],[4, 5, 6]", "[1,2,3]|[4, 5, 6]")]
    [DataRow("leader.speed_file=../a.csv,'b,c.csv',it's.csv,d.csv", "../a.csv|'b,c.csv'|it's.csv|d.csv")]
    [DataRow("network.link.2.loss=1", "1")]
    public void An_axis_has_exactly_the_values_that_were_meant(string vary, string values)
    {
        SweepPlan plan = Plan(null, vary);

        Assert.AreEqual(values, string.Join('|', plan.Runs.SelectMany(plan.Values)));
    }

    [TestMethod]
    [DataRow("network.loss", "must be KEY=VALUES")]
    [DataRow("network.los=1", "Did you mean \"loss\"?")]
    [DataRow("follower.3.tau=1", "Did you mean \"tau_s\"?")]
    [DataRow("loss=1", "write this key as network.loss")]
    [DataRow("network=1", "name one of its keys")]
    [DataRow("network.1.loss=1", "only a follower, an event, a fault or a link has a number")]
    [DataRow("network.loss=0..1", "needs a step")]
    [DataRow("network.loss=0..1:0", "needs a step")]
    [DataRow("network.loss=0..1:2", "needs a step")]
    [DataRow("network.loss=0..1:1e-28", "needs a step")]
    [DataRow("network.loss=0,1..0,5:0,1", "is not a range")]
    [DataRow("network.loss=0:0.1:1", "is not a range")]
    [DataRow("network.loss=0...5:0.1", "is not a range")]
    [DataRow("network.loss=1..0:0.1", "must rise")]
    [DataRow("network.loss=0..1:x2", "must begin above 0")]
    [DataRow("network.loss=0,1,0,2", "listed twice")]
    [DataRow("network.loss=0.1,", "a value is missing")]
    [DataRow("seed=1..1e12", "the limit is 250,000")]
    public void A_bad_axis_is_refused_with_its_cause(string vary, string cause) =>
        Assert.Contains(cause, Assert.ThrowsExactly<InputException>(() => Plan(null, vary)).Message);

    [TestMethod]
    public void A_grid_has_every_combination_with_the_last_key_fastest()
    {
        SweepPlan plan = Plan(null, "seed=1,2", "platoon.topology=PF,PLF,TPF");

        Assert.AreEqual("1PF 1PLF 1TPF 2PF 2PLF 2TPF", string.Join(' ', plan.Runs.Select(run => string.Concat(plan.Values(run)))));
    }

    [TestMethod]
    public void Draws_fill_their_ranges_evenly_and_independently()
    {
        SweepPlan plan = Plan(4000, "network.loss=0.2..0.6", "follower.epsilon=0.1..1000:log", "follower.count=1..4", "tick_s=0.01..0.02");
        double[][] draws = [.. plan.Runs.Select(run => plan.Values(run).Select(value => double.Parse(value, CultureInfo.InvariantCulture)).ToArray())];

        Assert.IsTrue(draws.All(draw => draw is [>= 0.2 and <= 0.6, >= 0.1 and <= 1000, 1 or 2 or 3 or 4, _] && draw[3] == Math.Round(draw[3], 6)));
        Assert.AreEqual(1000, draws.Count(draw => draw[0] < 0.3), 100);
        Assert.AreEqual(1000, draws.Count(draw => draw[1] < 1), 100);
        Assert.AreEqual(1000, draws.Count(draw => draw[2] == 4), 100);
        Assert.AreEqual(1000, draws.Count(draw => draw[0] < 0.4 && draw[1] < 10), 100);
    }

    [TestMethod]
    public void A_draw_depends_on_its_number_and_the_draw_seed_alone()
    {
        SweepPlan plan = Plan(10, "network.loss=0..1");

        Assert.AreEqual(plan.Values(7).Single(), Plan(500, "network.loss=0..1").Values(7).Single());
        Assert.AreNotEqual(plan.Values(7).Single(), new SweepPlan(plan.Definition with { DrawSeed = 2 }).Values(7).Single());
    }

    private static SweepPlan Plan(int? draws, params string[] vary) => new(new SweepDefinition("paper", [], vary, draws, 1, false, Shard.Whole));
}
