using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Hardware.Provisioning;

namespace PlatoonNode.Firmware.Tests.TickBudget;

[TestClass]
public sealed class WholeTickTests
{
    /// <summary>Rewriting and compiling the firmware takes longer than a drive. So the rows share one copy, and take turns with its counters.</summary>
    private static readonly Lazy<Func<string, int, string, double>> Measure = new(Prepare);

    /// <summary>The limits are for the followers, on <see cref="MeteredFloor.Image"/>. The budget is 17 ms, and 10 on the S3.</summary>
    /// <remarks>
    /// The rows with a higher limit send a beacon in every tick or run a costlier law, and miss that budget.
    /// They only keep their cost from growing unseen.
    /// </remarks>
    [TestMethod]
    [DataRow("TPLF", 20, "", 17.0)]
    [DataRow("TPLF", 20, "bunched", 17.0)]
    [DataRow("PLF", 20, "staggered", 17.0)]
    [DataRow("PF", 20, "", 17.0)]
    [DataRow("PLF", 20, "law=path network.beacon_period_s=0.04", 17.0)]
    [DataRow("TPLF", 20, "feedforward=command", 17.8)]
    [DataRow("PF", 20, "feedforward=command", 17.8)]
    [DataRow("PF", 20, "law=ploeg", 17.8)]
    [DataRow("PF", 20, "law=acc", 17.8)]
    [DataRow("TPLF", 20, "feedforward=command platoon.headway_s=0", 18.5)]
    [DataRow("PLF", 20, "law=path", 19.5)]
    [DataRow("PLF", 20, "", 18.5)]
    [DataRow("TPLF", 20, "every tick", 20.5)]
    [DataRow("PLF", 20, "lapping", 12 / 0.58, DisplayName = "On a track, a PLF follower has 12 ms on the S3")]
    [DataRow("PF", 20, "lapping", 12 / 0.58)]
    [DataRow("TPLF", 20, "lapping", 12 / 0.58)]
    [DataRow("TPLF", 50, "broadcast and motor log", 24.0)]
    public void The_worst_driving_tick_is_within_its_limit_and_its_estimate(string topology, int tickMs, string variant, double limitMs)
    {
        lock (Measure)
        {
            Assert.IsInRange(10, limitMs, Measure.Value(topology, tickMs, variant));
        }
    }

    private static Func<string, int, string, double> Prepare()
    {
        CountingAssembly counting = CountingFirmware.Load();
        var measure = counting.Bind(Inside.Measure);
        return (topology, tickMs, variant) => measure(counting.MethodNames, counting.Instructions, counting.Calls, topology, tickMs, variant);
    }

    private static class Inside
    {
        public static double Measure(string[] names, int[] instructions, int[] calls, string topology, int tickMs, string variant)
        {
            bool broadcast = variant == "broadcast and motor log";
            string[] keys = variant switch { "staggered" => ["network.beacon_period_s=0.04"], "every tick" => ["network.beacon_period_s=0.02"], _ => [] };
            keys = variant.Contains('=', StringComparison.Ordinal) ? $"platoon.{variant}".Split(' ') : keys;
            bool laps = variant == "lapping";
            keys = laps ? ["track.straight_m=4", "track.radius_m=1.5"] : keys;
            bool bunched = variant == "bunched";
            var platoon = new Provisioned(6, topology, broadcast, logsMotor: broadcast,
                overrides: [$"tick_s=0.0{tickMs}", "platoon.headway_s=0.2", "platoon.k_s=0.1", "platoon.boundary_layer_mps=0.1", .. keys]);
            var floor = new MeteredFloor(new MethodCounts(names, instructions, calls), platoon, burstUs: bunched ? 100_000 : 1);
            CountedTick[] driving = floor.Drive();
            CountedTick alarm = floor.Stop().MaxBy(tick => tick.Ms)!;
            List<string> over = [];
            foreach (IGrouping<int, CountedTick> car in driving.GroupBy(tick => tick.Car).OrderBy(car => car.Key))
            {
                CountedTick[] sorted = [.. car.OrderBy(tick => tick.Ms)];
                double estimateMs = TickEstimate.Of(platoon.Configs[car.Key], MeteredFloor.Image).Ms;
                string line = $"{topology} car {car.Key}: median {sorted[sorted.Length / 2].Ms:F1} ms, estimate {estimateMs:F1}, worst {sorted[^1]}";
                int[] counts = [.. car.Select(tick => tick.Work[Work.Instruction]).Order()];
                Console.WriteLine($"{line}; IL median {counts[counts.Length / 2]}, mean {counts.Average():F0}, most {counts[^1]}");
                over.AddRange(Bounded(car.Key) && sorted[^1].Ms > estimateMs ? [line] : []);
            }

            Console.WriteLine($"In the emergency stop: {alarm}");
            Assert.IsEmpty(over, string.Join('\n', over));
            Assert.IsLessThan(1.5 * tickMs, alarm.Ms, "The tick after an alarm would be dropped.");
            CountedTick worst = driving.Where(tick => tick.Car != 0 && Bounded(tick.Car)).MaxBy(tick => tick.Ms)!;
            if (UdpIntake.Staggers(platoon.Configs[^1]) && !laps && !variant.StartsWith("feedforward", StringComparison.Ordinal))
            {
                Assert.IsLessThanOrEqualTo(10, worst.Work.Ms("ESP32_S3_QUAD"));
            }

            return worst.Ms;

            // Only a car that staggers its work limits what it reads of a bunch.
            bool Bounded(int car) => !bunched || UdpIntake.Staggers(platoon.Configs[car]);
        }
    }
}
