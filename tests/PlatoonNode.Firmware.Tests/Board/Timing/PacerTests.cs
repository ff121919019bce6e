using CsCheck;
using PlatoonNode.Board.Loop;
using PlatoonNode.Board.Tests.Fakes;

namespace PlatoonNode.Board.Tests.Timing;

[TestClass]
public sealed class PacerTests
{
    [TestMethod]
    public void Work_under_a_period_never_moves_a_deadline() => Seeded.Each(Gen.Int[0, 19_999 - FakeClock.SleepLagUs].Array[200], 20, workUs =>
    {
        (long[] startsUs, LoopHealth health) = Run(workUs);
        CollectionAssert.AreEqual(Enumerable.Range(1, 200).Select(tick => tick * 20_000L).ToArray(), startsUs);
        Assert.AreEqual((200, 0, 0, workUs.Max()), (health.Ticks, health.Overruns, health.WorstLateUs, health.WorstWorkUs));
    });

    [TestMethod]
    public void Work_that_ends_just_before_an_edge_of_the_scheduler_does_not_make_the_next_tick_late() =>
        CollectionAssert.AreEqual(new long[] { 20_000, 40_000 }, Run([10_000 - (FakeClock.SleepLagUs / 2), 0]).StartsUs);

    [TestMethod]
    [DataRow(20_000, 40_000, 60_000, 0)]
    [DataRow(27_000, 47_000, 60_000, 7_000)]
    [DataRow(31_000, 60_000, 80_000, 0)]
    [DataRow(45_000, 65_000, 80_000, 5_000)]
    [DataRow(1_013_000, 1_040_000, 1_060_000, 0)]
    public void An_overrun_is_counted_and_skipped_past_but_never_caught_up(int workUs, long secondUs, long thirdUs, int lateUs)
    {
        (long[] startsUs, LoopHealth health) = Run([workUs, 1000, 1000]);
        CollectionAssert.AreEqual(new[] { 20_000, secondUs, thirdUs }, startsUs);
        Assert.AreEqual((1, lateUs, 0), (health.Overruns, health.WorstLateUs, health.LateUs));
    }

    [TestMethod]
    public void Whatever_the_work_ticks_start_at_least_half_a_period_apart() => Seeded.Each(Gen.Int[0, 70_000].Array[200], 20, workUs =>
    {
        long[] startsUs = Run(workUs).StartsUs;
        Assert.IsGreaterThanOrEqualTo(10_000, startsUs.Zip(startsUs[1..], (first, next) => next - first).Min());
    });

    [TestMethod]
    public void A_health_report_reads_back_and_another_version_changes_nothing()
    {
        LoopHealth sent = Run([27_000, 3000]).Health;
        sent.SendFailures = 9;
        byte[] report = new byte[LoopHealth.ReportSize];
        sent.WriteReport(report, 5);

        var read = new LoopHealth();
        Assert.AreEqual(5, read.ReadReport(report, report.Length));
        Assert.AreEqual(
            (2, 1, 3000, 27_000, 7000, 7000, 9), (read.Ticks, read.Overruns, read.WorkUs, read.WorstWorkUs, read.LateUs, read.WorstLateUs, read.SendFailures));

        Assert.AreEqual(-1, read.ReadReport(report, report.Length - 1));
        report[1]++;
        report[4]++;
        Assert.AreEqual((-1, 2), (read.ReadReport(report, report.Length), read.Ticks));
    }

    private static (long[] StartsUs, LoopHealth Health) Run(int[] workUs)
    {
        var clock = new FakeClock { TrueUs = 3_400 };
        var pacer = new Pacer(clock, 20);
        long[] startsUs = new long[workUs.Length];
        for (int tick = 0; tick < workUs.Length; tick++)
        {
            pacer.BeginTick();
            startsUs[tick] = clock.TrueUs;
            clock.TrueUs += workUs[tick];
            pacer.EndTick();
        }

        return (startsUs, pacer.Health);
    }
}
