using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Manoeuvres;
using PlatoonNode.Sim.Tests.Safety;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>The draws are held against the table of keys by what their files really say.</summary>
[TestClass]
public sealed class RandomPlatoonTests
{
    private static readonly Draw[] Draws = [.. Enumerable.Range(1, 2000).Select(seed => RandomPlatoon.Of(new Dice(seed)))];

    private static readonly HashSet<string> Given = [.. Draws.SelectMany(draw => KeysIn(TomlTree.Parse(draw.Toml, new Problems("draw")), Keys.Root))];

    [TestMethod]
    public void Every_key_is_drawn_or_exempted_with_a_reason()
    {
        string[] missing = [.. Names(Keys.Root).Distinct().Where(name => !Given.Contains(name))];

        Assert.IsEmpty(missing, $"Add a line to Ranges.OfKeys, or to Ranges.Exempt, for {string.Join(", ", missing)}.");
    }

    [TestMethod]
    public void Every_kind_of_fault_is_drawn_in_every_model_that_has_it_or_exempted_with_a_reason()
    {
        foreach (var model in Draws.GroupBy(draw => draw.Scenario.Model))
        {
            string[] missing =
            [
                .. Enum.GetValues<FaultKind>().Except(model.SelectMany(draw => draw.Scenario.Faults, (_, fault) => fault.Kind))
                    .Where(kind => model.Key == VehicleModel.ScaleCar || !new FaultSpec(kind, null, 0).NeedsScaleCar)
                    .Select(kind => Keys.FaultKind.Choices[(int)kind]).Except(Ranges.Exempt.Keys),
            ];

            Assert.IsEmpty(missing, $"Add a line to Ranges.OfFaults, or to Ranges.Exempt, for {string.Join(", ", missing)}.");
        }
    }

    [TestMethod]
    public void No_range_or_exemption_is_stale()
    {
        static IEnumerable<string> All(Key table) => table.Keys.SelectMany(All).Append(table.Name);

        Assert.IsEmpty(Ranges.OfKeys.Keys.Except(Given));
        Assert.IsEmpty(Ranges.OfFaults.Keys.Except(Keys.FaultKind.Choices));
        Assert.IsEmpty(Ranges.Exempt.Keys.Except([.. All(Keys.Root), .. Keys.FaultKind.Choices]));
        Assert.IsEmpty(Ranges.Exempt.Keys.Intersect([.. Given, .. Ranges.OfFaults.Keys]));
    }

    [TestMethod]
    public void Every_model_is_drawn_with_and_without_faults_and_with_links_and_unlike_cars()
    {
        foreach (VehicleModel model in Enum.GetValues<VehicleModel>())
        {
            Scenario[] drawn = [.. Draws.Select(draw => draw.Scenario).Where(scenario => scenario.Model == model)];

            Assert.IsInRange(0.25, 0.5, drawn.Average(scenario => scenario.Faults.Count == 0 ? 1.0 : 0));
            Assert.IsGreaterThan(0.7, drawn.Average(scenario => scenario.Profile.PeakBrakingMps2 > 0 ? 1.0 : 0));
            CollectionAssert.AreEquivalent(
                Enum.GetValues<EventKind>(),
                drawn.SelectMany(scenario => scenario.Events.Where(planned => scenario.Faults.Any(fault => fault.AtS - planned.AtS is > 0 and < 2)))
                    .Select(planned => planned.Kind).Distinct().ToArray());
            Assert.Contains(scenario => scenario.Network.Links.Count > 0, drawn);
            Assert.Contains(scenario => scenario.Cars.Skip(1).DistinctBy(car => car.ActuatorDelayS).Count() > 1, drawn);
        }
    }

    [TestMethod]
    public void Unguarded_platoons_are_drawn_that_are_called_safe_and_have_an_event_called_off()
    {
        Outing[] runs =
        [
            .. Draws.Select(draw => draw.Scenario).Where(scenario => scenario is { Guard: false, Events.Count: > 0, Network.Default.Loss: > 0.5 } && PlatoonCheck.Of(scenario).Safe)
                .Select(scenario => new Outing(scenario).WithoutContact()),
        ];

        Assert.Contains(report => report.Outcome == Outcome.CalledOff, runs.SelectMany(run => run.Simulation.Station.Coordinator.Reports));
    }

    [TestMethod]
    public void Turning_one_die_changes_only_its_own_key()
    {
        Dice dice = new Dice(2).With(new Die("top", "gap_m", IsSwitch: true), on: true);
        var feedforward = new Die("platoon", "feedforward", IsSwitch: true);

        string with = RandomPlatoon.Of(dice.With(feedforward, on: true)).Toml;
        string without = RandomPlatoon.Of(dice.With(feedforward, on: false)).Toml;

        Assert.AreNotEqual(with, without);
        Assert.AreEqual(without, string.Join('\n', with.Split('\n').Where(line => !line.StartsWith("feedforward = ", StringComparison.Ordinal))));
    }

    private static IEnumerable<string> Names(Key table) =>
        table.Keys.Where(key => !Ranges.Exempt.ContainsKey(key.Name)).SelectMany(key => Names(key).Append(key.Name));

    private static IEnumerable<string> KeysIn(SettingTable table, Key section) => section.Keys.Where(key => table.Has(key.Name)).SelectMany(key => key.Kind switch
    {
        KeyKind.Table => KeysIn(table.Table(key.Name), key).Append(key.Name),
        KeyKind.Tables => table.Tables(key.Name).SelectMany(inner => KeysIn(inner, key)).Append(key.Name),
        _ => [key.Name],
    });
}
