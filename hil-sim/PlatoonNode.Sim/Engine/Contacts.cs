using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Sim.Engine;

/// <summary>Which cars meet on a track. It goes by their samples alone, so it serves a simulation, a stored log and a drive alike.</summary>
internal sealed class Contacts(Scenario scenario, Track track)
{
    private readonly (double LengthM, double WidthM)[] _sizes = [.. scenario.Cars.Select(car => (car.LengthM, car.ScaleCar!.Steering.WidthM))];

    /// <summary>No corner is further from its car's nose than a length and half a width, so cars whose noses are this far apart cannot touch.</summary>
    private readonly double _apartM = scenario.Cars.Max(car => (2 * car.LengthM) + car.ScaleCar!.Steering.WidthM);

    /// <summary>Sets <see cref="CarSample.Touches"/> of every car that touches one ahead of it.</summary>
    public void Mark(Span<CarSample> cars)
    {
        for (int id = 0; id < cars.Length; id++)
        {
            cars[id].Touches |= TouchedBy(id, cars) is not null;
        }
    }

    /// <summary>A contact is that of the car behind, which has the shorter way along the line to the other.</summary>
    public int? TouchedBy(int id, ReadOnlySpan<CarSample> cars)
    {
        ref readonly CarSample car = ref cars[id];
        for (int other = 0; other < cars.Length; other++)
        {
            if (Math.Abs(cars[other].XM - car.XM) <= _apartM && Math.Abs(cars[other].YM - car.YM) <= _apartM && other != id
                && track.WithinLap(cars[other].PositionM - car.PositionM) <= track.LengthM / 2
                && OutlineOf(id, car).Touches(OutlineOf(other, cars[other])))
            {
                return other;
            }
        }

        return null;
    }

    /// <summary>From the leader's nose to the last car's tail. It is NaN while the place of a real car is not known.</summary>
    public double LeaderGapM(ReadOnlySpan<CarSample> cars) =>
        AreAllPlaced(cars) ? cars[^1].PositionM - _sizes[^1].LengthM + track.LengthM - cars[0].PositionM : double.NaN;

    /// <summary>A real car that does not drive has no line error, and its range sensor may look past the car ahead.</summary>
    public static bool AreAllPlaced(ReadOnlySpan<CarSample> cars)
    {
        foreach (ref readonly CarSample car in cars)
        {
            if (float.IsNaN(car.LineErrorM))
            {
                return false;
            }
        }

        return true;
    }

    private Outline OutlineOf(int id, in CarSample car) => new(new Pose(new Point(car.XM, car.YM), car.HeadingRad), _sizes[id].LengthM, _sizes[id].WidthM);
}
