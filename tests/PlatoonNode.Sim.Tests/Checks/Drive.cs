using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Checks.Tests;

/// <summary>A scenario run through the firmware, whatever the check says of it, with every sample kept.</summary>
internal sealed class Drive : IRunObserver
{
    private readonly List<(double TimeS, CarSample[] Cars)> _ticks = [];

    public Drive(Scenario scenario)
    {
        var recorder = new SummaryRecorder(scenario);
        new Simulation(scenario).Run([recorder, this]);
        Summary = recorder.Finish();
    }

    public RunSummary Summary { get; }

    public CarSample[] Last => _ticks[^1].Cars;

    public static Drive Of(string builtIn, params string[] settings) => new(ScenarioLoader.Load(builtIn, settings));

    public IEnumerable<(double TimeS, CarSample Car)> Samples(int car, double fromS = 0, double untilS = double.PositiveInfinity) =>
        _ticks.Where(tick => tick.TimeS >= fromS && tick.TimeS < untilS).Select(tick => (tick.TimeS, tick.Cars[car]));

    /// <summary>The largest difference between a car's speed and the leader's.</summary>
    public double PeakSpeedErrorMps(int car, double fromS, double untilS = double.PositiveInfinity) =>
        Samples(car, fromS, untilS).Zip(Samples(0, fromS, untilS), (own, leader) => Math.Abs(own.Car.SpeedMps - leader.Car.SpeedMps)).Max();

    public void Observe(double timeS, ReadOnlySpan<CarSample> cars) => _ticks.Add((timeS, cars.ToArray()));
}
