namespace PlatoonNode.Model.Design.Tests;

[TestClass]
public sealed class GraphTests
{
    [TestMethod]
    [DataRow("PF", "|0|1|2|3")]
    [DataRow("PLF", "|0|0 1|0 2|0 3")]
    [DataRow("TPF", "|0|0 1|1 2|2 3")]
    [DataRow("TPLF", "|0|0 1|0 1 2|0 2 3")]
    public void The_papers_topologies_name_each_neighbour_once(string kind, string expected) =>
        Assert.AreEqual(expected, string.Join('|', Enumerable.Range(0, 5).Select(car => string.Join(' ', Topologies.Neighbours(Enum.Parse<TopologyKind>(kind), car)))));

    [TestMethod]
    public void An_edge_from_behind_moves_a_car_back_in_the_order()
    {
        var graph = InformationGraph.Analyse([[], [0], [1], [1, 2, 4], [1]]);

        CollectionAssert.AreEqual(new[] { 0, 1, 2, 4, 3 }, graph.Order.ToArray());
        Assert.IsEmpty(graph.Cycle);
        Assert.IsEmpty(graph.Unreachable);
    }

    [TestMethod]
    public void A_cycle_is_named_without_the_cars_that_only_listen_to_it()
    {
        var graph = InformationGraph.Analyse([[], [3], [0, 4], [2], [3], [5]]);

        CollectionAssert.AreEqual(new[] { 3, 2, 4 }, graph.Cycle.ToArray());
        CollectionAssert.AreEqual(new[] { 5 }, graph.Unreachable.ToArray());
        Assert.IsEmpty(graph.Order);
    }

    [TestMethod]
    public void A_car_that_hears_nobody_cuts_off_those_that_hear_only_it() =>
        CollectionAssert.AreEqual(new[] { 2, 3 }, InformationGraph.Analyse([[], [0], [], [2], [1, 3]]).Unreachable.ToArray());

    [TestMethod]
    public void A_chain_of_20000_cars_that_runs_backwards_needs_no_stack()
    {
        int[][] hears = [[], .. Enumerable.Range(2, 19_999).Select(behind => new[] { behind }), [0]];

        CollectionAssert.AreEqual(Enumerable.Range(1, 20_000).Reverse().Prepend(0).ToArray(), InformationGraph.Analyse(hears).Order.ToArray());
    }

    [TestMethod]
    public void In_a_random_acyclic_graph_every_car_comes_after_all_that_it_hears()
    {
        Seeded.Each(RandomGraphs.Acyclic(30), 200, hears =>
        {
            var graph = InformationGraph.Analyse(hears);
            int[] order = [.. graph.Order];

            CollectionAssert.AreEquivalent(Enumerable.Range(0, hears.Length).ToArray(), order);
            Assert.IsTrue(order.Index().All(placed => !hears[placed.Item].Except(order[..placed.Index]).Any()));
            Assert.IsEmpty(graph.Unreachable);
        });
    }
}
