using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Nodes;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Tests.Safety;

/// <summary>A run of scale cars with every sample kept. Unless changed: a leader and five 1:10 cars at 1.5 m/s from 4 s on, on a lossy radio.</summary>
internal sealed class Outing : IRunObserver
{
    private const string Usual = """
        duration_s = 30
        [platoon]
        model = "scale-car"
        topology = "PLF"
        gap_m = 0.8
        feedforward = true
        [leader]
        speed = [[0, 0], [1, 0], [4, 1.5]]
        [network]
        delay_s = 0.02
        jitter_s = 0.01
        loss = 0.2
        [[follower]]
        count = 5
        """;

    private readonly List<(double TimeS, CarSample[] Cars)> _samples = [];

    public Outing(Scenario scenario, Func<int, INodePort>? connect = null)
    {
        var recorder = new SummaryRecorder(scenario);
        Simulation = new Simulation(scenario, connect);
        Simulation.Run([recorder, this]);
        Summary = recorder.Finish();
    }

    public Simulation Simulation { get; }

    public RunSummary Summary { get; }

    public CarSample[] Last => _samples[^1].Cars;

    public static Scenario Describe(params string[] overrides) => ScenarioLoader.Parse(Usual, nameof(Outing), overrides);

    /// <summary>Runs it, and fails on contact.</summary>
    public static Outing Of(params string[] overrides) => new Outing(Describe(overrides)).WithoutContact();

    public static string[] Fault(string kind, int? vehicle, double atS, double? untilS = null, double? value = null) =>
    [
        .. new (string Key, object? Value)[] { ("kind", kind), ("vehicle", vehicle), ("at_s", atS), ("until_s", untilS), ("value", value) }
            .Where(setting => setting.Value is not null).Select(setting => $"fault.1.{setting.Key}={setting.Value}"),
    ];

    public Outing WithoutContact()
    {
        Assert.IsNull(Summary.FirstContact, $"Contact: {Summary.FirstContact}");
        return this;
    }

    public void Observe(double timeS, ReadOnlySpan<CarSample> cars) => _samples.Add((timeS, cars.ToArray()));

    public CarSample At(double timeS, int car) => Between(timeS, double.MaxValue, car).First();

    public IEnumerable<CarSample> Between(double fromS, double toS, int car) =>
        _samples.Where(sample => sample.TimeS >= fromS && sample.TimeS <= toS).Select(sample => sample.Cars[car]);

    public Cause[] Causes(int car) => [.. Summary.ModeChanges.Where(change => change.Vehicle == car).Select(change => change.Cause)];

    public void AssertEndsInFormation(double toleranceM = 0.04)
    {
        foreach (CarSample car in Last)
        {
            Assert.AreEqual(Mode.Cooperative, car.Mode);
            Assert.AreEqual(0, car.GapErrorM, toleranceM);
        }
    }
}
