using System.Text.Json;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios.Configuring;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Model.Scenarios.Tests;

/// <summary>Holds docs/scenarios.md against the reader.</summary>
[TestClass]
public sealed class ManualTests
{
    private const string Bare =
        "duration_s = 10\n[leader]\nspeed = [[0, 1], [1, 2], [2, 1]]\n[[follower]]\n[[follower]]\nhears = [0, 1]\n[[follower]]\n[[fault]]\nkind = 'reboot'\n"
        + "[[event]]\nkind = 'join'\n";

    private static readonly string s_manual = File.ReadAllText(Repository.PathTo("docs/scenarios.md"));

    private static readonly JsonSerializerOptions s_json = new()
    {
        IncludeFields = true,
        NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    [TestMethod]
    [DataRow("scenarios.md")]
    [DataRow("speed-files.md")]
    public void The_tables_of_keys_are_up_to_date(string name)
    {
        string page = File.ReadAllText(Repository.PathTo("docs/" + name));
        string fresh = KeyTables.Refresh(page);
        if (fresh != page)
        {
            string copy = Path.Combine(AppContext.BaseDirectory, name);
            File.WriteAllText(copy, fresh);
            Assert.Fail($"docs/{name} is stale. In the checkout's root, run: cp {Path.GetRelativePath(Repository.Root, copy)} docs/");
        }
    }

    [TestMethod]
    public void Every_key_and_every_kind_of_fault_has_a_row()
    {
        string pages = s_manual + File.ReadAllText(Repository.PathTo("docs/speed-files.md"));
        Assert.AreEqual("", string.Join(", ", Names(Keys.Root).Where(name => !pages.Contains($"\n| `{name}` |", StringComparison.Ordinal))));
        Array.ForEach(Keys.FaultKind.Choices, kind => Assert.Contains($"\n| \"{kind}\" |", s_manual));

        static IEnumerable<string> Names(Key table) => table.Keys.SelectMany(key => key.Keys.Length > 0 ? Names(key) : [key.Name]);
    }

    /// <summary>The second follower hears two cars, so it takes a preset's gains as they are.</summary>
    [TestMethod]
    [DataRow("Linear", "follower.tau_s=0.4 follower.epsilon=3")]
    [DataRow("Torque", "platoon.model=torque follower.epsilon=3")]
    [DataRow("OneTenth", "platoon.model=scale-car")]
    [DataRow("OneEighteenth", "platoon.model=scale-car platoon.preset=1:18")]
    public void Giving_a_key_its_default_changes_nothing_and_another_value_does(string basisName, string given)
    {
        Basis basis = Enum.Parse<Basis>(basisName);
        var model = (VehicleModel)Math.Min((int)basis, (int)VehicleModel.ScaleCar);
        string plain = Snapshot(given);
        int tried = 0;
        foreach (var (home, key) in KeyTables.All.Values.SelectMany(table => table.Keys.Select(key => (table.Home, key))))
        {
            if (key.Suits(model) && !given.Contains($".{key.Name}=", StringComparison.Ordinal) && key.Defaults.For(basis) is { } value)
            {
                string assignment = $"{given} {home.Replace("follower", "follower.2")}{key.Name}=";
                Assert.AreEqual(plain, Snapshot(assignment + KeyTables.Spell(key, value)), key.Name);
                Assert.AreNotEqual(plain, Snapshot(assignment + KeyTables.Spell(key, Another(key, value))), key.Name);
                tried++;
            }
        }

        Assert.IsGreaterThan(25, tried);
    }

    [TestMethod]
    public void A_key_that_only_the_firmware_reads_reaches_the_configuration_of_its_own_car()
    {
        NodeConfig[] configs = NodeConfigs.For(ScenarioText.Read(
            Bare, "platoon.model=scale-car", "platoon.battery_low_v=6", "leader.battery_low_v=7", "follower.2.boundary_layer_mps=0.5"));

        CollectionAssert.AreEqual(
            new[] { (7000, 0), (6000, 0), (6000, Q16.One / 2), (6000, 0) },
            configs.Select(config => (config.BatteryLowMv, config.SlidingLayerQ16)).ToArray());
    }

    [TestMethod]
    public void Every_built_in_scenario_is_listed() => CollectionAssert.AreEquivalent(
        BuiltInScenarios.Names.ToArray(),
        s_manual.Split("## Built-in scenarios")[1].Split("\n## ")[0].Split("\n| `").Skip(1).Select(row => row.Split('`')[0]).ToArray());

    [TestMethod]
    public void The_example_is_a_whole_scenario() => Assert.HasCount(8, ScenarioText.Read(s_manual.Split("```toml")[1].Split("```")[0]).Cars);

    private static double Another(Key key, double value) =>
        key.Kind is KeyKind.Flag or KeyKind.Choice ? (value == 0 ? 1 : 0) : key.Kind == KeyKind.Whole ? value + 1 : value == 0 ? key.Max / 100 : value * 0.9;

    /// <summary>The scenario as JSON, or its refusal.</summary>
    private static string Snapshot(string overrides)
    {
        try
        {
            return JsonSerializer.Serialize(ScenarioText.Read(Bare, overrides.Split(' ')), s_json);
        }
        catch (InputException refusal)
        {
            return $"{overrides}: {refusal.Message}";
        }
    }
}
