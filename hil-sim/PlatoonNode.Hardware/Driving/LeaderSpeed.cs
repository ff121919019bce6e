using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Engine;

namespace PlatoonNode.Hardware.Driving;

/// <summary>The speed to ask of the leader: a ramp to a set speed, or the scenario's profile with a ramp at each end.</summary>
internal sealed class LeaderSpeed(Scenario scenario)
{
    private SpeedProfile _plan = new([(0, 0)]);
    private double _setMps;
    private double _playFromS;
    private double _playUntilS = double.NegativeInfinity;

    public bool IsPlaying(double nowS) => nowS < _playUntilS;

    /// <summary>Whether the plan is anything but to come to rest.</summary>
    public bool Goes(double nowS) => IsPlaying(nowS) || _setMps > 0;

    public bool HasEnded(double nowS) => !Goes(nowS) && nowS >= _plan.EndS;

    public (double SpeedMps, double AccelMps2) At(double nowS)
    {
        var (_, speedMps, accelMps2) = IsPlaying(nowS) && nowS >= _playFromS ? scenario.Profile.At(nowS - _playFromS) : _plan.At(nowS);
        return (speedMps, accelMps2);
    }

    public string Describe(double nowS) =>
        IsPlaying(nowS) ? $"Playing the profile: {Math.Max(0, nowS - _playFromS):F0} of {scenario.DurationS:F0} s"
        : _setMps > 0 ? $"Driving at {_setMps:0.##} m/s"
        : HasEnded(nowS) ? "Standing by" : "Slowing to rest";

    public void Set(double speedMps, double nowS) => Follow(Ramp(nowS, At(nowS).SpeedMps, speedMps), speedMps);

    /// <summary>For a leader that has stopped by itself: when it is armed again, it must not leap to the old speed.</summary>
    public void Zero() => Follow([(0, 0)], 0);

    /// <summary>Returns the time at which the profile itself begins.</summary>
    public double Play(double nowS)
    {
        var rampIn = Ramp(nowS, At(nowS).SpeedMps, scenario.Profile.At(0).SpeedMps);
        double untilS = rampIn[^1].TimeS + scenario.DurationS;
        Follow([.. rampIn, .. Ramp(untilS, scenario.Profile.At(scenario.DurationS).SpeedMps, 0)], 0);
        (_playFromS, _playUntilS) = (rampIn[^1].TimeS, untilS);
        return _playFromS;
    }

    private static (double TimeS, double SpeedMps)[] Ramp(double startS, double fromMps, double toMps)
    {
        double endS = startS + (Math.Abs(toMps - fromMps) / (toMps > fromMps ? LeaderPace.SpeedingUpMps2 : LeaderPace.SlowingMps2));
        return endS > startS ? [(startS, fromMps), (endS, toMps)] : [(startS, toMps)];
    }

    private void Follow((double TimeS, double SpeedMps)[] points, double setMps) =>
        (_plan, _setMps, _playUntilS) = (new SpeedProfile(points), setMps, double.NegativeInfinity);
}
