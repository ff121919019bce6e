using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Tracks;
using PlatoonNode.Sim.Vehicles;

namespace PlatoonNode.Hardware.Floor;

/// <summary>A virtual car's view of its track. The car ahead is in another process, and is taken to be exactly on the line.</summary>
internal sealed class FloorLap
{
    private readonly Circuit _walls;
    private readonly CarSpec _ahead;
    private readonly IdealRun _aheadRun;

    public FloorLap(Scenario scenario, Track track, int id, Vehicle vehicle)
    {
        Chassis = new Chassis(track, scenario.Cars[id], vehicle, scenario.Seed);
        Chassis.AdvanceTo(0);
        Eyes = new LineSensor(track, scenario.Cars[id], Chassis, scenario.Seed);
        _walls = new Circuit(track);
        _ahead = id == 0 ? scenario.Cars[^1] : scenario.Cars[id - 1];
        _aheadRun = new IdealRun(track, _ahead.ScaleCar!.Steering.NoseM(_ahead.LengthM));
    }

    public Chassis Chassis { get; }

    public LineSensor Eyes { get; }

    /// <summary>The nearest thing in the range sensor's cone, with the rear bumper of the car ahead at that position.</summary>
    public (double RangeM, double OpeningMps) Look(double rearM, double aheadMps)
    {
        var wall = _walls.Look(Chassis, obstacleM: double.PositiveInfinity);
        double carM = Chassis.View.RangeM(new Outline(_aheadRun.At(rearM + _ahead.LengthM), _ahead.LengthM, _ahead.ScaleCar!.Steering.WidthM));
        return carM < wall.RangeM ? (carM, aheadMps - Chassis.SpeedMps) : wall;
    }
}
