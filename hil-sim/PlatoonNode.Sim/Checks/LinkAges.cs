using PlatoonNode.Core.Laws;
using PlatoonNode.Model.Design.Strings;
using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Checks;

/// <summary>The age of the packets on each link of a scenario. Links of one quality share one answer.</summary>
internal sealed class LinkAges(Scenario scenario)
{
    private readonly Dictionary<LinkQuality, PacketAges> _known = [];

    public PacketAges Between(int from, int to)
    {
        LinkQuality quality = scenario.Network.Between(from, to);
        if (!_known.TryGetValue(quality, out PacketAges? ages))
        {
            bool sharedTicks = scenario.Model != VehicleModel.ScaleCar;
            _known[quality] = ages = new(scenario.TickS, scenario.BeaconTicks, scenario.TimeoutS, CommandLaw.LongestJerkUs / 1e6,
                sharedTicks, ageS => Arrived(quality, ageS));
        }

        return ages;
    }

    /// <summary>How often in a run a link can be expected to stay silent for longer than the timeout.</summary>
    public double Timeouts(int from, int to)
    {
        LinkQuality link = scenario.Network.Between(from, to);
        double beacons = Math.Max(0, Math.Floor(((scenario.TimeoutS - link.DelayS - link.JitterS) / scenario.BeaconPeriodS) + 1e-9));
        double alone = Math.Pow(link.Loss, beacons) / scenario.BeaconPeriodS;
        double inBursts = link.BurstS > 0 ? link.Loss / link.BurstS * Math.Exp(-Math.Max(0, beacons - 1) * scenario.BeaconPeriodS / link.BurstS) : 0;
        return scenario.DurationS * Math.Max(alone, inBursts);
    }

    private static double Arrived(LinkQuality quality, double ageS)
    {
        double inTime = quality.JitterS > 0
            ? Math.Clamp((ageS - quality.DelayS + quality.JitterS) / (2 * quality.JitterS), 0, 1)
            : (ageS + 1e-9 >= quality.DelayS ? 1 : 0);
        return (1 - quality.Loss) * inTime;
    }
}
