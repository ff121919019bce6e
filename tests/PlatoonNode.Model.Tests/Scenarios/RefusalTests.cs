using PlatoonNode.Model.Files;
using PlatoonNode.Model.Scenarios.Reading;
using static PlatoonNode.Tests.ScenarioText;

namespace PlatoonNode.Model.Scenarios.Tests;

[TestClass]
public sealed class RefusalTests
{
    [TestMethod]
    [DataRow("lenght_m = 1", 8, "Did you mean \"length_m\"?")]
    [DataRow("[network]\ndelay_ms = 20", 9, "Did you mean \"delay_s\"?")]
    [DataRow("[netwrok]", 8, "Did you mean \"network\"?")]
    [DataRow("seed = 4", 8, "It belongs at the top of the file.")]
    [DataRow("[platoon]\ntopology = 'TPFL'", 9, "Did you mean \"TPLF\"?")]
    [DataRow("[platoon]\nmodel = 'scale_car'\nbattery_v = 7", 9, "Did you mean \"scale-car\"?")]
    [DataRow("[platoon]\ntopology = PLF", 9, "Put text in quotes.")]
    [DataRow("[platoon]\ngap_m = 0,8", 9, "with a point")]
    [DataRow("[platoon]\ngap_m = '8'", 9, "Leave out the quotes.")]
    [DataRow("[platoon]\ngap_m = nan", 9, "gap_m = nan must be a number from 0 to 10000.")]
    [DataRow("[platoon]\ngap_m = inf", 9, "gap_m = inf must be")]
    [DataRow("[platoon]\nguard = 2", 9, "true or false")]
    [DataRow("tau_s = 1", 8, "already given on line 6")]
    [DataRow("hears = [0,", 8, "not valid TOML")]
    [DataRow("true_mass_kg = 900", 8, "no effect in the \"linear\" model")]
    [DataRow("epsilon = 3", 8, "not both")]
    [DataRow("alpha = 3", 8, "no effect without epsilon")]
    [DataRow("[[follower]]\ngains = [1, 1, 1]", 8, "follower 4: tau_s is missing")]
    [DataRow("[[follower]]\ntau = 1\ngains = [1, 1, 1]", 9, "Did you mean \"tau_s\"?")]
    [DataRow("[[follower]]\n\ntau_s = 1\ncount = 2", 8, "followers 4 to 5: the gains are missing")]
    [DataRow("[[follower]]\ntau_s = 1\ngains = [1, 1001, 1]", 10, "three numbers from -1000 to 1000")]
    [DataRow("[[follower]]\ntau_s = 1\nepsilon = 1e6", 10, "above the limit of 1000")]
    [DataRow("hears = [4]", 8, "names car 4, but the cars are 0 (the leader) to 3")]
    [DataRow("hears = [0, 2]", 8, "follower 2 hear itself")]
    [DataRow("hears = [0, 0]", 8, "twice")]
    [DataRow("hears = []", 4, "cannot reach followers 1, 2 and 3")]
    [DataRow("[network]\njitter_s = 0.1", 9, "more than delay_s")]
    [DataRow("[network]\ndelay_s = 3.5\njitter_s = 1", 10, "limit of 4 s")]
    [DataRow("[network]\nbeacon_period_s = 2", 9, "Set timeout_s")]
    [DataRow("[[network.link]]\nloss = 1", 8, "needs from, to or both")]
    [DataRow("[[network.link]]\nfrom = 1\nto = 1", 10, "to itself")]
    [DataRow("[fault]\nkind = 'reboot'", 8, "must be written as [[fault]]")]
    [DataRow("[[fault]]\nat_s = 1", 8, "no kind")]
    [DataRow("[[fault]]\nkind = 'reboot'\nvehicle = 4", 10, "names no car")]
    [DataRow("[[fault]]\nkind = 'reboot'\nat_s = 4\nuntil_s = 4", 11, "later than at_s")]
    [DataRow("[[fault]]\nkind = 'reboot'\nvalue = 4", 10, "no effect on a reboot fault")]
    [DataRow("[[fault]]\nkind = 'range-stuck'", 9, "scale-car")]
    [DataRow("\"\\u001b[2J\" = 1", 8, "\"\\u001B[2J\" is not a key")]
    public void One_slip_makes_one_message_with_its_line_and_cause(string added, int line, string cause)
    {
        string message = Refusal(Linear + added);

        Assert.StartsWith($"convoy.toml:{line}: ", message);
        Assert.Contains(cause, message);
        Assert.DoesNotContain("\n", message);
    }

