using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Engine;

/// <summary>The speed that the simulated station asks of the leader: the profile, under a ceiling that brings it to rest and lets it go again.</summary>
internal sealed class LeaderPace(SpeedProfile profile)
{
    /// <summary>The real station's ramps too.</summary>
    public const double SpeedingUpMps2 = 0.5;

    public const double SlowingMps2 = 1;

    private (long FromUs, double SpeedMps, double AccelMps2)? _ceiling;

    public bool IsHeldBack => _ceiling?.AccelMps2 < 0;

    public (double SpeedMps, double AccelMps2) At(long nowUs)
    {
        var (_, speedMps, accelMps2) = profile.At(Units.ToSeconds(nowUs));
        if (_ceiling is not var (fromUs, fromMps, rampMps2))
        {
            return (speedMps, accelMps2);
        }

        double ceilingMps = fromMps + (rampMps2 * Units.ToSeconds(nowUs - fromUs));
        if (ceilingMps <= 0)
        {
            return (0, 0);
        }

        if (ceilingMps < speedMps)
        {
            return (ceilingMps, rampMps2);
        }

        _ceiling = IsHeldBack ? _ceiling : null;
        return (speedMps, accelMps2);
    }

    /// <param name="atOnce">For a leader that has stopped by itself.</param>
    public void BringToRest(long nowUs, bool atOnce) => _ceiling = (nowUs, atOnce ? 0 : At(nowUs).SpeedMps, -SlowingMps2);

    public void Resume(long nowUs) => _ceiling = (nowUs, At(nowUs).SpeedMps, SpeedingUpMps2);
}
