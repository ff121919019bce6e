using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Vehicles;

/// <summary>What a car's <see cref="RangeOptics"/> read at each distance, before noise. It is a table, since a run asks for every sample.</summary>
internal sealed class RangeResponse
{
    private const int Steps = 96;

    /// <summary>The table covers this many times the reach. Further off, the card's echo is under a hundredth of what counts.</summary>
    private const double Span = 3.2;

    private readonly double[] _errorsM = new double[Steps + 1];
    private readonly double _stepsPerM;
    private readonly double _emptyRoadM;

    public RangeResponse(ScaleCarSpec car)
    {
        RangeOptics optics = car.Optics;
        var (_, emptyFloor, emptyFloorM) = optics.Echoes(double.PositiveInfinity);
        _emptyRoadM = emptyFloor >= 1 ? emptyFloorM : double.PositiveInfinity;
        _stepsPerM = Steps / (Span * car.RangeReachM);

        // A reach that was measured stands for a card that is so much brighter or darker.
        double brightness = 1 / optics.Echoes(car.RangeReachM).Card;
        for (int step = 1; step <= Steps; step++)
        {
            double cardM = step / _stepsPerM;
            bool counts = cardM <= car.RangeReachM || emptyFloor >= 1;
            _errorsM[step] = counts ? optics.ErrorM(cardM, brightness) : _errorsM[step - 1];
        }
    }

    /// <summary>A result beyond the reach is a clear road.</summary>
    public double RangeM(double gapM)
    {
        double at = gapM * _stepsPerM;
        if (at is not (>= 0 and < Steps))
        {
            return Math.Min(gapM, _emptyRoadM);
        }

        int step = (int)at;
        return gapM + double.Lerp(_errorsM[step], _errorsM[step + 1], at - step);
    }
}
