using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Tests.Safety;

namespace PlatoonNode.Sim.Tests.Campaigns;

/// <summary>A small campaign and search. PlatoonNode.Benchmarks runs them in full.</summary>
[TestClass]
public sealed class CampaignTests
{
    private static readonly List<Entry> Entries = Campaign.Run(200, IsSafe);
    private static readonly Search ForContact = new(IsSafe);

    [TestMethod]
    public void Random_platoons_that_check_calls_safe_have_no_contact() => AssertNoContact(Entries.Trials());

    [TestMethod]
    public void No_guard_of_theirs_counts_on_more_than_is_true()
    {
        Trial[] audited = [.. Entries.Trials().Where(trial => trial.Model == VehicleModel.ScaleCar)];

        Assert.IsEmpty(audited.Where(trial => trial.Misled).Select(trial => trial.Dice.Seed));
        Assert.IsInRange(-0.1, 0, audited.Max(trial => trial.WitnessBeyondM));
        Assert.IsInRange(0.1, 1, audited.Max(trial => trial.ReserveUsed));
    }

    [TestMethod]
    public void A_search_from_the_closest_calls_finds_no_contact() =>
        AssertNoContact(ForContact.From(ForContact.Starts(Entries.Trials()).Take(6), steps: 60).Select(descent => descent.Closest));

    [TestMethod]
    public void A_campaign_runs_as_many_platoons_as_it_is_asked_to_of_every_model()
    {
        Assert.HasCount(200, Entries.Trials());
        CollectionAssert.AreEquivalent(Enum.GetValues<VehicleModel>(), Entries.Trials().Select(trial => trial.Model).Distinct().ToArray());
    }

    [TestMethod]
    public void The_search_finds_a_contact_that_a_lax_verdict_allows_and_its_file_repeats_it()
    {
        // This verdict takes every gap for three times what it is, or else overlooks the faults. No start has contact.
        static bool IsLax(Scenario scenario) => IsSafe(scenario with { Faults = [] }) || IsSafe(scenario with { GapM = 3 * scenario.GapM });
        var search = new Search(IsLax);

        Trial? found = ForContact.Starts(Entries.Trials()).Take(6).Select(start => search.Descend(start, steps: 100).Closest).FirstOrDefault(trial => trial.Failed);

        Assert.IsNotNull(found);
        Draw plain = RandomPlatoon.Of(search.Simplify(found).Dice);
        Scenario saved = plain.Scenario.OwnLaw is null ? ScenarioLoader.Parse(plain.Toml, "saved.toml") : Hostile.Parse(plain.Toml, "saved.toml");
        Assert.IsTrue(IsLax(saved));
        Assert.IsTrue(new Outing(saved).Summary.Contact);
        Assert.IsLessThan(RandomPlatoon.Of(found.Dice).Toml.Length, plain.Toml.Length);
    }

    [TestMethod]
    public void The_search_comes_closer_than_its_starts_and_does_so_the_same_way_each_time()
    {
        Trial[] starts = [.. ForContact.Starts(Entries.Trials()).Take(4)];

        double[] gapsLeft = [.. ForContact.From([.. starts, .. starts], steps: 25).Select(descent => descent.Closest.GapLeft)];

        CollectionAssert.AreEqual(gapsLeft[..4], gapsLeft[4..]);
        Assert.IsLessThan(starts.Sum(start => start.GapLeft), gapsLeft[..4].Sum());
    }

    private static void AssertNoContact(IEnumerable<Trial> trials)
    {
        if (trials.FirstOrDefault(trial => trial.Failed) is { } failure)
        {
            Assert.Fail($"This is called safe, and has contact:\n{RandomPlatoon.Of(ForContact.Simplify(failure).Dice).Toml}");
        }
    }

    private static bool IsSafe(Scenario scenario) => PlatoonCheck.Of(scenario).Safe;
}
