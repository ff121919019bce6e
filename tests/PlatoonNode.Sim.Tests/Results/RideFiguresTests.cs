using System.Numerics;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Checks;
using PlatoonNode.Sim.Checks.Tests;
using PlatoonNode.Sim.Results;

namespace PlatoonNode.Sim.Tests.Results;

/// <summary>The leader of `sinusoid` swings by 1 m/s, and each follower hears only the car ahead.</summary>
[TestClass]
public sealed class RideFiguresTests
{
    private const double Kp = 1, Kv = 2, Ka = 1, TauS = 0.4;

    private static readonly string[] s_platoon = ["follower.count=2", $"follower.gains=[{Kp}, {Kv}, {Ka}]", "platoon.guard=false"];

    [TestMethod]
    [DataRow(10)]
    [DataRow(4)]
    public void A_sinusoid_gives_the_effort_and_the_amplification_of_the_transfer_function(int periodS)
    {
        var s = new Complex(0, Math.Tau / periodS);
        Complex feedback = (Ka * s * s) + (Kv * s) + Kp;
        double gain = (feedback / ((TauS * s * s * s) + (s * s) + feedback)).Magnitude;

        RunSummary run = Run($"leader.sine_period_s={periodS}", $"duration_s={40 * periodS}");

        foreach (CarSummary car in run.Followers)
        {
            // u = (tau·s + 1)·a, and the RMS of a sinusoid is its amplitude over √2.
            double fromLeader = Math.Pow(gain, car.Id);
            Assert.AreEqual(1, car.Ride.Amplification / gain, 0.01);
            Assert.AreEqual(1, car.Ride.LeaderAmplification / fromLeader, 0.01 * car.Id);
            Assert.AreEqual(1, car.Ride.RmsCommandMps2 / (fromLeader * (((TauS * s) + 1) * s).Magnitude / Math.Sqrt(2)), 0.01 * car.Id);
        }
    }

    [TestMethod]
    public void A_sinusoid_at_the_worst_frequency_gives_the_amplification_that_the_check_finds()
    {
        var peak = PlatoonCheck.BesideRun(ScenarioLoader.Load("sinusoid", s_platoon)).Followers[0].Amplification.Value;

        RunSummary run = Run($"leader.sine_period_s={Math.Tau / peak.FrequencyRadps}", "duration_s=400");

        Assert.IsGreaterThan(1.1, peak.Peak);
        Assert.AreEqual(1, run.Cars[1].Ride.Amplification / peak.Peak, 0.01);
    }

    [TestMethod]
    public void A_step_in_the_acceleration_ahead_gives_the_jerk_of_the_lag()
    {
        // The leader begins at a = 1 m/s·ω. The command steps to ka·a, and the lag answers at ka·a / tau.
        RunSummary run = Run("duration_s=10", "tick_s=0.002");

        Assert.AreEqual(1, run.Cars[1].Ride.PeakJerkMps3 / (Ka * Math.Tau / 10 / TauS), 0.01);
    }

    [TestMethod]
    public void The_jerk_of_a_stop_hardly_depends_on_the_tick()
    {
        static double JerkMps3(string tickS) => Drive.Of("hard-braking", $"tick_s={tickS}", "follower.count=1").Summary.Cars[1].Ride.PeakJerkMps3;

        Assert.AreEqual(1, JerkMps3("0.005") / JerkMps3("0.01"), 0.1);
    }

    [TestMethod]
    public void Behind_a_steady_leader_no_car_has_an_amplification()
    {
        RunSummary run = Run("leader.sine_amplitude_mps=0", "duration_s=20", "leader.speed=19.87", "network.delay_s=0.05", "network.loss=0.2");

        Assert.IsTrue(run.Followers.All(car => car.Ride is { Amplification: double.NaN, LeaderAmplification: double.NaN }));
    }

    private static RunSummary Run(params string[] settings) => Drive.Of("sinusoid", [.. s_platoon, .. settings]).Summary;
}
