using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Model.Scenarios.Tracks;

namespace PlatoonNode.Sim.Engine;

/// <summary>
/// The standing objects on the road. Each is in the way of every car whose front bumper was behind it when it appeared, which on a track
/// is every car.
/// </summary>
internal sealed class Obstacles(Track? track)
{
    /// <summary>By the fault's place in the schedule: the nearest of its objects for each car.</summary>
    private readonly Dictionary<int, double[]> _placesM = [];

    /// <summary>Tells the cars of a fault that is active. Its objects stay where the first call put them.</summary>
    public void Show(int index, FaultSpec fault, double timeS, SimulatedCar[] cars)
    {
        if (!_placesM.TryGetValue(index, out double[]? placesM))
        {
            placesM = _placesM[index] = Place(
                fault, Array.ConvertAll(cars, car => car.Vehicle.ExpectedPositionM(Units.ToUs(timeS)) + (car.PositionM - car.Vehicle.PositionM)));
        }

        foreach (SimulatedCar car in cars)
        {
            car.ObstacleM = Math.Min(car.ObstacleM, placesM[car.Id]);
        }
    }

    private double[] Place(FaultSpec fault, double[] bumpersM)
    {
        double[] objectsM =
            [.. (fault.Vehicle is { } id ? [bumpersM[id]] : bumpersM).Select(bumperM => bumperM + fault.Size).Order(), double.PositiveInfinity];
        return Array.ConvertAll(bumpersM, bumperM => track is null
            ? objectsM[Array.BinarySearch(objectsM, bumperM) is var at && at >= 0 ? at : ~at]
            : bumperM + objectsM[..^1].Min(objectM => track.WithinLap(objectM - bumperM)));
    }
}
