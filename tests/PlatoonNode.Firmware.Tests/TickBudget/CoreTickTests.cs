using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Desktop;
using PlatoonNode.Sim.Nodes;

namespace PlatoonNode.Firmware.Tests.TickBudget;

[TestClass]
public sealed class CoreTickTests
{
    private const int Runs = 2;

    /// <summary>It also prints where the core's instructions go, which helps when <see cref="WholeTickTests"/> fails.</summary>
    [TestMethod]
    public void The_core_allocates_nothing_in_any_mode()
    {
        CountingAssembly counting = CountingFirmware.Load();
        var measure = counting.Bind(Inside.Measure);
        Assert.AreEqual(0, measure(counting.MethodNames, counting.Instructions, counting.Calls));
    }

    private static class Inside
    {
        public static long Measure(string[] names, int[] instructions, int[] calls)
        {
            var running = new MethodCounts(names, instructions, calls);
            var ledger = new TickLedger(running);

            // .NET allocates while it binds the first call to mscorlib, so a run that is not counted goes first.
            EventfulRun.Drive(_ => new LocalNode(), "seed=0");
            LawRuns.Drive(new LocalNode());
            ManoeuvringRun.Drive(new LocalNode());
            LappingRun.Drive(new LocalNode(), car: 2);

            // Loss makes a tick cheaper, so every other run has none.
            for (int seed = 1; seed <= Runs; seed++)
            {
                INodePort Connect(int car) => car < EventfulRun.FirstWithThreeNeighbours ? new LocalNode() : new MeteredNode(running, ledger, seed);
                EventfulRun.Drive(Connect, seed % 2 == 0 ? [$"seed={seed}", "network.loss=0"] : [$"seed={seed}"]);
            }

            LawRuns.Drive(new MeteredNode(running, ledger, seed: 0));
            int first = ledger.Ticks.Count;
            ManoeuvringRun.Drive(new MeteredNode(running, ledger, seed: 0));
            JudgeManoeuvre(ledger.Ticks[first..]);
            LappingRun.Drive(new MeteredNode(running, ledger, seed: 0), car: 2);
            Console.WriteLine(string.Join(Environment.NewLine, ledger.Report()));

            // A run that missed the costly paths would prove nothing.
            CollectionAssert.AreEquivalent(Enum.GetValues<Mode>(), ledger.Ticks.Select(tick => tick.Mode).Distinct().ToArray());
            Assert.Contains(tick => tick.Guarded, ledger.Ticks);
            Assert.Contains(tick => tick.Packets >= 3, ledger.Ticks);
            return ledger.AllocatedBytes;
        }

        /// <summary>In that run the car's place moves from 2 s to about 5 s, and it splits off at 7 s. Each order comes a second earlier.</summary>
        private static void JudgeManoeuvre(List<Tick> ticks)
        {
            int split = ticks.FindIndex(tick => tick.Mode == Mode.RangeOnly);

            // Every other tick checks the range, so a median would fall on either kind.
            int QuartileFrom(double timeS) =>
                ticks.GetRange(split - (int)(50 * (7 - timeS)), 31).Select(tick => tick.Calls[^1].Instructions).Order().ElementAt(7);

            var (before, during, after) = (QuartileFrom(0.25), QuartileFrom(3), QuartileFrom(5.1));
            Console.WriteLine($"Act with three neighbours: {before} before a change of gap, {during} during it, and {after} after it.");
            Assert.IsLessThan(before + 20, after);
            Assert.IsInRange(before + 100, before + 1000, during);
        }
    }
}
