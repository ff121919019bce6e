using PlatoonNode.Core.Signals;
using PlatoonNode.Sim.Engine;
using PlatoonNode.Sim.Results;
using PlatoonNode.Sim.Tests.Safety;

namespace PlatoonNode.Sim.Tests.Results;

/// <summary>Two cars are asked for 1 m/s for 100 s. One stops at 50 s, and the follower never passes the leader.</summary>
[TestClass]
public sealed class StandstillTests
{
    private const string Obstacle = "fault.1.kind=obstacle fault.1.vehicle=0 fault.1.value=2";
    private const string Silence = "fault.1.kind=radio-silent fault.1.at_s=5";

    [TestMethod]
    [DataRow(0, "seed=1")]
    [DataRow(1, "seed=1")]
    [DataRow(0, "leader.speed=[[0,1],[70,1],[71,0]]")]
    [DataRow(0, $"{Silence} fault.1.until_s=6")]
    [DataRow(0, $"{Obstacle} fault.1.at_s=95")]
    public void A_car_that_stands_to_the_end_for_no_reason_fails_the_run(int car, string changes)
    {
        Criterion failed = Judge(car, changes).Criteria.Single(criterion => !criterion.Passed);

        Assert.AreEqual("keeps_driving", failed.Name);
        Assert.StartsWith($"Car {car} stood from 50 s", failed.Detail);
    }

    [TestMethod]
    [DataRow(0, "leader.speed=[[0,1],[49,1],[50,0]]")]
    [DataRow(0, "leader.speed=[[0,1],[49,1],[50,0],[95,0],[96,1]]")]
    [DataRow(0, $"{Obstacle} fault.1.at_s=48")]
    [DataRow(1, $"{Silence} fault.1.until_s=45")]
    [DataRow(1, "event.1.kind=leave event.1.vehicle=1 event.1.at_s=45")]
    public void A_standstill_that_is_asked_for_or_explained_passes(int car, string changes) => Assert.IsTrue(Judge(car, changes).Ok);

    [TestMethod]
    public void A_car_that_drives_on_again_passes() => Assert.IsTrue(Judge(0, "seed=1", untilS: 90).Ok);

    [TestMethod]
    public void An_emergency_stop_passes() => Assert.IsTrue(Judge(0, "seed=1", cause: Cause.StopButton).Ok);

    [TestMethod]
    public void Real_cars_are_not_held_to_the_profile() => Assert.IsTrue(Judge(0, "seed=1", estimated: true).Ok);

    private static Verdict Judge(int car, string changes, int untilS = 100, Cause cause = Cause.None, bool estimated = false)
    {
        var recorder = new SummaryRecorder(Outing.Describe(["duration_s=100", "follower.count=1", "leader.speed=1", .. changes.Split(' ')]));
        for (int timeS = 0; timeS <= 100; timeS++)
        {
            double followerM = Math.Min(timeS, 50) + Math.Max(0, timeS - untilS), leaderM = car == 0 ? followerM : timeS;
            recorder.Observe(timeS,
            [
                new CarSample { PositionM = leaderM, GapM = double.NaN, Cause = timeS < 50 ? Cause.None : cause },
                new CarSample { PositionM = followerM, GapM = 1, GapErrorM = leaderM - followerM },
            ]);
        }

        return recorder.Finish(estimated: estimated).Verdict;
    }
}
