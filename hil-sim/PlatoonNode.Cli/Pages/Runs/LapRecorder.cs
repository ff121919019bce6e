using PlatoonNode.Model.Scenarios.Tracks;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Cli.Pages.Runs;

/// <summary>
/// Keeps what the report draws on a track, in a fixed space: where the cars were at evenly spaced moments, and how far they strayed
/// at each place of the lap. When the moments are full, every other one is dropped.
/// </summary>
internal sealed class LapRecorder(Track track) : IRunObserver
{
    public const int Places = 360;

    private const int MostPoses = 1 << 16;

    private readonly Envelope[] _strayed = [.. Enumerable.Repeat(Envelope.Empty, Places)];
    private long _samples;
    private long _samplesPerMoment = 1;

    public Track Track => track;

    public List<(double TimeS, CarSample[] Cars)> Moments { get; private set; } = [];

    /// <summary>The least and greatest line error of any car, for each of the equal parts of a lap. A part that no car reached is empty.</summary>
    public IReadOnlyList<Envelope> Strayed => _strayed;

    public void Observe(double timeS, ReadOnlySpan<CarSample> cars)
    {
        foreach (ref readonly CarSample car in cars)
        {
            _strayed[Math.Clamp((int)(Places * track.WithinLap(car.PositionM) / track.LengthM), 0, Places - 1)].Add(car.LineErrorM);
        }

        if (_samples++ % _samplesPerMoment == 0)
        {
            Moments.Add((timeS, cars.ToArray()));
            if (Moments.Count * cars.Length > MostPoses)
            {
                Moments = [.. Moments.Where((_, i) => i % 2 == 0)];
                _samplesPerMoment *= 2;
            }
        }
    }
}
