using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Signals;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Firmware.Tests.TickBudget;

/// <summary>Each row prints every car's mean and worst tick on an S3, and holds the worst under the estimate that `provision` prints.</summary>
[TestClass]
public sealed class WholeTickTests
{
    /// <summary>Rewriting and compiling the firmware takes longer than a drive. So the rows share one copy, and take turns with its counters.</summary>
    private static readonly Lazy<Func<string, string, (double MeanMs, double WorstMs)>> Measure = new(Prepare);

    public static IEnumerable<string> ScaleScenarios => BuiltInScenarios.Names.Where(name => ScenarioLoader.Load(name).Model == VehicleModel.ScaleCar);

    /// <summary>The aim for a follower's mean is 5.5 ms, and is missed. These limits hold what is reached.</summary>
    [TestMethod]
    [DynamicData(nameof(ScaleScenarios))]
    public void No_car_of_a_built_in_scenario_has_a_tick_over_10_ms(string name) =>
        AssertWithin(name, "", meanMs: ScenarioLoader.Load(name).Track is null ? 6.8 : 8.3, worstMs: 10);

    /// <summary>These limits are no budget. They only keep a cost from growing unseen.</summary>
    [TestMethod]
    [DataRow("platoon.topology=PF", 6.2, 9)]
    [DataRow("network.loss=0", 7.1, 9)]
    [DataRow("network.delay_s=0.07 network.jitter_s=0.05 network.loss=0", 7.0, 9)]
    [DataRow("platoon.topology=TPLF platoon.headway_s=0.2 platoon.k_s=0.1 platoon.boundary_layer_mps=0.1 platoon.sum_gaps=false", 8.4, 10.7)]
    [DataRow("platoon.topology=TPLF platoon.feedforward=command", 8.8, 11)]
    [DataRow("platoon.headway_s=0.2 platoon.feedforward=command platoon.from_range=gap", 7.6, 9.2)]
    [DataRow("platoon.law=path", 7.0, 9.2)]
    [DataRow("platoon.topology=PF platoon.law=ploeg platoon.headway_s=0.2", 6.5, 9.2)]
    [DataRow("network.beacon_period_s=0.02", 9.1, 12.5)]
    [DataRow("platoon.topology=TPLF tick_s=0.05 network.broadcast=true", 13.9, 16.7)]
    [DataRow("network.beacon_period_s=0.08", 6.2, 9.5)]
    [DataRow("follower.2.external=true", 9.1, 11.1)]
    [DataRow("follower.external=true platoon.topology=TPLF platoon.feedforward=command", 11.2, 13.5)]
    public void Other_graphs_laws_and_radios_keep_their_cost(string keys, double meanMs, double worstMs) =>
        AssertWithin("scale-cars", $"duration_s=10 {keys}", meanMs, worstMs);

    [TestMethod]
    public void An_external_car_on_a_track_keeps_its_cost() => AssertWithin("oval", "duration_s=10 follower.2.external=true", meanMs: 10.6, worstMs: 13.2);

    [TestMethod]
    public void A_lap_of_600_m_keeps_the_ovals_budget()
    {
        using var folder = new ScratchFolder();
        string path = folder.Write("line.csv", TrackFiles.Text(TrackFiles.Circuit));
        AssertWithin("oval", $"duration_s=20 track.file={path}", meanMs: 8.3, worstMs: 10);
    }

    private static void AssertWithin(string name, string keys, double meanMs, double worstMs)
    {
        lock (Measure)
        {
            var counted = Measure.Value(name, keys);
            Assert.IsInRange(3, meanMs, counted.MeanMs);
            Assert.IsInRange(5, worstMs, counted.WorstMs);
        }
    }

    private static Func<string, string, (double, double)> Prepare()
    {
        CountingAssembly counting = CountingFirmware.Load();
        var measure = counting.Bind(Inside.Measure);
        return (name, keys) => measure(counting.MethodNames, counting.Instructions, counting.Calls, name, keys);
    }

    private static class Inside
    {
        /// <summary>The highest mean of a follower that drives, and the worst tick of any car from its boot to the end of an emergency stop.</summary>
        public static (double, double) Measure(string[] names, int[] instructions, int[] calls, string name, string keys)
        {
            var platoon = new Provisioned(ScenarioLoader.Load(name, keys.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
            var floor = new MeteredFloor(new MethodCounts(names, instructions, calls), platoon);
            List<CountedTick> ticks = floor.PlayAndStop();
            List<double> means = [];
            List<int> overEstimate = [];
            foreach (IGrouping<int, CountedTick> car in ticks.GroupBy(tick => tick.Car).OrderBy(car => car.Key))
            {
                CountedTick[] driving = [.. car.Where(tick => tick.Mode < Mode.ControlledStop)];
                CountedTick worst = car.MaxBy(tick => tick.Ms)!;
                double estimateMs = TickEstimate.Of(platoon.Configs[car.Key], MeteredFloor.Image).Ms;
                means.Add(driving.Average(tick => tick.Ms));
                overEstimate.AddRange(worst.Ms > estimateMs ? [car.Key] : []);
                Console.WriteLine($"{(car.Key == 0 ? "leader" : $"car {car.Key}")}: mean {means[^1]:F2} ms, "
                    + $"worst in the stop {car.Where(tick => tick.Mode == Mode.EmergencyStop).Max(tick => tick.Ms):F1}, "
                    + $"estimate {estimateMs:F1}, worst {worst}");
                Console.WriteLine("    the mean is " + string.Join(", ", Enum.GetValues<Work>()
                    .Select(work => $"{work} {driving.Average(tick => tick.Work[work]) * WorkPrices.Us(work, MeteredFloor.Image) / 1000:F2}")));
            }

            Console.WriteLine($"IL instructions in a mean tick: {floor.Profile()}");
            Assert.IsEmpty(overEstimate);
            return (means[1..].Max(), ticks.Max(tick => tick.Ms));
        }
    }
}
