using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Service;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Hardware.Tests.Driving;

[TestClass]
public sealed class LappingFloorTests
{
    private readonly FloorRig _rig = new(FloorRig.Oval);

    [TestMethod]
    public void The_virtual_floor_laps_and_the_recording_has_the_line_error()
    {
        _rig.UnderWay();
        for (int tenth = 0; tenth < 200; tenth++)
        {
            _rig.Run(0.1);
            Assert.IsLessThan(0.03, _rig.Vehicles.Max(car => Math.Abs(car.Chassis.LineErrorM)));
        }

        Assert.IsTrue(_rig.Causes.All(cause => cause == Cause.None), _rig.Log);
        Assert.IsGreaterThan(_rig.Scenario.Track.LengthM, _rig.Vehicles[2].PositionM);
        Assert.IsGreaterThan(0.7, _rig.LeastGapM);
        Assert.IsTrue(_rig.Recorded.Any(line => line.Beacon?.LineErrorM > 0) && _rig.Recorded.Any(line => line.Beacon?.LineErrorM < 0));
    }

    [TestMethod]
    public void A_leader_that_reboots_is_placed_by_car_1_and_the_station_says_so_if_that_car_is_lost_too()
    {
        _rig.UnderWay();
        _rig.Boot(0);
        _rig.Run(7);
        _rig.UnderWay();
        _rig.Run(15);

        Assert.IsTrue(_rig.Causes.All(cause => cause == Cause.None), _rig.Log);
        Assert.AreEqual(0, Math.IEEERemainder(_rig.Vehicles[0].Chassis.PositionM - _rig.Now.Cars[0].Sample.PositionM, _rig.Scenario.Track.LengthM), 0.5);

        _rig.Type("speed 0");
        _rig.Run(4);
        _rig.Boot(0);
        _rig.Boot(1);
        _rig.Run(3);
        _rig.Type("arm");
        _rig.Run(15);

        Assert.AreEqual(Cause.NotArmed, _rig.Causes[0]);
        Assert.Contains("The leader is placed only while car 1 sees it", _rig.Log);
    }

    [TestMethod]
    public void A_pushed_travel_reaches_the_servo_so_one_of_the_wrong_sign_loses_the_line()
    {
        ProvisionedCars next = _rig.Provisioned.Retuned(_rig.Scenario, (car, board) => board.SteeringTravelUs *= car == 0 ? -1 : 1);
        Assert.IsTrue(Push(next).All(car => car.Succeeded));

        _rig.StartStation(next);
        _rig.Type("arm", "speed 1");
        _rig.Run(8);

        Assert.AreEqual(Cause.LineLost, _rig.Causes[0], _rig.Log);
    }

    [TestMethod]
    public void A_map_that_is_too_long_for_one_packet_is_pushed_in_parts_over_a_lossy_radio()
    {
        ProvisionedCars next = _rig.Provisioned.Retuned(ScenarioLoader.Parse(FloorRig.Text, "floor.toml", FloorRig.Oval));
        foreach (NodeConfig config in next.Configs)
        {
            // The same map, with its first leg given again and again, and parameters that no law reads.
            config.LawParameters = new int[32];
            int spare = NodeConfig.MaxLapLegs - (config.LapLegs.Length / 2);
            config.LapLegs = [.. Enumerable.Repeat(config.LapLegs[..2], spare).SelectMany(leg => leg), .. config.LapLegs];
            Assert.IsGreaterThan(ServicePacket.MaxBody, KeylessSettings.Of(config, new Crc32Checksum()).Length);
        }

        var random = new Random(1);
        _rig.Air = (_, _, _, datagram) => datagram.Length <= ServicePacket.MaxSize && random.Next(10) >= 3;

        Assert.AreSequenceEqual(Enumerable.Repeat("it has restarted with the new settings", 3), Push(next).Select(car => car.Outcome));
    }

    [TestMethod]
    public void A_lap_of_600_m_is_pushed_and_driven()
    {
        using var folder = new ScratchFolder();
        var rig = new FloorRig($"track.file={folder.Write("line.csv", TrackFiles.Text(TrackFiles.Circuit))}");
        ProvisionedCars next = rig.Provisioned.Retuned(rig.Scenario, (_, board) => board.SteeringTravelUs += 1);
        Assert.IsTrue(CarPush.Run(rig.OpenService(next), [0, 1, 2], waitS: 5, _ => { }, CancellationToken.None).All(car => car.Succeeded));

        rig.StartStation(next);
        rig.Type("arm", "speed 1");
        rig.Run(40);

        Assert.IsTrue(rig.Causes.All(cause => cause == Cause.None), rig.Log);
        Assert.IsGreaterThan(30, rig.Vehicles[2].PositionM);
    }

    private CarPush[] Push(ProvisionedCars cars) => CarPush.Run(_rig.OpenService(cars), [0, 1, 2], waitS: 5, _ => { }, CancellationToken.None);
}