    [TestMethod]
    [DataRow("network.los=0.2", "--set network.los: \"los\" is not a key in [network]. Did you mean \"loss\"?")]
    [DataRow("loss=0.2", "write this key as network.loss")]
    [DataRow("network.loss", "must be KEY=VALUE")]
    [DataRow("network.loss=20", "--set network.loss: loss = 20 must be a number from 0 to 1.")]
    [DataRow("follower.4.tau_s=1", "there is no follower 4: the scenario has 3")]
    [DataRow("follower.2=1", "name one of its keys")]
    [DataRow("fault.at_s=1", "the scenario has no fault")]
    [DataRow("platoon.tau_s=1", "Set follower.tau_s.")]
    [DataRow("leader.max_accel_mps2=1", "no effect on the leader")]
    [DataRow("tick_s=0.0033333333", "whole number of microseconds")]
    [DataRow("duration_s=1e9", "from 0.001 to 604800")]
    [DataRow("duration_s=0.005", "shorter than one tick")]
    [DataRow("follower.count=20000", "from 1 to 19999")]
    [DataRow("follower.1.hears=[3]", "cycle: follower 1 hears 3, 3 hears 2 and 2 hears 1")]
    [DataRow("leader.speed=[[0, 1], [2, 1], [2, 3]]", "[2, 3] must be later")]
    [DataRow("leader.speed=[[0, -1]]", "two numbers of 0 or more")]
    [DataRow("leader.speed=201", "the limit is 200 m/s")]
    [DataRow("leader.speed=[[0, 1], [1e-9, 2]]", "changes faster")]
    [DataRow("leader.sine_period_s=3", "needs both")]
    [DataRow("leader.repeat=true leader.speed=[[0,1],[2,3]]", "must end as it begins")]
    [DataRow("leader.sine_period_s=3 leader.sine_amplitude_mps=6", "backwards")]
    [DataRow("follower.count=9 follower.initial_gap_m=1e4 platoon.topology=PLF", "follower 3: the initial gaps")]
    [DataRow("platoon.model=scale-car", "speed_scale")]
    [DataRow("platoon.model=scale-car follower.count=64", "limit of 64")]
    public void A_bad_override_is_refused_with_its_cause(string overrides, string cause) =>
        Assert.Contains(cause, Refusal(Linear, overrides.Contains(", ") ? [overrides] : overrides.Split(' ')));

    [TestMethod]
    [DataRow("[[fault]]\nkind = 'reboot'\n", 1000, "convoy.toml:2008: there are 1001 faults, and the limit is 1000.")]
    [DataRow("[[network.link]]\nto = 1\n", 5000, "convoy.toml:10008: there are 5001 links, and the limit is 5000.")]
    public void A_list_may_reach_its_limit_and_no_more(string table, int limit, string message)
    {
        string full = Linear + string.Concat(Enumerable.Repeat(table, limit));

        Assert.HasCount(4, Read(full).Cars);
        Assert.AreEqual(message, Refusal(full + table));
    }

    [TestMethod]
    public void All_problems_are_told_at_once_in_the_order_of_the_file()
    {
        string[] lines = Refusal("tick_s = 9\n[leader]\nspeed = 'fast'\n[[follower]]\ntau_s = 1\n[network]\nloss = 2\nlag = 1").Split('\n');

        CollectionAssert.AreEqual(new[] { "1", "3", "4", "7", "8" }, lines.Select(line => line.Split(':')[1]).ToArray());
    }

    [TestMethod]
    public void A_later_format_is_refused_without_judging_its_keys() =>
        Assert.AreEqual("convoy.toml:1: format = 2 is newer than this platoon, which reads format 1. Update platoon.", Refusal("format = 2\nwarp = 9"));

    [TestMethod]
    public void An_empty_file_is_told_what_it_needs()
    {
        string message = Refusal("");

        Assert.Contains("the leader has no speed", message);
        Assert.Contains("there is no follower", message);
    }

    [TestMethod]
    public void Endless_nesting_is_refused_and_does_not_overflow_the_stack() =>
        Assert.Contains("not valid TOML", Refusal("seed = " + new string('[', 100_000)));

    [TestMethod]
    public void A_misspelt_built_in_name_gets_a_suggestion() =>
        Assert.Contains("Did you mean \"stop-and-go\"?", Assert.ThrowsExactly<InputException>(() => ScenarioLoader.Load("stop_n_go")).Message);
}
