namespace PlatoonNode.Sim.Results;

/// <summary>A car's control effort, its comfort, and how much it amplifies a disturbance. A figure that is unknown is NaN.</summary>
/// <param name="Amplification">‖a_i‖₂ / ‖a_(i−1)‖₂ over the run: the L2 gain in acceleration from the car ahead.</param>
/// <param name="LeaderAmplification">‖a_i‖₂ / ‖a_0‖₂.</param>
internal sealed record RideFigures(double RmsCommandMps2, double PeakJerkMps3, double Amplification, double LeaderAmplification)
{
    /// <summary>Each figure from the car in which it is largest. Max passes over a NaN unless all are.</summary>
    public static RideFigures Worst(IReadOnlyCollection<RideFigures> cars) => new(
        cars.Max(car => car.RmsCommandMps2), cars.Max(car => car.PeakJerkMps3),
        cars.Max(car => car.Amplification), cars.Max(car => car.LeaderAmplification));
}
