using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Estimation;
using PlatoonNode.Core.Monitors;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Scheduling;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Spacing;
using PlatoonNode.Model.Scenarios.Planning;
using static PlatoonNode.Model.Scenarios.Numbers.Units;

namespace PlatoonNode.Core.Tests.Desktop;

/// <summary>The two halves of the argument in docs/safety.md, on the firmware's own code and against physics that is written here.</summary>
[TestClass]
public sealed class InductionTests
{
    /// <summary>The firmware's steps of 15 µm, over a few operations.</summary>
    private const double RoundingM = 0.0005;

    [TestMethod]
    public void A_car_that_can_stop_still_can_after_any_command_has_stood_for_any_part_of_the_hold()
    {
        var (broken, cut, allowed) = Steps(looserM: 0);

        Assert.AreEqual(0, broken);
        Assert.IsGreaterThan(10_000, Math.Min(cut, allowed));
    }

    [TestMethod]
    public void The_step_fails_if_the_gap_is_a_centimetre_less_than_its_bound() => Assert.IsGreaterThan(0, Steps(looserM: 0.01).Broken);

    [TestMethod]
    [DataRow(FaultKind.None, 0.0)]
    [DataRow(FaultKind.Silent, 0.0)]
    [DataRow(FaultKind.Stuck, 0.3)]
    [DataRow(FaultKind.StuckClear, 0.3)]
    [DataRow(FaultKind.Offset, 0.3)]
    public void The_bound_on_the_gap_is_never_more_than_one_leap_too_far(FaultKind fault, double mostM)
    {
        var random = new Random(21);
        double worstM = Enumerable.Range(0, 300).Max(_ => MostErrorM(random, fault));

        // Where a leap can pass at all, one of about that size does.
        Assert.IsInRange(mostM - 0.05, mostM + 0.005, worstM);
    }

    /// <summary>Draws a table, a true state in which the car can stop, bounds that hold, a command, and what the car makes of it.</summary>
    private static (int Broken, int Cut, int Allowed) Steps(double looserM)
    {
        var random = new Random(21);
        double Between(double low, double high) => random.Next(4) switch { 0 => low, 1 => high, _ => double.Lerp(low, high, random.NextDouble()) };
        var (broken, cut, allowed) = (0, 0, 0);
        for (int draw = 0; draw < 50_000; draw++)
        {
            double holdS = Between(0.05, 0.6), brakingMps2 = Between(0.3, 9), fullMps2 = brakingMps2 * Between(1, 3), accelMps2 = Between(0.3, 6);
            var limits = new GuardLimits(Between(0, 1), holdS + Between(0, 1), holdS, brakingMps2, Between(1, 3), brakingMps2 * Between(1, 3), AheadDelayS: -Between(0, 0.3));
            var rig = new Rigs.LimiterRig();
            limits.Write(rig.Config);
            (rig.Config.MaxAccelQ16, rig.Config.MaxBrakingQ16) = (ToQ16(accelMps2), ToQ16(fullMps2));

            // How far the car's stop ends before that of the car ahead, which only grows whatever that car does.
            double speedMps = Between(0.01, 1) * Between(1, 40), aheadMps = Between(0, 1) * Between(1, 40);
            double StopM(double mps) => limits.MarginM + (mps * (limits.ReactionS - holdS)) + (mps * mps / (2 * brakingMps2));
            double spareM = speedMps * holdS * Between(0, 3), freeM = StopM(speedMps) + spareM;
            double gapM = freeM - (aheadMps * aheadMps / (2 * limits.AheadBrakingMps2));

            rig.GapQ16 = ToQ16(gapM + looserM - (Between(0, 1) * Between(0, 0.2)));
            rig.AheadSpeedQ16 = ToQ16(aheadMps - (limits.AheadBrakingMps2 * limits.AheadDelayS * Between(-1, 1)));
            rig.SpeedQ16 = ToQ16(speedMps + (Between(0, 1) * Between(0, 0.2)));
            double commandMps2 = FromQ16(rig.Limit(ToQ16(Between(-20, 20))));
            (cut, allowed) = rig.Intervened ? (cut + 1, allowed) : (cut, allowed + 1);

            // The car gives up to g times a forward command, and at least b for a full stop.
            double trueMps2 = commandMps2 * (commandMps2 > 0 ? Between(0, limits.Gain) : Between(brakingMps2 / fullMps2, 1));
            double spanS = Math.Min(holdS * Between(0, 1), trueMps2 < 0 ? speedMps / -trueMps2 : holdS);
            double travelM = spanS * (speedMps + (trueMps2 * spanS / 2));
            broken += travelM + StopM(speedMps + (trueMps2 * spanS)) > freeM + RoundingM ? 1 : 0;
        }

        return (broken, cut, allowed);
    }

