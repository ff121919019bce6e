using System.Text.Json;
using CsCheck;
using PlatoonNode.Cli.Commands;
using PlatoonNode.Core.Bench;
using PlatoonNode.Hardware.Bench;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Hardware.Tests.Bench;

[TestClass]
public sealed class RealTimeTests
{
    private const int TickUs = 20_000;

    [TestMethod]
    public async Task A_pause_on_the_link_fails_the_timing_and_leaves_the_trace_as_it_was()
    {
        using Workbench smooth = new(Workbench.ScaleCars), paused = new(Workbench.ScaleCars);
        bool hasPaused = false;
        using FakeBoard steady = new((_, reply) => reply), stalling = new((board, reply) =>
        {
            if (board.ArmedRequests == 10 && !hasPaused)
            {
                hasPaused = true;
                Thread.Sleep(500);
            }

            return reply;
        });

        var runs = await Task.WhenAll(
            smooth.BenchAsync("--node", $"2={steady.Port}", "--real-time", "--no-report"),
            paused.BenchAsync("--node", $"2={stalling.Port}", "--real-time", "--no-report", "--log", paused.PathTo("nodes.log")));

        JsonElement node = paused.Json("bench/timing.json").GetProperty("nodes")[0];
        Assert.AreEqual(ExitStatus.BadVerdict, runs[1].Status);
        Assert.Contains("Car 2 did not keep its tick", runs[1].Output);
        Assert.IsFalse(node.GetProperty("ok").GetBoolean());
        Assert.IsGreaterThanOrEqualTo(499_000, node.GetProperty("round_trip_us").GetProperty("max").GetInt32());
        Assert.IsGreaterThan(0, node.GetProperty("work_us").GetProperty("max").GetInt32());

        // Two seconds, less half a second of reboot.
        Assert.IsInRange(73, 76, node.GetProperty("ticks").GetInt32());
        Assert.AreEqual(File.ReadAllText(smooth.PathTo("bench/trace.csv")), File.ReadAllText(paused.PathTo("bench/trace.csv")));
        Assert.AreEqual(ExitStatus.Good, (await Platoon.RunAsync("replay", paused.PathTo("nodes.log"))).Status);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public async Task Outputs_take_effect_as_many_ticks_later_as_the_latency(int latency)
    {
        using var bench = new Workbench(Workbench.Linear.Replace("duration_s = 2", "duration_s = 0.2"));
        using var board = new FakeBoard((_, reply) => reply);

        await bench.BenchAsync("--node", $"3={board.Port}", "--real-time", "--latency", $"{latency}", "--no-report", "--log", bench.PathTo("nodes.log"));

        using var log = new LogReader(bench.PathTo("nodes.log"));
        LogRecord[] records = [.. log.Records()];
        var commandAt = records.OfType<TickRecord>().Where(tick => tick.Car == 3).ToDictionary(tick => tick.Readings.ClockUs, tick => tick.Outputs.CommandQ16);
        SampleRecord[] samples = [.. records.OfType<SampleRecord>()];
        Assert.IsGreaterThan(5, samples.DistinctBy(sample => sample.Cars[3].CommandMps2).Count());
        foreach (SampleRecord sample in samples)
        {
            Assert.AreEqual(Units.FromQ16(commandAt[Units.ToUs(sample.TimeS) - (latency * TickUs)]), sample.Cars[3].CommandMps2);
        }
    }

    [TestMethod]
    public async Task A_later_run_in_the_same_folder_removes_the_old_timing()
    {
        using var bench = new Workbench(Workbench.Linear.Replace("duration_s = 2", "duration_s = 0.1"));
        using var board = new FakeBoard((_, reply) => reply);

        await bench.BenchAsync("--node", $"3={board.Port}", "--real-time", "--no-report");
        Assert.IsTrue(File.Exists(bench.PathTo("bench/timing.json")));
        await bench.BenchAsync("--node", $"3={board.Port}", "--no-report");
        Assert.IsFalse(File.Exists(bench.PathTo("bench/timing.json")));
    }

    [TestMethod]
    [DataRow(0, 19_000, 1_000, 0, null)]
    [DataRow(1, 19_001, 1_000, 1, "1 of 200 ticks overran")]
    [DataRow(2, 4_000, 5_100, 0, null)]
    [DataRow(3, 4_000, 5_100, 0, "its p99 lateness of 5.1 ms is over a quarter of the tick")]
    [DataRow(2, 4_000, 0, 1, null)]
    [DataRow(3, 4_000, 0, 1, "the inputs missed 3 of 203 deadlines")]
    public void The_verdict_turns_at_each_limit(int oddTicks, int workUs, int lateUs, int skipped, string problem)
    {
        var timing = new TickTiming(TickUs) { Measuring = true };

        // The board's clock wraps on the way.
        int deadlineUs = int.MaxValue - (20 * TickUs);
        for (int tick = 0; tick < 200; tick++)
        {
            bool odd = tick >= 20 && tick < 20 + Math.Max(1, oddTicks);
            timing.Take(odd ? Tick(deadlineUs, lateUs, workUs) : Tick(deadlineUs, 100, 4_000));
            deadlineUs += TickUs * (odd ? 1 + skipped : 1);
        }

        Assert.HasCount(problem is null ? 0 : 1, timing.Problems);
        Assert.StartsWith(problem ?? "", timing.Problems.FirstOrDefault(""));
        Assert.AreEqual(1_500, timing.RoundTrip.MaxUs);
    }

    [TestMethod]
    public void The_ticks_of_a_stall_fault_are_not_missed_deadlines()
    {
        var timing = new TickTiming(TickUs) { Measuring = true };
        timing.Take(Tick(0, 100, 4_000));
        timing.Take(Tick(12 * TickUs, 100, 4_000), stalledTicks: 10);

        Assert.AreEqual(1, timing.Missed);
    }

    [TestMethod]
    public void Measuring_nothing_is_a_bad_verdict() => Assert.AreEqual("no tick was measured", new TickTiming(TickUs).Problems.Single());

    [TestMethod]
    public void A_percentile_is_never_low_and_at_most_one_per_cent_high() => Seeded.Each(Seeded.Decades(0, 7).Array[1, 300], 50, values =>
    {
        var histogram = new Histogram();
        long[] sorted = [.. values.Select(value => (long)value).Order()];
        Array.ForEach(sorted, histogram.Add);

        foreach (int percent in (int[])[50, 90, 99, 100])
        {
            long exact = sorted[(((sorted.Length * percent) + 99) / 100) - 1];
            Assert.IsInRange(exact, (long)(exact * 1.01), histogram.PercentileUs(percent));
        }
    });

    private static Exchange Tick(int deadlineUs, int lateUs, int workUs)
    {
        const int HeldUs = 18_500;
        long spans = Frame.Bits(TickSpan.Late, lateUs) | Frame.Bits(TickSpan.Work, workUs) | Frame.Bits(TickSpan.Held, HeldUs);
        byte[] reply = [.. new byte[Frame.StartAt], .. BitConverter.GetBytes(deadlineUs + lateUs), .. BitConverter.GetBytes(spans)];
        return new Exchange(FrameKind.Tick, [], reply, TimeSpan.FromMicroseconds(TickUs));
    }
}
