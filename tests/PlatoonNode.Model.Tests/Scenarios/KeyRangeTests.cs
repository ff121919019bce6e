using CsCheck;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Model.Scenarios.Tests;

/// <summary>The scenario and the car agree on what a key may be. These tests find the keys by themselves, so they hold a new one too.</summary>
[TestClass]
public sealed class KeyRangeTests
{
    private const string Bare = "duration_s = 10\n[platoon]\ntopology = 'PLF'\n[leader]\nspeed = 0.05\n[[follower]]\ncount = 3\n";
    private const string Linear = "follower.tau_s=0.4 follower.gains=[1,2,3]";
    private const string Torque = "platoon.model=torque follower.epsilon=3";
    private const string ScaleCar = "platoon.model=scale-car";

    private static readonly (string Path, Key Key)[] s_numbers =
    [
        .. from table in KeyTables.All.Values
           where table.Home is "" or "platoon." or "follower." or "network."
           from key in table.Keys
           where key.Kind is KeyKind.Number or KeyKind.Whole && key.Name is not ("seed" or "count")
           select (table.Home + key.Name, key),
    ];

    [TestMethod]
    [DataRow(Linear)]
    [DataRow(Linear + " platoon.guard=true platoon.feedforward=command")]
    [DataRow(Linear + " platoon.law=path")]
    [DataRow(Linear + " platoon.law=ploeg")]
    [DataRow(Linear + " platoon.law=acc")]
    [DataRow(Linear + " platoon.law=acc tick_s=0.002 platoon.headway_s=0.002")]
    [DataRow(Torque + " platoon.guard=true")]
    [DataRow(ScaleCar + " platoon.feedforward=command")]
    [DataRow(ScaleCar + " track.straight_m=3 track.radius_m=1.5")]
    public void No_value_that_the_scenario_accepts_is_refused_by_the_car(string given)
    {
        string[] ends = [.. s_numbers.SelectMany(one => (string[])[Assign(one, one.Key.Min), Assign(one, one.Key.Max)]).Where(end => CarTakes([end]))];
        Assert.IsGreaterThan(60, ends.Length);

        // A field that is worked out from several keys is at its worst where they are all at an end of their range.
        int accepted = 0;
        Seeded.Each(Gen.Int[0, ends.Length - 1].Array[2, 12], 400, drawn => accepted += CarTakes(Array.ConvertAll(drawn, end => ends[end])) ? 1 : 0);
        Assert.IsGreaterThan(100, accepted);

        bool CarTakes(string[] overrides)
        {
            if (Accepted([.. given.Split(' '), .. overrides]) is not { } scenario)
            {
                return false;
            }

            try
            {
                return NodeConfigs.For(scenario).Length > 0;
            }
            catch (InputException refusal)
            {
                throw new AssertFailedException($"{string.Join(' ', overrides)}: {refusal.Message}");
            }
        }
    }

    [TestMethod]
    public void A_key_of_a_field_reaches_that_field()
    {
        foreach (var one in s_numbers.Where(one => one.Key.Field is not null))
        {
            ConfigField field = one.Key.Field!;
            double value = Math.Round((one.Key.Min + one.Key.Max) / 2, one.Key.Kind == KeyKind.Whole ? 0 : 6, MidpointRounding.ToZero);
            string law = one.Key.Name == "path_c" ? "path" : "dag";

            NodeConfig car = NodeConfigs.For(ScenarioText.Read(Bare, ScaleCar, $"platoon.law={law}", Assign(one, value)))[2];

            Assert.AreEqual(value * field.Scale, (int)typeof(NodeConfig).GetField(field.Name)!.GetValue(car)!, 0.5, one.Path);
        }
    }

    private static string Assign((string Path, Key Key) one, double value) => $"{one.Path}={KeyTables.Spell(one.Key, value)}";

    private static Scenario? Accepted(string[] overrides)
    {
        try
        {
            return ScenarioText.Read(Bare, overrides);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
