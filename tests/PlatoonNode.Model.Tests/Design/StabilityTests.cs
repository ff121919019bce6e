using CsCheck;
using PlatoonNode.Model.Design.Sampling;

namespace PlatoonNode.Model.Design.Tests;

[TestClass]
public sealed class StabilityTests
{
    [TestMethod]
    public void Theorem_2_car_by_car_agrees_with_the_eigenvalues_of_the_whole_platoon()
    {
        int stable = 0;
        Seeded.Each(WholePlatoon.Random, 400, platoon =>
        {
            var eigenvalues = platoon.Continuous().Evd().EigenValues;

            Assert.AreEqual(eigenvalues.All(value => value.Real < 0), platoon.Loops.All(loop => loop.IsStable));
            foreach (CarLoop loop in platoon.Loops)
            {
                Assert.AreEqual(loop.Poles()[0].Real < 0, loop.IsStable);
                Assert.IsTrue(loop.Poles().All(pole => eigenvalues.Any(value => (value - pole).Magnitude < 1e-4)));
            }

            stable += platoon.Loops.All(loop => loop.IsStable) ? 1 : 0;
        });

        Assert.IsInRange(100, 300, stable, "Both verdicts must be well represented.");
    }

    [TestMethod]
    public void The_largest_spectral_radius_of_the_cars_is_that_of_the_whole_sampled_platoon()
    {
        int stableOnlyOnPaper = 0;
        Seeded.Each(Gen.Select(WholePlatoon.Random, Seeded.Between(0.02, 0.1), Seeded.Between(0, 3)), 200, drawn =>
        {
            var (platoon, tickS, lateTicks) = drawn;
            SampledLoop[] loops = [.. platoon.Loops.Select(loop => new SampledLoop(loop, tickS, lateTicks * tickS))];

            double radius = platoon.Sampled(tickS, lateTicks * tickS).Evd().EigenValues.Max(value => value.Magnitude);

            Assert.AreEqual(radius, loops.Max(loop => loop.SpectralRadius()), 1e-6);
            Assert.AreEqual(radius < 1, loops.All(loop => loop.IsStable()));
            stableOnlyOnPaper += radius >= 1 && platoon.Loops.All(loop => loop.IsStable) ? 1 : 0;
        });

        Assert.IsGreaterThan(20, stableOnlyOnPaper);
    }

    [TestMethod]
    public void A_quick_car_that_passes_Theorem_2_diverges_when_its_command_is_a_tick_late()
    {
        var loop = new CarLoop(0.1, Riccati.Design(0.1, 7, 3, null).Gains, 3).Quantised();

        Assert.IsTrue(loop.IsStable);
        Assert.IsTrue(new SampledLoop(loop, 0.02, 0).IsStable());
        Assert.AreEqual(1.135, new SampledLoop(loop, 0.02, 0.02).SpectralRadius(), 0.0005);
    }

    [TestMethod]
    public void The_longest_tick_and_delay_are_where_stability_ends()
    {
        Seeded.Each(Gen.Select(Seeded.Decades(-1.3, 0), Seeded.Decades(-2, 1.5), Gen.Int[1, 3], Seeded.Between(0, 0.1)), 200, drawn =>
        {
            var (tauS, epsilon, neighbours, delayS) = drawn;
            var loop = new SampledLoop(new CarLoop(tauS, Riccati.Design(tauS, epsilon, neighbours, null).Gains, neighbours), 0.01, delayS);

            AssertEdge(loop.LongestTickS(), SampledLoop.ShortestTickS, tickS => loop with { TickS = tickS });
            AssertEdge(loop.LongestDelayS(), 0, lateS => loop with { DelayS = lateS });
        });

        static void AssertEdge(double? edgeS, double leastS, Func<double, SampledLoop> at)
        {
            Assert.IsFalse(at(edgeS + 2e-6 ?? leastS).IsStable());
            Assert.IsTrue(edgeS is null || (at(edgeS.Value).IsStable() && at((edgeS.Value + leastS) / 2).IsStable()));
        }
    }

    [TestMethod]
    public void At_a_short_tick_the_longest_delay_is_the_continuous_loops_delay_margin_less_half_a_tick()
    {
        // L(s) = (s + 0.25)/(s²·(0.5·s + 1)) has |L| = 1 at 0.93718 rad/s, with a phase margin of 49.956°.
        var loop = new SampledLoop(new CarLoop(0.5, new Gains(0.25, 1, 0), 1), 0.001, 0);

        Assert.AreEqual(double.DegreesToRadians(49.956) / 0.93718 - 0.0005, loop.LongestDelayS().Value, 1e-4);
    }

    [TestMethod]
    public void Slow_poles_at_a_short_tick_and_a_long_delay_are_not_lost_to_rounding()
    {
        // The poles are near −0.0001 ± 0.0001j per second, so |z| is 1 − 1e-7, and the polynomial's degree is 4,004.
        var loop = new SampledLoop(new CarLoop(0.4, new Gains(2e-8, 2e-4, 0), 1), 0.001, 4);

        Assert.AreEqual(1e-7, 1 - loop.SpectralRadius(), 1e-9);
    }

    [TestMethod]
    public void A_loop_with_no_position_gain_is_not_stable()
    {
        var loop = new SampledLoop(new CarLoop(0.4, new Gains(5e-6, 2, 1), 1).Quantised(), 0.01, 0.025);

        Assert.IsFalse(loop.IsStable());
        Assert.AreEqual(1, loop.SpectralRadius(), 1e-9);
        Assert.IsNull(loop.LongestDelayS());
    }
}
