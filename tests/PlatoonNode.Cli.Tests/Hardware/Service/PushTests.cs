using System.Reflection;
using System.Text;
using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Service;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Hardware.Tests.Service;

[TestClass]
public sealed class PushTests
{
    private readonly FloorRig _rig = new("platoon.topology=PF");

    [TestMethod]
    public void A_new_gap_and_graph_reach_every_car_over_a_lossy_radio_without_the_key_and_are_driven()
    {
        ProvisionedCars next = Retuned("platoon.gap_m=1.1");
        var random = new Random(1);
        _rig.Air = (_, _, _, datagram) =>
        {
            Assert.AreEqual(-1, datagram.AsSpan().IndexOf(next.Configs[0].Key));
            return random.Next(10) >= 3;
        };

        Assert.IsTrue(Push(next).All(car => car.Succeeded));

        _rig.Air = (_, _, _, _) => true;
        _rig.StartStation(next);
        _rig.UnderWay().Run(5);
        Assert.AreEqual(1.1, _rig.TrueGapM(2), 0.05);
        Assert.AreEqual(2, _rig.Now.Cars[2].Heard, "It now listens to the leader too, and the leader sends to it.");
        Assert.IsTrue(_rig.Recorded.Any(line => line.Board is { Car: 2, Pushed: true }));
    }

    [TestMethod]
    public void Another_built_in_law_is_pushed_and_driven()
    {
        ProvisionedCars next = Retuned("platoon.law=ploeg", "platoon.ploeg_kp=2", "platoon.ploeg_kd=3", "platoon.headway_s=0.3", "platoon.gap_m=0.7");

        Assert.IsTrue(Push(next).All(car => car.Succeeded));

        _rig.StartStation(next);
        _rig.UnderWay().Run(5);
        Assert.AreEqual(LawKind.Ploeg, next.Configs[2].Law);
        Assert.AreEqual(0.7 + (0.3 * _rig.Vehicles[2].Vehicle.SpeedMps), _rig.TrueGapM(2), 0.05);
    }

    [TestMethod]
    public void A_car_that_missed_a_push_is_named_and_keeps_all_from_arming_until_the_push_is_repeated()
    {
        ProvisionedCars next = Retuned("platoon.topology=PF", "platoon.gap_m=0.9");
        _rig.SwitchOff(1);
        CarPush[] first = Push(next);
        Assert.AreSequenceEqual([true, false, true], first.Select(car => car.Succeeded));
        Assert.StartsWith("nothing has come from it", first[1].Outcome);

        _rig.Boot(1);
        AssertArmingRefused(next, "Car 1: the settings are not those in the provisioned folder, so run `platoon push`.");

        Assert.AreSequenceEqual([true, false, true], Push(next).Select(car => car.Outcome.Contains("already")));
        _rig.StartStation(next);
        _rig.UnderWay();
    }

    [TestMethod]
    public void The_fingerprint_covers_every_number_and_flag_of_the_configuration()
    {
        NodeConfig config = Retuned(FloorRig.Oval).Configs[2];
        FieldInfo[] fields = [.. typeof(NodeConfig).GetFields(BindingFlags.Public | BindingFlags.Instance)
            .Where(field => field.FieldType == typeof(int) || field.FieldType == typeof(bool))];
        Assert.IsGreaterThan(40, fields.Length);

        // A board refuses any other value of these three that is so near.
        foreach (FieldInfo field in fields.ExceptBy([nameof(config.Id), nameof(config.TickUs), nameof(config.SharedClock)], field => field.Name))
        {
            NodeConfig other = config.Copy();
            object[] near = field.GetValue(config) is int number ? [number + 1, number - 1] : [true, false];
            Assert.IsTrue(
                near.Any(value =>
                {
                    field.SetValue(other, value);
                    return ConfigFile.Validate(other) == "" && ProvisionedCars.FingerprintOf(other) != ProvisionedCars.FingerprintOf(config);
                }),
                field.Name);
        }
    }

    [TestMethod]
    public void An_armed_car_takes_no_push_then_or_later()
    {
        _rig.UnderWay();
        Assert.IsTrue(Push(Retuned("platoon.gap_m=1.1")).All(car => car.Outcome.StartsWith("it listens only while it is disarmed", StringComparison.Ordinal)));

        _rig.StartStation();
        _rig.Type("release");
        _rig.Run(3);
        _rig.UnderWay();
    }

    [TestMethod]
    public void A_car_with_another_key_is_named()
    {
        _rig.Boot(2, _rig.WithKey(2));
        Assert.StartsWith("it has another key", Push(Retuned("platoon.gap_m=1.1"))[2].Outcome);
    }

    [TestMethod]
    public void A_board_with_older_firmware_is_named_and_refused_by_drive_and_push()
    {
        const string FlashIt = "it runs older firmware, so run `platoon flash`";
        _rig.MakeOld(2);

        AssertArmingRefused(_rig.Provisioned, $"Car 2: {FlashIt}.");
        Assert.AreEqual(FlashIt, Push(Retuned("platoon.gap_m=0.9"))[2].Outcome);
    }

    [TestMethod]
    public void A_halted_cars_reason_is_printed_shown_and_recorded_as_plain_text()
    {
        byte[] status = new byte[StatusReport.HaltReasonAt];
        (status[0], status[1], status[StatusReport.CarAt], status[StatusReport.ResetAt]) = (StatusReport.Magic, StatusReport.Version, 2, 2);
        _rig.SwitchOff(2);
        _rig.Deliver(FloorRig.Plan.StationAddress, FloorRig.Plan.StationHealthPort, [.. status, .. Encoding.ASCII.GetBytes("no sensor\u001b[2J.")]);
        _rig.Run(1);

        Assert.Contains("Car 2 has halted: no sensor", _rig.Log);
        Assert.DoesNotContain("\u001b", _rig.Log);
        Assert.MatchesRegex("unexpected  It has halted: no sensor", _rig.Type("status"));
        Assert.IsTrue(_rig.Recorded.Any(line => line.Board is { Car: 2, Halted: not null }));
    }

    private ProvisionedCars Retuned(params string[] overrides) => _rig.Provisioned.Retuned(ScenarioLoader.Parse(FloorRig.Text, "floor.toml", overrides));

    private CarPush[] Push(ProvisionedCars cars) => CarPush.Run(_rig.OpenService(cars), [0, 1, 2], waitS: 5, _ => { }, CancellationToken.None);

    private void AssertArmingRefused(ProvisionedCars folder, string reason)
    {
        _rig.StartStation(folder);
        _rig.Type("arm");
        _rig.Run(6);
        Assert.Contains($"Arming refused.\n{reason}", _rig.Log);
        Assert.IsTrue(_rig.Causes.All(cause => cause == Cause.NotArmed));
    }
}