    /// <summary>Two cars drive at random, in and out of sight. Samples are lost or false, and the radio now and then gives a true lower bound.</summary>
    private static double MostErrorM(Random random, FaultKind fault)
    {
        const double ReachM = 2, TickS = 0.02;
        var config = new NodeConfig { Id = 1, Neighbours = [0], Actuator = Actuator.Duty, RangeReachQ16 = ToQ16(ReachM), GuardLeapQ16 = ToQ16(0.3) };
        var (schedule, neighbours) = (new Schedule(config), new NeighbourTable(config));
        var estimates = new Estimates(config, schedule, new PlatoonClock(config, schedule, neighbours, new byte[Packet.Size], 1), neighbours, new SpacingReference(config, neighbours));
        var bounds = new SensedBounds(config, estimates);
        var (ownM, aheadM, ownMps, aheadMps, worstM) = (0.0, 1.0, 0.0, 0.0, double.NegativeInfinity);
        var (faultTick, offsetM, lastMm) = (random.Next(5, 500), 3 * Math.Pow(random.NextDouble(), 2), 0);
        var (echoes, before) = (false, FaultKind.None);
        for (int tick = 0; tick < 1000; tick++)
        {
            (ownMps, aheadMps) = tick % 50 == 5 ? (2 * random.NextDouble(), Math.Max(0, (3 * random.NextDouble()) - 1)) : (ownMps, aheadMps);
            aheadM += aheadMps * TickS;
            ownM = Math.Max(ownM, Math.Min(ownM + (ownMps * TickS), aheadM - 0.2));
            estimates.Wheel.OdometerQ16 = ToQ16(ownM);
            FaultKind now = tick >= faultTick ? fault : FaultKind.None;
            estimates.Range.GapQ16 = ToQ16(Math.Min(ReachM, aheadM - ownM + (before == FaultKind.Offset ? offsetM : 0)));
            if (now != FaultKind.Silent && (tick == 0 || random.Next(3) == 0))
            {
                // A false echo does not follow another, or come with the first faulty sample.
                echoes = !echoes && now == before && tick > 0 && random.Next(30) == 0;
                before = now;
                double rangeM = aheadM - ownM + (now == FaultKind.Offset ? offsetM : 0);
                rangeM = echoes ? Math.Min(rangeM, ReachM) * random.NextDouble() : rangeM;
                lastMm = now == FaultKind.Stuck ? lastMm : now == FaultKind.StuckClear || rangeM > ReachM ? Readings.RangeClear : (int)(1000 * rangeM);
                estimates.Range.SampleMm = lastMm;
                bounds.Take(armed: tick > 0);
            }

            if (random.Next(20) == 0)
            {
                bounds.Witness(ToQ16(aheadM - ownM - (random.Next(2) * random.NextDouble())));
                _ = bounds.Doubted && !echoes && lastMm != Readings.RangeClear && bounds.Accept(Q16.Max);
            }

            bounds.Update();
            worstM = Math.Max(worstM, FromQ16(bounds.GapQ16) - (aheadM - ownM));
        }

        return worstM;
    }

    public enum FaultKind
    {
        None,
        Silent,
        Stuck,
        StuckClear,
        Offset,
    }
}
